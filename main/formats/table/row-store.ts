import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import type { Column } from './column.ts';

const BLOCK_VALUES = 1 << 15;
const BYTES = Float64Array.BYTES_PER_ELEMENT;

/**
 * Takes a table row by row and gives it column by column. What does not fit in memory goes to a temporary file that
 * has no name, so that nothing of it outlives the process.
 */
export class RowStore {
  readonly #file: string;
  readonly #width: number;
  readonly #blockRows: number;
  readonly #heldBlocks: number;
  /** Each has its rows of the first column, then those of the second, and so on. */
  readonly #held: Float64Array[] = [];
  #block: Float64Array;
  #descriptor: number | undefined;
  #isClosed = false;
  rows = 0;

  constructor(file: string, width: number, heldValues: number) {
    this.#file = file;
    this.#width = width;
    this.#blockRows = Math.ceil(Math.min(BLOCK_VALUES, heldValues) / width);
    this.#heldBlocks = Math.max(1, Math.floor(heldValues / BLOCK_VALUES));
    this.#block = new Float64Array(this.#blockRows * width);
  }

  add(row: Float64Array): void {
    const at = this.rows++ % this.#blockRows;
    for (let i = 0; i < this.#width; i++) this.#block[i * this.#blockRows + at] = row[i];
    if (at === this.#blockRows - 1) this.#putAway();
  }

  /** The first `rows` rows of each column. Nothing can be added after this. */
  finish(rows: number): Pick<Column, 'values' | 'rest'>[] {
    this.#putAway();
    const held = this.#held.splice(0);
    const size = this.#blockRows;
    return Array.from({ length: this.#width }, (_, column) => {
      const values = new Float64Array(Math.min(rows, held.length * size));
      for (let at = 0; at < values.length; at += size)
        values.set(held[at / size].subarray(column * size, column * size + Math.min(size, values.length - at)), at);
      const length = rows - values.length;
      if (length === 0) return { values };
      return { values, rest: { length, readInto: (target, first) => this.#read(column, target, first) } };
    });
  }

  close(): void {
    if (this.#descriptor !== undefined && !this.#isClosed) closeSync(this.#descriptor);
    this.#isClosed = true;
  }

  #putAway(): void {
    if (this.#held.length < this.#heldBlocks) {
      this.#held.push(this.#block);
      this.#block = new Float64Array(this.#block.length);
      return;
    }
    try {
      if (this.#descriptor === undefined) {
        const path = join(tmpdir(), `pulsesift-table-${randomUUID()}`);
        this.#descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.#descriptor, this.#block);
    } catch (error) {
      throw new InputError({
        file: this.#file,
        cause: `It is too large for memory, and the temporary folder does not take it (${(error as NodeJS.ErrnoException).code}).`,
        remedy: 'Free some space there, or name another folder in TMPDIR (TEMP on Windows).',
      });
    }
  }

  #read(column: number, target: Float64Array, first: number): void {
    // The descriptor's number may be another file's by now.
    if (this.#isClosed || this.#descriptor === undefined) throw new Error('The table was read after it was closed');
    const size = this.#blockRows;
    for (let done = 0; done < target.length; ) {
      const [block, at] = [Math.floor((first + done) / size), (first + done) % size];
      const count = Math.min(size - at, target.length - done);
      const position = ((block * this.#width + column) * size + at) * BYTES;
      readSync(this.#descriptor, target, done * BYTES, count * BYTES, position);
      done += count;
    }
  }
}
