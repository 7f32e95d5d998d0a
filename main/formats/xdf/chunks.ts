import { NUMBER_TYPES, type NumberType, viewOf } from '../number-types.ts';

// The Extensible Data Format 1.0 of the Lab Streaming Layer.

export interface Stream {
  /** XML. */
  header: string;
  /** Undefined for text, such as markers. */
  type: NumberType | undefined;
  width: number;
  /** 0 for an irregular stream. */
  statedFs: number;
  /** For each sample: its stamp on the stream's own clock, and where in the file its values lie. */
  times: number[];
  positions: number[];
  /** What had to be added to that clock, and when. */
  offsets: { timeS: number; offsetS: number }[];
}

export interface Contents {
  /** XML. */
  header: string;
  streams: Stream[];
  isDamaged: boolean;
}

const [FILE_HEADER, STREAM_HEADER, SAMPLES, CLOCK_OFFSET] = [1, 2, 3, 4];
const MAGIC_BYTES = 4;
/** The content of the chunks that a recorder writes now and then, so that a reader can find its place again. */
const BOUNDARY = Buffer.from('43a546dccbf5410fb30ed5467383cbe4', 'hex');
const { uint8, uint32, uint64, int8, int16, int32, int64, float32, float64 } = NUMBER_TYPES;
const TYPES = new Map(Object.entries({ int8, int16, int32, int64, float32, double64: float64 }));
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** The contents of the elements of this name. XDF's have no attributes, and do not nest in themselves. */
export const elementsOf = (xml: string, name: string): string[] =>
  xml
    .split(`<${name}>`)
    .slice(1)
    .map((rest) => rest.split(`</${name}>`, 1)[0]);

export const textOf = (xml: string, name: string): string =>
  (elementsOf(xml, name)[0] ?? '').trim().replace(/&(amp|lt|gt|quot|apos);/g, (_, entity) => ENTITIES[entity]);

/** Reads on through part of a file, and throws a RangeError at its end. */
class Cursor {
  at: number;
  readonly #view: DataView;

  constructor(bytes: Buffer, at: number, end: number) {
    this.at = at;
    this.#view = viewOf(bytes.subarray(0, end));
  }

  skip(count: number): void {
    this.at += count;
    if (this.at > this.#view.byteLength) throw new RangeError();
  }

  number(type: NumberType): number {
    this.skip(type.bytes);
    return type.at(this.#view, this.at - type.bytes, true);
  }

  /** One byte says how many the number has. */
  count(): number {
    const size = this.number(uint8);
    const type = [uint8, uint32, uint64].find(({ bytes }) => bytes === size);
    if (!type) throw new RangeError();
    return this.number(type);
  }
}

function streamOf(header: string): Stream {
  const facts = header.replace(/<desc>.*<\/desc>/s, '');
  const [width, statedFs] = ['channel_count', 'nominal_srate'].map((name) => Number(textOf(facts, name)));
  if (!Number.isInteger(width) || width < 0 || !(statedFs >= 0 && Number.isFinite(statedFs))) throw new RangeError();
  const type = TYPES.get(textOf(facts, 'channel_format'));
  return { header, type, width, statedFs, times: [], positions: [], offsets: [] };
}

function readSamples(cursor: Cursor, { type, width, statedFs, times, positions }: Stream): void {
  if (!type) return;
  for (let left = cursor.count(); left > 0; left--) {
    const stampBytes = cursor.number(uint8);
    const timeS = stampBytes === 0 ? (times.at(-1) ?? 0) + (statedFs && 1 / statedFs) : cursor.number(float64);
    if (!Number.isFinite(timeS) || (stampBytes !== 0 && stampBytes !== float64.bytes)) throw new RangeError();
    const position = cursor.at;
    cursor.skip(width * type.bytes);
    times.push(timeS);
    positions.push(position);
  }
}

/** After damage it goes on at the next boundary. Of a last chunk that is cut off, the whole samples count. */
export function contentsOf(bytes: Buffer): Contents {
  const streams = new Map<number, Stream>();
  let [header, isDamaged] = ['', false];
  const readChunk = (at: number): number => {
    const head = new Cursor(bytes, at, bytes.length);
    const end = head.count() + head.at;
    // A length that reaches past a later boundary to the file's end is damaged, and not cut off.
    if (end > bytes.length && bytes.includes(BOUNDARY, at)) throw new RangeError();
    const cursor = new Cursor(bytes, head.at, end);
    const tag = cursor.number(int16);
    if (tag === FILE_HEADER) header = bytes.toString('utf8', cursor.at, end);
    if (tag === STREAM_HEADER) streams.set(cursor.number(uint32), streamOf(bytes.toString('utf8', cursor.at, end)));
    const stream = tag === SAMPLES || tag === CLOCK_OFFSET ? streams.get(cursor.number(uint32)) : undefined;
    if (stream && tag === SAMPLES) readSamples(cursor, stream);
    else stream?.offsets.push({ timeS: cursor.number(float64), offsetS: cursor.number(float64) });
    return end;
  };
  for (let at = MAGIC_BYTES; at < bytes.length; ) {
    try {
      at = readChunk(at);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      isDamaged = true;
      const boundary = bytes.indexOf(BOUNDARY, at);
      at = boundary < 0 ? bytes.length : boundary + BOUNDARY.length;
    }
  }
  return { header, streams: [...streams.values()], isDamaged };
}
