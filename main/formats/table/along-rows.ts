import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { InputError } from '../../../shared/errors.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import { bare, decimalMarkOf, isMissing, isValue, numberOf, splitLine } from './cells.ts';
import type { Column } from './column.ts';
import { askForDecimal } from './layout.ts';
import { type Head, headOf } from './lines.ts';
import { isComment, isEntry, statedIn } from './preamble.ts';
import type { Table } from './read.ts';

const LEAST_ROW_LENGTH = 20;
const MOST_ROWS = 16;
/** What the three lines of UBFC-rPPG's ground_truth.txt hold. */
const UBFC_ROWS = [
  { name: 'PPG', unit: '' },
  { name: 'HR', unit: 'bpm' },
  { name: 'time', unit: 's' },
];

function cellsOf(line: string): string[] {
  const start = line.slice(0, 400);
  const count = (separator: string): number => splitLine(start, separator).length;
  // Commas come last, since they may be decimal marks.
  const other = ['\t', ';', '|', ', ', ' '].find((mark) => count(mark) > 5 && count(mark) > count(',') / 3);
  const cells = splitLine(line.replace(/,$/, ''), start.includes('","') ? ',' : (other ?? ','));
  return cells.slice(0, cells.findLastIndex((cell) => bare(cell) !== '') + 1);
}

/** The lines that hold samples, if they are few and long. Any other line above them is a title or a remark. */
function longRowsOf(lines: string[]): { rows: string[][]; preamble: string[] } | null {
  const rows: string[][] = [];
  const preamble: string[] = [];
  for (const line of lines.filter((text) => /[^\s,;|]/.test(text))) {
    const cells = isComment(line) ? [] : cellsOf(line);
    const isLong = cells.length >= LEAST_ROW_LENGTH;
    const values = cells.slice(0, 2 * LEAST_ROW_LENGTH).filter((cell) => isValue(cell) || isMissing(cell));
    // A long row of names heads a table of the usual kind.
    if (isLong && values.length < 0.8 * LEAST_ROW_LENGTH) return null;
    if (isLong) rows.push(cells);
    else if (cells.length > 0 && cells.every(isValue) && !isEntry(line)) return null;
    else preamble.push(line);
    if (rows.length > MOST_ROWS) return null;
  }
  return rows.length > 0 && rows[0].length > 2 * rows.length ? { rows, preamble } : null;
}

/** A table with one line for each channel, which may begin with its name. Null for any other. */
export async function readAlongRows(file: string, head: Head, options: ReadOptions): Promise<Table | null> {
  if (!longRowsOf(head.lines)) return null;
  const whole = head.isWhole ? head : await headOf(file, options, LIMITS.smallFileBytes);
  const found = longRowsOf(whole.lines);
  if (!found) return null;
  if (!whole.isWhole) checkLimit(file, 'size in bytes', LIMITS.smallFileBytes + 1, LIMITS.smallFileBytes);
  const { rows, preamble } = found;
  const names = rows.map((row) => (isValue(row[0]) || isMissing(row[0]) ? '' : bare(row.shift() ?? '')));
  if (rows.some((row) => row.length !== rows[0].length)) {
    const cause = 'Its samples run along its lines, and those are not equally long.';
    throw new InputError({ file, cause, remedy: 'Give one row for each sample.' });
  }
  const decimal =
    options.decimal ??
    decimalMarkOf(
      rows.map((row) => row.slice(0, 2000)),
      '',
    );
  if (typeof decimal === 'object') throw askForDecimal(file, decimal.ambiguous);
  const columns = rows.map(
    (row, i): Column => ({
      name: names[i],
      unit: '',
      values: Float64Array.from(row, (cell) => numberOf(cell, decimal) ?? Number.NaN),
    }),
  );
  const last = columns[columns.length - 1].values;
  const isUbfc =
    columns.length === 3 &&
    names.join('') === '' &&
    last.filter((timeS, i) => timeS > last[i - 1]).length > 0.8 * last.length;
  if (isUbfc)
    return { columns: columns.map((column, i) => ({ ...column, ...UBFC_ROWS[i] })), warnings: [], format: 'UBFC-rPPG' };
  const title = preamble.findLast((line) => !isComment(line) && !isEntry(line));
  if (columns.length === 1 && title && /^\s*"?\w+"?[\s,;]*$/.test(title)) columns[0].name ||= title.replace(/\W/g, '');
  return { columns, warnings: [], stated: statedIn(preamble, decimal) };
}
