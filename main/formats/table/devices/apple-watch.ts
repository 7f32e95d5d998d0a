import { isValue, numberOf } from '../cells.ts';
import { startOf } from '../clock-cells.ts';
import { type Device, tidy } from './device.ts';

const PREAMBLE_LINES = 30;
const RATE = /^(\d{3}(?:[.,]\d+)?)\s?(?:\p{L}[\p{L}\p{M}]*)$/u;

/** The Health app translates the preamble's names and the word hertz, so its lines are known by their values. */
export const appleWatch: Device = ({ lines }) => {
  const preamble = lines.slice(0, PREAMBLE_LINES).map(tidy);
  const entries = preamble.map((line) => /^\p{L}[^,;\t]*[,;\t]\s*(.*)$/u.exec(line)?.[1] ?? '');
  const rate = entries.flatMap((value) => RATE.exec(value)?.[1] ?? []).at(-1);
  const start = entries.map((value) => startOf(value)).findLast((found) => found?.kind === 'unix');
  const unitLine = entries.findIndex((value) => /^(.?[µμu]V|мкВ)$/.test(value));
  const firstDataLine = preamble.findIndex((line, i) => i > unitLine && line !== '');
  const isWatch = start || entries.some((value) => /^Watch\d/.test(value));
  if (!rate || !isWatch || unitLine < 0 || !isValue(preamble[firstDataLine] ?? '')) return null;
  // Its decimal commas stand unquoted, and three decimals look like thousands.
  const samples = lines.slice(firstDataLine, firstDataLine + 500).map(tidy);
  const ending = (mark: string): number => samples.filter((sample) => sample.replace(/\d+$/, '').endsWith(mark)).length;
  const name = entries.findIndex((value, i) => i < 3 && value !== '');
  return {
    separator: '\t',
    decimal: ending(',') > ending('.') ? ',' : '.',
    firstDataLine,
    stated: {
      fs: numberOf(rate.replace(',', '.'), '.') ?? undefined,
      start: start ?? undefined,
      patient: /\d/.test(entries[name] ?? '0') ? undefined : entries[name],
    },
    labels: () => [{ name: 'Lead I', unit: 'µV' }],
    mend: tidy,
  };
};
