import type { StudyResult } from '../contract/study.ts';
import { mean, standardDeviation } from '../dsp/statistics.ts';
import { fixed } from '../text/format.ts';

export type TidyRow = Record<string, string | number | boolean | null>;

/** What a study makes of its finished parts. */
export interface Findings extends Pick<StudyResult, 'title' | 'sections' | 'weights' | 'warnings'> {
  /** By file name. */
  tables: Record<string, TidyRow[]>;
  /** Of the tables that may have no rows, so that their files still have a header. */
  columns?: Record<string, string[]>;
}

/** Who a part of a cohort study is about. */
export interface Membership {
  subject: string;
  group: string;
  /** Names the ROI, where a subject is listed with several. */
  roi: string;
}

/** In the order of first appearance. */
export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

export const present = (values: (number | null)[]): number[] =>
  values.filter((value): value is number => Number.isFinite(value));

export function meanOf(values: (number | null)[]): number | null {
  return present(values).length > 0 ? mean(present(values)) : null;
}

export function meanAndSpread(values: (number | null)[], digits: number): string {
  const spread = present(values).length > 1 ? ` ± ${standardDeviation(present(values), 1).toFixed(digits)}` : '';
  return fixed(meanOf(values), digits) + spread;
}

/** Leaves out the columns in which every cell below the header is empty. */
export function withoutEmptyColumns(table: string[][]): string[][] {
  const isFilled = table[0].map((_, column) => table.slice(1).some((row) => row[column] !== '-' && row[column] !== ''));
  return table.map((row) => row.filter((_, column) => isFilled[column]));
}

/** The first few names, and how many more there are. */
export function someOf(names: string[], separator: string): string {
  const most = names.length > 8 ? 6 : 8;
  return names.slice(0, most).join(separator) + (names.length > most ? ` and ${names.length - most} more` : '');
}
