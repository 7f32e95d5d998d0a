import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { InputError } from '../../../shared/errors.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import {
  bare,
  clockOf,
  type DecimalMark,
  decimalMarkOf,
  isMissing,
  isValue,
  SPACES,
  splitLine,
  unitOf,
} from './cells.ts';
import { isDate } from './clock-cells.ts';
import type { DeviceLayout } from './devices/device.ts';
import { type Label, labelsOf } from './labels.ts';
import { isComment, isEntry, labelsIn, type Stated, statedIn } from './preamble.ts';

/** Its name is empty without a header row. */
export interface ColumnLayout extends Label {
  /** The unit typed after each number, if any. */
  cellUnit: string;
  kind: 'number' | 'clock' | 'text';
}

export interface Layout extends Pick<DeviceLayout, 'isDayFirst' | 'keepsEmptyRows' | 'mend'> {
  separator: string;
  decimal: DecimalMark;
  firstDataLine: number;
  columns: ColumnLayout[];
  stated: Stated;
}

/** On a tie the earlier one wins: a comma may also be a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ',', SPACES];
const SAMPLE_LINES = 60;

/** How well a separator cuts the lines into values: their number, less the pieces that still look like several. */
function fitOf(lines: string[], separator: string): number {
  const rows = lines.map((line) => splitLine(line, separator).filter((cell) => !isMissing(cell)));
  if (!lines.some((line) => splitLine(line, separator).length > 1)) return 0;
  const cells = rows.flat();
  const values = cells.filter(isValue).length;
  const leftovers = cells.filter((cell) => !isValue(cell) && /\d\s*[\t;|, ]\s*[-+\d]/.test(cell)).length;
  return values > 0 ? values / (values + leftovers) : 0;
}

function sampleOf(lines: string[]): string[] {
  const content = lines.filter((line) => /\d/.test(line) && !isComment(line));
  // Titles are at the top, and totals at the bottom.
  const middle = Math.max(0, Math.floor((content.length - SAMPLE_LINES) / 2));
  return content.slice(middle, middle + SAMPLE_LINES).filter((line) => !/^"?\p{L}+=/u.test(line));
}

function separatorOf(lines: string[], sample: string[]): string {
  const stated = /^"?sep=(.)/i.exec(lines[0] ?? '')?.[1];
  if (stated && (sample.some((line) => line.includes(stated)) || sample.every(isValue))) return stated;
  const fits = SEPARATORS.map((separator) => fitOf(sample, separator));
  const best = SEPARATORS[fits.findIndex((fit) => fit >= Math.max(...fits) - 0.05)];
  // One titled column with decimal commas looks like two columns under one name.
  const firstValue = lines.findIndex((line) => isValue(line));
  const above = lines[firstValue - 1] ?? ',';
  const isTitled = !isComment(above) && !isEntry(above) && !above.includes(',');
  const [listedName = ''] = labelsIn(lines.slice(0, Math.max(0, firstValue)), 1).names;
  const isOneColumn = best === ',' && (isTitled || /^[^,]+$/.test(listedName)) && sample.every(isValue);
  // With no title it shows in its digits: no whole number is written as -0 or 012.
  const hasDecimalCommas =
    sample.every((line) => /^\s*[+-]?\d+(,\d+)?\s*$/.test(line)) &&
    sample.some((line) => /^\s*-0,|,0\d/.test(line)) &&
    !lines.some((line) => /\p{L}.*,|,.*\p{L}/u.test(line));
  return isOneColumn || hasDecimalCommas ? ';' : best;
}

/** The cells of the first lines, without empty ones at their ends. */
export function firstRowsOf(lines: string[]): string[][] {
  const first = lines.slice(0, SAMPLE_LINES / 2);
  const separator = separatorOf(first, sampleOf(first));
  return first.map((line) => {
    const cells = splitLine(line, separator).map(bare);
    return cells.slice(0, Math.max(1, cells.findLastIndex(Boolean) + 1)).concat(cells.length === 0 ? [''] : []);
  });
}

function kindOf(cells: string[]): ColumnLayout['kind'] {
  const filled = cells.filter((cell) => !isMissing(cell));
  if (filled.filter(isValue).length < filled.length / 2) return 'text';
  return filled.filter((cell) => clockOf(cell) !== null).length > filled.length / 2 ? 'clock' : 'number';
}

export function askForDecimal(file: string, value: string): InputError {
  return new InputError({
    file,
    cause: `The value ${bare(value)} could have a decimal mark or a thousands separator.`,
    remedy: 'Say which decimal mark the file uses.',
    question: { option: 'decimal', prompt: 'Which decimal mark does the file use?', choices: ['.', ','] },
  });
}

const cellsAt = (rows: string[][], column: number): string[] => rows.map((row) => row[column] ?? '');

/** −1 where no line holds samples. */
function firstDataLineOf(lines: string[], separator: string, kinds: ColumnLayout['kind'][], width: number): number {
  const isRemark = (line: string): boolean => isComment(line) || (kinds[0] !== 'text' && isEntry(line));
  const first = lines.findIndex((line) => {
    const cells = splitLine(line, separator);
    const measured = cells.filter((cell, column) => kinds[column] !== 'text' && !isMissing(cell));
    return cells.length >= width && measured.filter(isValue).length > measured.length / 2 && !isRemark(line);
  });
  // Under a row of names, a row with a value in it is data with a flawed cell.
  const [above, names] = [1, 2].map((distance) => splitLine(lines[first - distance] ?? '', separator));
  const isFlawed =
    width > 1 &&
    above.length >= width &&
    above.some(isValue) &&
    !isRemark(lines[first - 1]) &&
    names.filter((cell) => cell.trim()).length >= width &&
    !names.some(isValue);
  return isFlawed ? first - 1 : first;
}

/** Works out a table's form from its first lines, as far as `device` does not give it. */
export function layoutOf(file: string, head: string[], options: ReadOptions, device: DeviceLayout): Layout {
  const { mend, isDayFirst, keepsEmptyRows, firstDataLine: knownLine = 0 } = device;
  const lines = mend ? head.map((line, i) => (i < knownLine ? line : mend(line))) : head;
  const sample = sampleOf(lines.slice(knownLine));
  const separator = device.separator ?? separatorOf(lines.slice(knownLine), sample);
  const rows = sample.map((line) => splitLine(line, separator)).filter((row) => row.some(isValue));
  const widths = rows.map((row) => row.findLastIndex((cell) => cell.trim() !== '') + 1).sort((a, b) => a - b);
  const [width = 0, widest = 0] = [widths[widths.length >> 1], widths.at(-1)];
  checkLimit(file, 'number of columns', widest, LIMITS.channels);
  const sampledKinds = Array.from({ length: widest }, (_, column) => kindOf(cellsAt(rows, column)));
  const firstDataLine = device.firstDataLine ?? firstDataLineOf(lines, separator, sampledKinds, width);
  if (firstDataLine < 0 || rows.length === 0)
    throw new InputError({
      file,
      cause: 'It holds no table of numbers.',
      remedy: 'Give one row for each sample and one column for each channel.',
    });

  const preamble = lines.slice(0, firstDataLine);
  const data = lines
    .slice(firstDataLine)
    .filter((line) => !isComment(line) && !preamble.includes(line))
    .map((line) => splitLine(line, separator));
  const found = labelsOf(preamble, separator, width, widest);
  const labels = device.labels?.(found) ?? found;
  checkLimit(file, 'number of columns', labels.length, LIMITS.channels);
  const columns = labels.map(({ name, unit }, column): ColumnLayout => {
    // A stamp once a packet, or a marker, may be in none of the sampled rows.
    const cells = cellsAt(cellsAt(rows, column).every(isMissing) ? data : rows, column);
    const cellUnit = unitOf(cells.find(isValue) ?? '');
    return { name, unit: cellUnit || unit, cellUnit, kind: kindOf(cells) };
  });
  const numbers = columns.flatMap(({ kind }, column) => (kind === 'number' ? [cellsAt(data, column)] : []));
  const decimal = device.decimal ?? options.decimal ?? decimalMarkOf(numbers, separator);
  if (typeof decimal === 'object') throw askForDecimal(file, decimal.ambiguous);
  const stated = { ...statedIn(preamble, decimal), ...device.stated };
  stated.date = data[0]?.map(bare).find(isDate) ?? stated.date;
  return { separator, decimal, firstDataLine, columns, stated, mend, isDayFirst, keepsEmptyRows };
}
