import { inflateSync } from 'node:zlib';
import { InputError } from '../../../shared/errors.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import { NUMBER_TYPES, type NumberType, numbersIn } from '../number-types.ts';
import { charactersOf, isMatrix, isText, rowsOfText, type Variable } from '../variables/variable.ts';

interface Element {
  type: number;
  bytes: Buffer;
}

const HEADER_BYTES = 128;
const MAX_DEPTH = 8;
// Data types and array classes of the Level 5 MAT-file format.
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const [CELL_CLASS, STRUCT_CLASS, CHAR_CLASS, FIRST_NUMERIC_CLASS, LAST_NUMERIC_CLASS] = [1, 2, 4, 6, 15];

const { int8, uint8, int16, uint16, int32, uint32, float32, float64, int64, uint64 } = NUMBER_TYPES;
// biome-ignore format: a table
const TYPES: Record<number, NumberType> = {
  1: int8, 2: uint8, 3: int16, 4: uint16, 5: int32, 6: uint32, 7: float32, 9: float64, 12: int64, 13: uint64, 17: uint16,
};

export function damaged(file: string): InputError {
  const cause = 'It is cut off or damaged, or a variable is larger than the limit.';
  return new InputError({ file, cause, remedy: 'Save it again from MATLAB.' });
}

class Reader {
  readonly warnings: string[] = [];
  readonly #file: string;
  readonly #little: boolean;
  #valueCount = 0;

  constructor(file: string, little: boolean) {
    this.#file = file;
    this.#little = little;
  }

  *elements(bytes: Buffer): Generator<Element, undefined> {
    const word = (at: number): number => (this.#little ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at));
    for (let at = 0; at + 8 <= bytes.length; ) {
      // An element of up to four bytes has its length in the upper half of its type.
      const isSmall = word(at) >>> 16 > 0;
      const [type, length, start] = isSmall
        ? [word(at) & 0xffff, word(at) >>> 16, at + 4]
        : [word(at), word(at + 4), at + 8];
      if (start + length > bytes.length) throw damaged(this.#file);
      yield { type, bytes: bytes.subarray(start, start + length) };
      at = isSmall ? at + 8 : start + (type === COMPRESSED ? length : 8 * Math.ceil(length / 8));
    }
  }

  #numbers(element: Element | undefined): Float64Array {
    const type = TYPES[element?.type ?? 0];
    if (!element || !type) throw damaged(this.#file);
    this.#valueCount += Math.floor(element.bytes.length / type.bytes);
    checkLimit(this.#file, 'number of values', this.#valueCount, LIMITS.tableValues);
    return numbersIn(element.bytes, type, this.#little);
  }

  #inflated({ bytes }: Element): Buffer {
    try {
      return inflateSync(bytes, { maxOutputLength: 4 * LIMITS.tableValues });
    } catch {
      throw damaged(this.#file);
    }
  }

  /** The fields of a struct become variables of their own. What is neither numbers nor text is passed over. */
  variables(element: Element, depth: number, givenName?: string): Variable[] {
    if (depth > MAX_DEPTH) return [];
    if (element.type === COMPRESSED)
      return [...this.elements(this.#inflated(element))].flatMap((inner) => this.variables(inner, depth + 1));
    if (element.type !== MATRIX || element.bytes.length === 0) return [];
    const parts = this.elements(element.bytes);
    const next = (): Element | undefined => parts.next().value;
    const arrayClass = this.#numbers(next())[0] & 0xff;
    if (arrayClass > LAST_NUMERIC_CLASS) return [];
    const [rows, ...others] = this.#numbers(next());
    const ownName = next()?.bytes.toString('latin1') ?? '';
    const name = givenName ?? ownName;
    if (arrayClass === STRUCT_CLASS) {
      const [width] = this.#numbers(next());
      const names = next()?.bytes.toString('latin1') ?? '';
      const fields = [...parts];
      const count = width > 0 ? Math.floor(names.length / width) : 0;
      if (count > 0 && fields.length > count) this.warnings.push(`Only the first element of ${name} was read.`);
      return fields
        .slice(0, count)
        .flatMap((field, i) => this.variables(field, depth + 1, names.slice(i * width, (i + 1) * width).split('\0')[0]))
        .map((variable) => ({ ...variable, parents: [name, ...variable.parents] }));
    }
    if (arrayClass === CELL_CLASS) {
      const cells = [...parts].flatMap((cell, i) => this.variables(cell, depth + 1, `${name} ${i + 1}`));
      const strings = cells.flatMap((cell) => (isText(cell) ? cell.strings : []));
      return [{ name, parents: [], strings }, ...cells.filter(isMatrix)];
    }
    if (arrayClass === CHAR_CLASS) {
      const data = next();
      const text = data?.type === UTF8 ? [...data.bytes.toString()] : charactersOf(this.#numbers(data));
      return [{ name, parents: [], strings: rowsOfText(text, rows) }];
    }
    if (arrayClass < FIRST_NUMERIC_CLASS || others.length !== 1) return [];
    const values = this.#numbers(next());
    if (rows < 0 || values.length !== rows * others[0]) throw damaged(this.#file);
    return [{ name, parents: [], rows, columns: others[0], values }];
  }
}

export function readLevel5(file: string, bytes: Buffer): { variables: Variable[]; warnings: string[] } {
  const order = bytes.toString('latin1', HEADER_BYTES - 2, HEADER_BYTES);
  if (!['IM', 'MI'].includes(order) || bytes[order === 'IM' ? 125 : 124] !== 1) {
    throw new InputError({
      file,
      cause: 'It does not start as a MATLAB file does.',
      remedy: 'Copy it again, or save it again from MATLAB.',
    });
  }
  const reader = new Reader(file, order === 'IM');
  const variables = [...reader.elements(bytes.subarray(HEADER_BYTES))].flatMap((element) =>
    reader.variables(element, 0),
  );
  return { variables, warnings: reader.warnings };
}
