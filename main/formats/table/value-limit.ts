import { InputError } from '../../../shared/errors.ts';
import { sizeOf } from '../../files/binary-file.ts';
import { LIMITS } from '../../files/limits.ts';
import { chunksOf, HEAD_BYTES, type Head, isGzipped } from './lines.ts';

/** How much shorter a table's later rows may be than its first, and how well it may pack, before it is missed here. */
const [ROW_MARGIN, PACKING_MARGIN] = [1.25, 20];
const [TAB, LF, CR, SPACE, QUOTE, PLUS, COMMA, NINE] = Buffer.from('\t\n\r "+,9');

export function tooManyValues(file: string): InputError {
  return new InputError({
    file,
    cause: `Its number of values is over the limit of ${LIMITS.tableValues} for a table.`,
    remedy: 'Export fewer channels or a shorter stretch, or save it as EDF or WFDB.',
  });
}

/** Whether more lines than this begin as a number does. It stops as soon as that is known. */
async function hasMoreRows(file: string, most: number): Promise<boolean> {
  let rows = 0;
  let isAtStart = true;
  for await (const chunk of chunksOf(file)) {
    const lineEnd = chunk.includes(LF) ? LF : CR;
    for (let at = 0; at < chunk.length; at++) {
      if (!isAtStart) {
        at = chunk.indexOf(lineEnd, at);
        if (at < 0) break;
      }
      const byte = chunk[at];
      isAtStart = byte === 0 || byte === TAB || byte === LF || byte === CR || byte === SPACE || byte === QUOTE;
      if (byte >= PLUS && byte <= NINE && byte !== COMMA) rows++;
    }
    if (rows > most) return true;
  }
  return false;
}

/** Counting lines is many times quicker than reading them, so a table that looks too large is counted first. */
export async function refuseIfTooLarge(file: string, head: Head, columns: number, headerLines: number): Promise<void> {
  if (head.isWhole) return;
  const bytes = (await sizeOf(file)) * ((await isGzipped(file)) ? PACKING_MARGIN : ROW_MARGIN);
  const mostRows = LIMITS.tableValues / columns;
  if ((bytes / HEAD_BYTES) * head.lines.length > mostRows && (await hasMoreRows(file, mostRows + headerLines)))
    throw tooManyValues(file);
}
