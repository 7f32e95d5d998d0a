import Papa from 'papaparse';
import { type Stamp, stampOf } from './clock-cells.ts';

export type DecimalMark = '.' | ',';

const MISSING = /^(|nan|[+-]?inf(inity)?|na|n\/a|#n\/a|null|none|-+|—|\?)$/i;
const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = { '.': /^[+-]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/, ',': /^[+-]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/ };
const UNIT_AFTER = /(?<=\d) ?([munμ]?[sV]|bpm|%)$/;

/** As a separator, any number of them. */
export const SPACES = ' ';

export function splitLine(line: string, separator: string): string[] {
  if (separator === SPACES) return line.match(/"[^"]*"|\S+(?: [([]\S*[)\]])?/g) ?? [];
  if (!line.includes('"')) return line.split(separator);
  return (
    Papa.parse<string[]>(line.replaceAll(`${separator} "`, `${separator}"`), { delimiter: separator }).data[0] ?? []
  );
}

/** With full-width characters as plain ones; without spaces, and without the quotes and brackets that some exporters put round a value. */
export function bare(cell: string): string {
  return cell.normalize('NFKC').replace(/^[\s'"=[]+|(?<![\s'"\]])[\s'"\]]+$/g, '');
}

/** The unit that someone typed after a number, if any. */
export const unitOf = (cell: string): string => UNIT_AFTER.exec(bare(cell))?.[1] ?? '';

const finite = (value: number): number => (Number.isFinite(value) ? value : Number.NaN);

export const isMissing = (cell: string): boolean => cell === '' || MISSING.test(bare(cell));

/** Up to this many digits and their power of ten are exact in a double, so their quotient is what `Number` gives. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const [SPACE, MINUS, ZERO] = [...' -0'].map((character) => character.charCodeAt(0));

/** A number such as `-12.5` between two places in a line, without cutting it out. NaN for anything else. */
export function plainNumberOf(line: string, from: number, to: number, decimal: DecimalMark): number {
  const mark = decimal.charCodeAt(0);
  let at = line.charCodeAt(from) === SPACE ? from + 1 : from;
  const sign = line.charCodeAt(at) === MINUS ? -1 : 1;
  if (sign < 0) at++;
  let [whole, digits, markAt] = [0, 0, -1];
  for (const first = at; at < to; at++) {
    const code = line.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = 10 * whole + (code - ZERO);
      digits++;
    } else if (code === mark && markAt < 0) markAt = at;
    else {
      const text = line.slice(first, to);
      return digits > 0 && decimal === '.' && PLAIN.test(text) ? finite(sign * Number(text)) : Number.NaN;
    }
  }
  if (digits > EXACT_DIGITS) return finite(Number(line.slice(from, to).replace(',', '.')));
  return digits === 0 ? Number.NaN : (sign * whole) / POWERS_OF_TEN[markAt < 0 ? 0 : to - markAt - 1];
}

/** Null for text that is not a number. With `unit`, a number in any other unit is not one either. */
export function numberOf(cell: string, decimal: DecimalMark, unit?: string): number | null {
  const plain = plainNumberOf(cell, 0, cell.length, decimal);
  if (!Number.isNaN(plain)) return plain;
  if (cell === '') return null;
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
