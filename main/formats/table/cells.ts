import { type Stamp, stampOf } from './clock-cells.ts';

export type DecimalMark = '.' | ',';

const MISSING = /^(|nan|[+-]?inf(inity)?|na|n\/a|#n\/a|null|none|-+|—|\?)$/i;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/ };
const UNIT_AFTER = /(?<=\d) ?([munμ]?[sV]|bpm|%)$/;

/** With full-width characters as plain ones; without spaces, and without the quotes and brackets that some exporters put round a value. */
export function bare(cell: string): string {
  return cell.normalize('NFKC').replace(/^[\s'"=[]+|(?<![\s'"\]])[\s'"\]]+$/g, '');
}

/** The unit that someone typed after a number, if any. */
export const unitOf = (cell: string): string => UNIT_AFTER.exec(bare(cell))?.[1] ?? '';

const finite = (value: number): number => (Number.isFinite(value) ? value : Number.NaN);

export const isMissing = (cell: string): boolean => MISSING.test(bare(cell));

/** Null for text that is not a number. With `unit`, a number in any other unit is not one either. */
export function numberOf(cell: string, decimal: DecimalMark, unit?: string): number | null {
  if (decimal === '.' && PLAIN.test(cell)) return finite(Number(cell));
  if (unit !== undefined && ![unit, ''].includes(unitOf(cell))) return null;
  let text = bare(cell).replace(UNIT_AFTER, '').replace(/[−–]/g, '-');
  if (GROUPED[decimal].test(text)) text = text.replace(decimal === '.' ? /[,'’\s]/g : /[.'’\s]/g, '');
  else if (decimal === ',' && text.includes('.')) return null;
  if (decimal === ',') text = text.replace(',', '.');
  return PLAIN.test(text) ? finite(Number(text)) : null;
}

export const clockOf = (cell: string): Stamp | null => stampOf(cell) ?? stampOf(bare(cell));

export function isValue(cell: string): boolean {
  return numberOf(cell, '.') !== null || numberOf(cell, ',') !== null || clockOf(cell) !== null;
}

/**
 * The mark that these cells prove. Cells such as 1,234 fit both; then a column that also has plain whole numbers may
 * be grouping its thousands, and the answer is that cell, to ask about.
 */
export function decimalMarkOf(columns: string[][], separator: string): DecimalMark | { ambiguous: string } {
  const cells = columns.flat();
  const only = (mark: DecimalMark, other: DecimalMark): number =>
    cells.filter((cell) => numberOf(cell, mark) !== null && numberOf(cell, other) === null).length;
  const [points, commas] = [only('.', ','), only(',', '.')];
  if (points + commas > 0) return commas > points ? ',' : '.';
  const marks = separator === ';' ? /[.,]/ : /,/;
  for (const column of columns.map((all) => all.filter((cell) => numberOf(cell, '.') !== null))) {
    const marked = column.find((cell) => marks.test(cell));
    if (marked && column.some((cell) => !/[.,]/.test(cell))) return { ambiguous: marked };
  }
  return cells.some((cell) => cell.includes(',') && numberOf(cell, ',') !== null) ? ',' : '.';
}
