import { createReadStream } from 'node:fs';
import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { InputError } from '../../../shared/errors.ts';
import { readStart } from '../binary-file.ts';
import { checkLimit, LIMITS } from '../limits.ts';
import { encodingOf, LINE_END } from '../text.ts';
import { clockOf, isMissing, numberOf } from './cells.ts';
import { ClockReader, type ColumnClock } from './clock-cells.ts';
import { isComment, type Layout, layoutOf, splitLine } from './layout.ts';

export interface Column {
  name: string;
  unit: string;
  /** It held dates or clock times, which are now seconds from this. */
  clock?: ColumnClock;
  values: Float64Array;
}

export interface Table {
  columns: Column[];
  warnings: string[];
}

const HEAD_BYTES = 1 << 17;
const MAX_LINE = 1 << 20;

/** The first lines of a text file, whole ones only. */
export async function headOf(
  file: string,
  options: ReadOptions,
): Promise<{ lines: string[]; encoding: string; guessed: boolean }> {
  const start = await readStart(file, HEAD_BYTES);
  if (start.length === 0) throw new InputError({ file, cause: 'It is empty.', remedy: 'Export it again.' });
  const { name: encoding, guessed } = encodingOf(file, start, options.encoding);
  const lines = new TextDecoder(encoding).decode(start).split(LINE_END);
  return { lines: start.length === HEAD_BYTES && lines.length > 1 ? lines.slice(0, -1) : lines, encoding, guessed };
}

async function eachLine(file: string, encoding: string, take: (line: string) => void): Promise<void> {
  const decoder = new TextDecoder(encoding);
  let rest = '';
  for await (const chunk of createReadStream(file, { highWaterMark: 1 << 18 })) {
    const text = rest + decoder.decode(chunk, { stream: true });
    // A CR at the end of a chunk may have its LF in the next.
    const held = text.endsWith('\r') ? '\r' : '';
    const lines = text.slice(0, text.length - held.length).split(LINE_END);
    rest = lines.pop() + held;
    checkLimit(file, 'longest line', rest.length, MAX_LINE);
    for (const line of lines) take(line);
  }
  take(rest.replace('\r', ''));
}

/** Gathers the values of a table line by line, and keeps note of what it could not read. */
class Collector {
  readonly #file: string;
  readonly #layout: Layout;
  #values: Float64Array[];
  readonly #clocks: ClockReader[];
  #rows = 0;
  /** Rows up to the last that had a number: text below it is a footer. */
  #dataRows = 0;
  readonly #unread = { count: 0, first: '' };

  constructor(file: string, layout: Layout) {
    this.#file = file;
    this.#layout = layout;
    this.#clocks = layout.columns.map(() => new ClockReader());
    this.#values = layout.columns.map(() => new Float64Array(1024));
  }

  add(line: string, lineNumber: number): void {
    const { columns, separator, decimal } = this.#layout;
    const cells = splitLine(line, separator);
    if (this.#rows === this.#values[0].length) this.#grow();
    let found = 0;
    let unreadable: string | undefined;
    for (let i = 0; i < columns.length; i++) {
      const cell = cells[i] ?? '';
      const { kind, cellUnit } = columns[i];
      const stamp = kind === 'clock' ? clockOf(cell) : null;
      const value = kind === 'number' ? numberOf(cell, decimal, cellUnit) : stamp && this.#clocks[i].secondsOf(stamp);
      if (value !== null) found++;
      else if (kind !== 'text' && !isMissing(cell)) unreadable ??= cell;
      this.#values[i][this.#rows] = value ?? Number.NaN;
    }
    if (
      found > 0 &&
      cells.length > columns.length &&
      cells.slice(columns.length).some((cell) => numberOf(cell, decimal) !== null)
    ) {
      const cause = `Line ${lineNumber} has ${cells.length} values, but the table has ${columns.length} columns.`;
      throw new InputError({
        file: this.#file,
        cause,
        remedy: 'Mend that line. With decimal commas, separate the columns by semicolons.',
      });
    }
    if (unreadable !== undefined && this.#unread.count++ === 0)
      this.#unread.first = `"${unreadable.trim().slice(0, 30)}" in line ${lineNumber}`;
    // A row of NaN or of flawed cells is a sample that is missing. An empty row, or a remark, is no sample.
    const isSample = found > 0 || (unreadable === undefined && /[a-z]/i.test(line) && cells.every(isMissing));
    if (isSample || (unreadable !== undefined && cells.filter((cell) => cell.trim()).length === columns.length))
      this.#rows++;
    if (isSample) this.#dataRows = this.#rows;
  }

  table(): Table {
    const { count, first } = this.#unread;
    if (count > 5 + this.#dataRows / 10) {
      throw new InputError({
        file: this.#file,
        cause: `${count} lines hold text where a number belongs, the first being ${first}.`,
        remedy: 'Keep one decimal mark, and only numbers, below the header.',
      });
    }
    return {
      columns: this.#layout.columns.flatMap(({ name, unit, kind }, i) =>
        kind === 'text'
          ? []
          : {
              name,
              unit,
              clock: kind === 'clock' ? this.#clocks[i].clock() : undefined,
              values: this.#values[i].subarray(0, this.#dataRows),
            },
      ),
      warnings:
        count > 0
          ? [
              `Text where a number belongs was read as missing in ${count} of the table's lines, the first being ${first}.`,
            ]
          : [],
    };
  }

  #grow(): void {
    checkLimit(this.#file, 'number of values', this.#rows * this.#values.length, LIMITS.tableValues);
    this.#values = this.#values.map((values) => {
      const larger = new Float64Array(Math.ceil(1.3 * values.length));
      larger.set(values);
      return larger;
    });
  }
}

export async function readTable(file: string, options: ReadOptions): Promise<Table> {
  const { lines, encoding, guessed } = await headOf(file, options);
  const layout = layoutOf(file, lines, options);
  const header = new Set(lines.slice(0, layout.firstDataLine));
  const collector = new Collector(file, layout);
  let lineNumber = 0;
  await eachLine(file, encoding, (line) => {
    if (lineNumber++ >= layout.firstDataLine && !isComment(line) && !header.has(line)) collector.add(line, lineNumber);
  });
  const table = collector.table();
  if (guessed && table.columns.some(({ name }) => /[^ -~]/.test(name))) {
    table.warnings.push(
      "The table is not UTF-8 and was read as Windows-1252. If the channels' names look wrong, name its encoding.",
    );
  }
  return table;
}
