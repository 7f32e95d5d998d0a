import { InputError } from '../../shared/errors.ts';
import { type BinaryFile, openBinary } from '../files/binary-file.ts';
import { NUMBER_TYPES, type NumberType, numbersIn, viewOf } from './number-types.ts';
import type { SignalFile } from './signal-file.ts';
import { startOf } from './table/clock-cells.ts';
import { type Track, trackSignals } from './tracks.ts';

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
const { uint8, int16, int24, int32, float32, float64 } = NUMBER_TYPES;
const TYPES: Record<number, NumberType[]> = { [PCM]: [uint8, int16, int24, int32], [FLOAT]: [float32, float64] };
/** What a recorder that was not stopped leaves as the length of the samples. RF64 always writes the second. */
const UNKNOWN_LENGTHS = [0, 0xffffffff];
const MOST_CHUNKS = 1000;
/** Where Broadcast Wave's chunk has the date and the time. */
const BEXT = { date: 320, time: 330, end: 338 };

type Chunks = Map<string, { at: number; length: number }>;

async function chunksOf(file: BinaryFile, isLittle: boolean): Promise<Chunks> {
  const chunks: Chunks = new Map();
  for (let [at, count] = [12, 0]; at + 8 <= file.size && count < MOST_CHUNKS; count++) {
    const head = await file.read(at, 8);
    const [name, length] = [head.toString('latin1', 0, 4), viewOf(head).getUint32(4, isLittle)];
    if (!chunks.has(name)) chunks.set(name, { at: at + 8, length });
    at += 8 + length + (length % 2);
  }
  return chunks;
}

async function signalsOf(path: string, file: BinaryFile): Promise<SignalFile> {
  const refusal = (cause: string): InputError =>
    new InputError({ file: path, cause, remedy: 'Copy it again, or save it as 16-bit PCM WAV.' });
  const isLittle = (await file.read(0, 4)).toString('latin1') !== 'RIFX';
  const chunks = await chunksOf(file, isLittle);
  const [format, data, ds64, bext] = ['fmt ', 'data', 'ds64', 'bext'].map((name) => chunks.get(name));
  if (!format || !data) throw refusal('It is a WAV file that is cut off or damaged before its samples.');
  const fields = viewOf(await file.read(format.at, 26));
  const [tag, channels, frameBytes, subformat] = [0, 2, 12, 24].map((at) => fields.getUint16(at, isLittle));
  const fs = fields.getUint32(4, isLittle);
  const coding = tag === EXTENSIBLE ? subformat : tag;
  const type = TYPES[coding]?.find(({ bytes }) => bytes * channels === frameBytes);
  if (!type || channels === 0 || fs === 0)
    throw refusal('It is a WAV file whose samples are compressed, or whose header is damaged.');

  const heldBytes = file.size - data.at;
  const longBytes = ds64 && Number((await file.read(ds64.at + 8, 8)).readBigUInt64LE());
  const statedBytes = UNKNOWN_LENGTHS.includes(data.length) ? longBytes || heldBytes : data.length;
  const length = Math.floor(Math.min(statedBytes, heldBytes) / frameBytes);
  if (length === 0) throw refusal('It is a WAV file with no samples.');
  const fullScale = coding === PCM ? 2 ** (8 * type.bytes - 1) : 1;
  const zero = type === uint8 ? fullScale : 0;
  const tracks = Array.from({ length: channels }, (_, channel): Track => {
    const read = async (first: number, count: number): Promise<Float64Array> => {
      const frames = await file.read(data.at + first * frameBytes, count * frameBytes);
      const values = numbersIn(frames.subarray(channel * type.bytes), type, isLittle, frameBytes);
      return values.map((value) => (value - zero) / fullScale);
    };
    return { name: `channel ${channel + 1}`, unit: '', fs, runs: [{ startS: 0, length, read }] };
  });

  const origin = bext ? (await file.read(bext.at, BEXT.end)).toString('latin1') : '';
  const [date, time] = [origin.slice(BEXT.date, BEXT.time), origin.slice(BEXT.time)];
  const warnings = [
    'A WAV file does not say what it holds, or in which unit. Check that it is a lead or a pulse wave, and not sound.',
  ];
  if (statedBytes > heldBytes) warnings.push('The file is cut off, and was read as far as it goes.');
  return {
    ...trackSignals(path, 'WAV', tracks),
    start: date > '1990' ? startOf(`${date.replace(/\D/g, '-')} ${time.replace(/\D/g, ':')}`) : null,
    warnings,
    close: file.close,
  };
}

export async function openWav(path: string): Promise<SignalFile> {
  const file = await openBinary(path);
  return signalsOf(path, file).catch((error) => file.close().then(() => Promise.reject(error)));
}
