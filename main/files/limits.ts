import { InputError } from '../../shared/errors.ts';

/** Well above real use. Past them a file is refused before memory is set aside for it. */
export const LIMITS = {
  channels: 1024,
  fs: 100_000,
  durationS: 366 * 86_400,
  samplesPerChannel: 2e9,
  /** Each takes eight bytes: in the temporary folder for a text table, else in memory. */
  tableValues: 100_000_000,
  /** Of a text table, before the rest goes to the temporary folder. */
  heldTableValues: 1_000_000,
  /** A gzipped table may unpack to this many times its size, or to that of a small file. */
  packingRatio: 200,
  /** Headers, annotations and JSON references are read whole. */
  smallFileBytes: 64_000_000,
};

export function checkLimit(file: string, what: string, value: number, limit: number): void {
  if (value <= limit) return;
  const cause = `Its ${what} is ${Number(value.toPrecision(6))}, and the limit is ${limit}.`;
  throw new InputError({ file, cause, remedy: 'Check that the file is not damaged, or export a part of it.' });
}
