import type { ColumnClock } from './clock-cells.ts';

export interface Column {
  name: string;
  unit: string;
  /** It held dates or clock times, which are now seconds from this. */
  clock?: ColumnClock;
  /** All of them, unless there is a `rest`. */
  values: Float64Array;
  /** The later values of a table that is too large for memory. */
  rest?: { length: number; readInto(target: Float64Array, first: number): void };
}

export const lengthOf = ({ values, rest }: Column): number => values.length + (rest?.length ?? 0);

/** A copy of these rows, with NaN for those that the column does not have. */
export function sliceOf(column: Column, first = 0, count = lengthOf(column)): Float64Array {
  const { values, rest } = column;
  const result = new Float64Array(count).fill(Number.NaN);
  const [from, to] = [Math.max(0, first), Math.min(first + count, lengthOf(column))];
  if (from < to) result.set(values.subarray(from, to), from - first);
  const restFrom = Math.max(from, values.length);
  if (restFrom < to) rest?.readInto(result.subarray(restFrom - first, to - first), restFrom - values.length);
  return result;
}

const PIECE_ROWS = 1 << 16;

/** The whole column, a piece at a time. Each piece is overwritten by the next. */
export function* piecesOf({ values, rest }: Column): Generator<Float64Array> {
  yield values;
  if (!rest) return;
  const buffer = new Float64Array(PIECE_ROWS);
  for (let first = 0; first < rest.length; first += PIECE_ROWS) {
    const piece = buffer.subarray(0, Math.min(PIECE_ROWS, rest.length - first));
    rest.readInto(piece, first);
    yield piece;
  }
}
