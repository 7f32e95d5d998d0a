import { InputError } from '../../../shared/errors.ts';
import { LIMITS } from '../../files/limits.ts';
import { clockOf, isMissing, numberOf, plainNumberOf, splitLine } from './cells.ts';
import { ClockReader } from './clock-cells.ts';
import type { Column } from './column.ts';
import type { Layout } from './layout.ts';
import { entryOf, isComment, isEntry } from './preamble.ts';
import type { RowStore } from './row-store.ts';
import { tooManyValues } from './value-limit.ts';

/** Lines that stand between the samples, before this row. */
export interface Interlude {
  row: number;
  lines: string[];
}

/** What a spreadsheet's user adds below the samples. */
const SUMMARY =
  /^"?(totals?|sum(me)?|mean|average|mittelwert|median|min(imum)?|max(imum)?|sd|std(ev)?|count)[":]*[,;\t|]/i;
const MOST_INTERLUDE_LINES = 100_000;

/** Gathers the values of a table line by line, and keeps note of what it could not read. */
export class Collector {
  readonly #file: string;
  readonly #layout: Layout;
  readonly #store: RowStore;
  readonly #header: Set<string>;
  readonly #headerKeys: Set<string>;
  readonly #clocks: ClockReader[];
  readonly #row: Float64Array;
  readonly #mayBePlain: boolean;
  /** Rows up to the last that had a number: text below it is a footer. */
  #dataRows = 0;
  readonly #unread = { count: 0, first: '' };
  readonly #interludes: Interlude[] = [];
  #interludeLines = 0;

  constructor(file: string, layout: Layout, header: string[], store: RowStore) {
    this.#file = file;
    this.#layout = layout;
    this.#store = store;
    this.#header = new Set(header);
    this.#headerKeys = new Set(header.filter(isEntry).flatMap((line) => entryOf(line).key || []));
    this.#clocks = layout.columns.map(() => new ClockReader());
    this.#row = new Float64Array(layout.columns.length);
    this.#mayBePlain = layout.columns.every(({ kind }) => kind === 'number');
  }

  add(line: string, lineNumber: number): void {
    if (this.#mayBePlain && this.#readPlain(line)) this.#keepRow(true);
    else if (isComment(line) || this.#header.has(line) || this.#isSummary(line) || this.#isRestated(line))
      this.#note(line);
    else this.#readCells(this.#layout.mend?.(line) ?? line, lineNumber);
  }

  finish(): { columns: Column[]; warnings: string[]; interludes: Interlude[] } {
    const { count, first } = this.#unread;
    if (count > 5 + this.#dataRows / 10) {
      throw new InputError({
        file: this.#file,
        cause: `${count} lines hold text where a number belongs, the first being ${first}.`,
        remedy: 'Keep one decimal mark, and only numbers, below the header.',
      });
    }
    const stored = this.#store.finish(this.#dataRows);
    const columns = this.#layout.columns.flatMap(({ name, unit, kind }, i) => {
      const clock = kind === 'clock' ? this.#clocks[i].clock(this.#layout.isDayFirst) : undefined;
      return kind === 'text' ? [] : { name, unit, clock, ...stored[i] };
    });
    const warning = `Text where a number belongs was read as missing in ${count} of the table's lines, the first being ${first}.`;
    return {
      columns,
      warnings: count > 0 ? [warning] : [],
      interludes: this.#interludes.filter(({ row }) => row > 0 && row < this.#dataRows),
    };
  }

  /** The quick way, for a line that has a plain number in each column and nothing else. */
  #readPlain(line: string): boolean {
    const { separator, decimal } = this.#layout;
    let from = 0;
    for (let i = 0; i < this.#row.length; i++) {
      const next = line.indexOf(separator, from);
      const to = next < 0 ? line.length : next;
      this.#row[i] = plainNumberOf(line, from, to, decimal);
      if (Number.isNaN(this.#row[i])) return false;
      from = to + separator.length;
    }
    return from >= line.length;
  }

  #readCells(line: string, lineNumber: number): void {
    const { columns, separator, decimal, keepsEmptyRows } = this.#layout;
    const cells = splitLine(line, separator);
    let found = 0;
    let unreadable: string | undefined;
    for (let i = 0; i < columns.length; i++) {
      const cell = cells[i] ?? '';
      const { kind, cellUnit } = columns[i];
      const stamp = kind === 'clock' ? clockOf(cell) : null;
      const value = kind === 'number' ? numberOf(cell, decimal, cellUnit) : stamp && this.#clocks[i].secondsOf(stamp);
      if (value !== null) found++;
      else if (kind !== 'text' && !isMissing(cell)) unreadable ??= cell;
      this.#row[i] = value ?? Number.NaN;
    }
    if (
      found > 0 &&
      cells.length > columns.length &&
      cells.slice(columns.length).some((cell) => numberOf(cell, decimal) !== null)
    ) {
      throw new InputError({
        file: this.#file,
        cause: `Line ${lineNumber} has ${cells.length} values, but the table has ${columns.length} columns.`,
        remedy: 'Mend that line. With decimal commas, separate the columns by semicolons.',
      });
    }
    if (unreadable !== undefined && this.#unread.count++ === 0)
      this.#unread.first = `"${unreadable.trim().slice(0, 30)}" in line ${lineNumber}`;
    // A row of NaN or of flawed cells is a sample that is missing. An empty row, or a remark, is no sample.
    const isSample =
      found > 0 || ((/[a-z]/i.test(line) || (keepsEmptyRows === true && cells.length > 1)) && cells.every(isMissing));
    if (isSample || (unreadable !== undefined && cells.filter((cell) => cell.trim()).length === columns.length))
      this.#keepRow(isSample);
  }

  #keepRow(isSample: boolean): void {
    this.#store.add(this.#row);
    if (!isSample) return;
    this.#dataRows = this.#store.rows;
    if (this.#dataRows * this.#row.length > LIMITS.tableValues) throw tooManyValues(this.#file);
  }

  #isSummary(line: string): boolean {
    return this.#layout.columns[0].kind !== 'text' && SUMMARY.test(line);
  }

  #isRestated(line: string): boolean {
    return this.#headerKeys.size > 0 && /^["\s]*\p{L}/u.test(line) && this.#headerKeys.has(entryOf(line).key);
  }

  #note(line: string): void {
    if (line === '' || this.#interludeLines++ >= MOST_INTERLUDE_LINES) return;
    if (this.#interludes.at(-1)?.row !== this.#store.rows) this.#interludes.push({ row: this.#store.rows, lines: [] });
    this.#interludes.at(-1)?.lines.push(line);
  }
}
