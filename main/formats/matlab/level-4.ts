import { checkLimit, LIMITS } from '../../files/limits.ts';
import { NUMBER_TYPES, numbersIn } from '../number-types.ts';
import { charactersOf, rowsOfText, type Variable } from '../variables/variable.ts';
import { damaged } from './level-5.ts';

const HEADER_BYTES = 20;
const { float64, float32, int32, int16, uint16, uint8 } = NUMBER_TYPES;
/** By the tens of a matrix's type. Its thousands tell the byte order, and its units what it holds. */
const TYPES = [float64, float32, int32, int16, uint16, uint8];
const [NUMBERS, TEXT] = [0, 1];

/** A Level 4 MAT-file is a row of matrices, each with five numbers and a name before it. */
export function readLevel4(file: string, bytes: Buffer): Variable[] {
  const isLittle = bytes.readUInt32LE() < 1000;
  const variables: Variable[] = [];
  let valueCount = 0;
  for (let at = 0; at + HEADER_BYTES <= bytes.length; ) {
    const header = numbersIn(bytes.subarray(at, at + HEADER_BYTES), int32, isLittle);
    const [kind, rows, columns, isComplex, nameBytes] = header;
    const type = TYPES[Math.floor(kind / 10) % 100];
    if (!type || header.some((field) => field < 0) || isComplex > 1) throw damaged(file);
    const [start, size] = [at + HEADER_BYTES + nameBytes, rows * columns * type.bytes];
    const [name] = bytes.toString('latin1', at + HEADER_BYTES, start).split('\0');
    at = start + size * (1 + isComplex);
    if (at > bytes.length) throw damaged(file);
    valueCount += rows * columns;
    checkLimit(file, 'number of values', valueCount, LIMITS.tableValues);
    const values = numbersIn(bytes.subarray(start, start + size), type, isLittle);
    if (kind % 10 === NUMBERS) variables.push({ name, parents: [], rows, columns, values });
    if (kind % 10 === TEXT) variables.push({ name, parents: [], strings: rowsOfText(charactersOf(values), rows) });
  }
  return variables;
}
