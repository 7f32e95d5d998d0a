import type { DecimalMark } from '../cells.ts';
import type { Label } from '../labels.ts';
import type { Stated } from '../preamble.ts';

/** What a maker's layout settles. The general rules find the rest. */
export interface DeviceLayout {
  format?: string;
  separator?: string;
  decimal?: DecimalMark;
  firstDataLine?: number;
  isDayFirst?: boolean;
  /** A row with nothing but separators is a sample that is missing. */
  keepsEmptyRows?: boolean;
  stated?: Stated;
  /** From the labels that the general rules found, one for each column. */
  labels?(found: Label[]): Label[];
  /** Rewrites a line of samples that cannot be split as it is. */
  mend?(line: string): string;
}

export interface Export {
  lines: string[];
  /** The cells of the first of those lines, as the general rules cut them. */
  rows: string[][];
  fileName: string;
}

/** Knows a maker's export by its first lines. The file's name may then say what it holds. */
export type Device = (file: Export) => DeviceLayout | null;

/** Without the quotes and the empty cells that a spreadsheet adds to a line. */
export const tidy = (line = ''): string =>
  line
    .replaceAll('"', '')
    .replace(/(?<![\s,;|])[\s,;|]+$/, '')
    .trim();

export const numbered = (count: number, name: string, unit: string): Label[] =>
  Array.from({ length: count }, (_, i) => ({ name: `${name} ${i}`, unit }));
