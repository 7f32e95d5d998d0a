import { InputError } from '../../../shared/errors.ts';
import type { BinaryFile } from '../../files/binary-file.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import { edfStart } from './identification.ts';

export interface EdfSignal {
  label: string;
  unit: string;
  physical: [number, number];
  digital: [number, number];
  samplesPerRecord: number;
  /** Of its samples within a data record. */
  byteOffset: number;
  isAnnotations: boolean;
}

export interface EdfHeader {
  /** `EDF`, `EDF+C`, `EDF+D`, or the same with `BDF`. */
  format: string;
  sampleBytes: 2 | 3;
  headerBytes: number;
  recordBytes: number;
  recordCount: number;
  recordS: number;
  signals: EdfSignal[];
  /** To the whole second. */
  start: StatedStart | null;
  patient: string;
  warnings: string[];
}

const BLOCK_BYTES = 256;
const MAX_RECORD_BYTES = 64_000_000;
/** Written while a recording is still running: -1 by the standard, 0 by some devices. */
const UNKNOWN_COUNTS = ['-1', '0'];

export function damaged(file: string, cause: string): InputError {
  return new InputError({ file, cause, remedy: 'Check that the file was copied whole, or export it again.' });
}

/** The standard asks for ASCII, but devices write µ and umlauts in UTF-8 or Latin-1. */
function textOf(bytes: Buffer, start: number, width: number): string {
  const utf8 = bytes.toString('utf8', start, start + width);
  return (utf8.includes('\ufffd') ? bytes.toString('latin1', start, start + width) : utf8).replaceAll('\0', ' ').trim();
}

export async function readEdfHeader(path: string, file: BinaryFile): Promise<EdfHeader> {
  const number = (text: string, what: string): number => {
    const value = text === '' ? Number.NaN : Number(text.replace(',', '.'));
    if (!Number.isFinite(value)) throw damaged(path, `Its header gives "${text}" as ${what}, which is not a number.`);
    return value;
  };
  const count = (text: string, what: string): number => {
    if (!Number.isInteger(number(text, what)) || number(text, what) < 0)
      throw damaged(path, `Its header gives ${text} as ${what}.`);
    return number(text, what);
  };
  const fixed = await file.read(0, BLOCK_BYTES);
  const isBdf = fixed.toString('latin1', 0, 8) === '\xffBIOSEMI';
  if (file.size < BLOCK_BYTES || (!isBdf && textOf(fixed, 0, 8) !== '0'))
    throw damaged(path, 'It does not start as an EDF or BDF file does.');
  const signalCount = count(textOf(fixed, 252, 4), 'the number of signals');
  checkLimit(path, 'number of signals', signalCount, LIMITS.channels);
  const headerBytes = BLOCK_BYTES * (1 + signalCount);
  if (file.size < headerBytes) throw damaged(path, 'It ends inside its header.');

  const fields = await file.read(BLOCK_BYTES, BLOCK_BYTES * signalCount);
  const sampleBytes = isBdf ? 3 : 2;
  let recordBytes = 0;
  const signals = Array.from({ length: signalCount }, (_, i): EdfSignal => {
    const field = (start: number, width: number): string => textOf(fields, start * signalCount + i * width, width);
    const label = field(0, 16);
    const isAnnotations = /^[EB]DF Annotations$/.test(label);
    const range = (start: number): [number, number] =>
      isAnnotations
        ? [0, 1]
        : [number(field(start, 8), `the minimum of ${label}`), number(field(start + 8, 8), `the maximum of ${label}`)];
    const samplesPerRecord = count(field(216, 8), `the samples in a record of ${label}`);
    const byteOffset = recordBytes;
    recordBytes += samplesPerRecord * sampleBytes;
    return {
      label,
      unit: field(96, 8),
      physical: range(104),
      digital: range(120),
      samplesPerRecord,
      byteOffset,
      isAnnotations,
    };
  });
  checkLimit(path, "data record's size in bytes", recordBytes, MAX_RECORD_BYTES);

  const held = recordBytes > 0 ? Math.floor((file.size - headerBytes) / recordBytes) : 0;
  const statedText = textOf(fixed, 236, 8);
  const stated = UNKNOWN_COUNTS.includes(statedText) ? held : count(statedText, 'the number of data records');
  if (held === 0 && stated > 0) throw damaged(path, `Its header claims ${stated} data records, but it holds none.`);
  const recordS = number(textOf(fixed, 244, 8), "a data record's duration");
  if (recordS <= 0 && signals.some((signal) => !signal.isAnnotations))
    throw damaged(path, 'Its data records have no duration.');
  const variant = /^[EB]DF(\+[CD])/.exec(textOf(fixed, 192, 44))?.[1] ?? '';
  return {
    format: (isBdf ? 'BDF' : 'EDF') + variant,
    sampleBytes,
    headerBytes,
    recordBytes,
    recordCount: Math.min(stated, held),
    recordS,
    signals,
    start: edfStart(textOf(fixed, 88, 80), textOf(fixed, 168, 8), textOf(fixed, 176, 8)),
    patient: textOf(fixed, 8, 80),
    warnings:
      held === stated
        ? []
        : [
            `The EDF header counts ${stated} data records, and the file holds ${held}. ${held > stated ? 'The rest is left out.' : 'It was cut off, and is read as far as it goes.'}`,
          ],
  };
}
