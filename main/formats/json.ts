import { InputError } from '../../shared/errors.ts';
import { readSmallFile } from '../files/binary-file.ts';
import { jsonFaultOf } from './json-lines.ts';
import { movesenseSignals } from './movesense.ts';
import { pureSignals } from './rppg-references.ts';
import type { SignalFile } from './signal-file.ts';
import { decodeText } from './text.ts';

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** One document, or one on each line. Undefined if it is neither. */
function documentsIn(text: string): unknown {
  const whole = parsed(text);
  if (whole !== undefined) return whole;
  const lines = text.trim().split(/[\r\n]+/);
  const documents = parsed(lines[0]) === undefined ? [undefined] : lines.filter((line) => line.trim()).map(parsed);
  return documents.includes(undefined) ? undefined : documents;
}

export async function openJson(file: string): Promise<SignalFile> {
  // Python writes these, though JSON has no such numbers.
  const text = decodeText(file, await readSmallFile(file)).replace(/\bNaN\b|-?\bInfinity\b/g, 'null');
  const json = documentsIn(text);
  if (json === undefined) {
    const found = jsonFaultOf(text);
    const cause = `It is not valid JSON${found ? `: in line ${found.line}, ${found.fault}` : ''}.`;
    throw new InputError({ file, cause, remedy: 'If it is cut off or was edited, export it again.' });
  }
  const signals = pureSignals(file, json) ?? movesenseSignals(file, json);
  if (signals) return signals;
  throw new InputError({
    file,
    cause:
      "The only JSON that is read as a signal is a Movesense sensor's ECG and the PURE data set's reference, and it is neither.",
    remedy: 'Save its samples as a CSV table.',
  });
}
