import { LIMITS } from '../../files/limits.ts';

export interface Named {
  name: string;
  /** The structs or groups around it, outermost first. For an attribute, the last is what it describes. */
  parents: string[];
  isAttribute?: boolean;
}

export interface Matrix extends Named {
  rows: number;
  columns: number;
  /** In column order. A large matrix that stays in its file has `read` instead. */
  values?: Float64Array;
  /** Part of one channel. */
  read?(channel: number, first: number, count: number): Promise<Float64Array>;
}

/** The rows of a character array, or the strings of a list. */
export interface Text extends Named {
  strings: string[];
}

/** What MATLAB and HDF5 files are made of. */
export type Variable = Matrix | Text;

export const isMatrix = (variable: Variable): variable is Matrix => 'rows' in variable;
export const isText = (variable: Variable): variable is Text => 'strings' in variable;

/** Time runs along the longer side. */
export const lengthOf = ({ rows, columns }: Matrix): number => Math.max(rows, columns);
export const widthOf = ({ rows, columns }: Matrix): number => Math.min(rows, columns);

export async function channelOf(
  matrix: Matrix,
  channel: number,
  first = 0,
  count = lengthOf(matrix),
): Promise<Float64Array> {
  const { rows, columns, values = new Float64Array(), read } = matrix;
  if (read) return read(channel, first, count);
  if (rows >= columns) return values.subarray(channel * rows + first, channel * rows + first + count);
  return new Float64Array(count).map((_, i) => values[(first + i) * rows + channel]);
}

/** MATLAB stores a character array column by column. */
export function rowsOfText(characters: string[], rows: number): string[] {
  return Array.from({ length: Math.min(rows, characters.length, LIMITS.channels) }, (_, row) =>
    Array.from(
      { length: Math.floor(characters.length / rows) },
      (_character, column) => characters[column * rows + row],
    )
      .join('')
      .replaceAll('\0', '')
      .trim(),
  );
}

export const charactersOf = (codes: Iterable<number>): string[] =>
  Array.from(codes, (code) => String.fromCharCode(code));
