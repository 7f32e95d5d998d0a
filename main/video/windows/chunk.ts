import type { Span } from '../../../shared/contract/time.ts';
import { type Patch, sizeOfPatch } from '../frames/cells.ts';
import type { Sheet } from './sheet.ts';

/**
 * A video is measured and cached a second at a time. The seconds run from half to half, so that a window of whole
 * seconds finds the frames just outside it without decoding a whole second more on each side.
 */
export const chunkIndexAt = (timeS: number): number => Math.floor(timeS + 0.5);
export const chunkSpan = (index: number): Span => ({ start: index - 0.5, end: index + 0.5 });

export interface BlockChunk {
  times: Float64Array;
  /** [frame][colour], over the whole frame. */
  frameMeans: Float64Array;
  /** [frame][colour][block] */
  means: Float32Array;
  /** For each block, in the chunk's first frame. */
  clippedShare: Float32Array;
}

export interface RegionChunk {
  /** In the chunk's first frame that has the region; NaN if none has. */
  clippedShare: number;
  /** [frame][each colour, then each part of the converted channel]; NaN while the region is lost or empty. */
  means: Float64Array;
  /** The same without the squares that an exclusion cuts through, if there are any. */
  rimless?: Float64Array;
}

type Values = Float64Array | Float32Array | Uint16Array;

/** A view of each frame's values. */
export function framesOf<Kind extends Values>(values: Kind, count: number): Kind[] {
  const size = values.length / count;
  return Array.from({ length: count }, (_, frame) => values.subarray(frame * size, (frame + 1) * size) as Kind);
}

const endOf = (view: ArrayBufferView): number => view.byteOffset + view.byteLength;

export const bytesOf = (values: Values): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

export function packBlocks({ times, frameMeans, means, clippedShare }: BlockChunk): Uint8Array[] {
  const lengths = Float64Array.of(times.length, frameMeans.length, means.length, clippedShare.length);
  return [lengths, times, frameMeans, means, clippedShare].map(bytesOf);
}

export function unpackBlocks({ buffer }: Uint8Array): BlockChunk {
  const lengths = new Float64Array(buffer, 0, 4);
  const times = new Float64Array(buffer, endOf(lengths), lengths[0]);
  const frameMeans = new Float64Array(buffer, endOf(times), lengths[1]);
  const means = new Float32Array(buffer, endOf(frameMeans), lengths[2]);
  return { times, frameMeans, means, clippedShare: new Float32Array(buffer, endOf(means), lengths[3]) };
}

export function packRegion({ clippedShare, means }: RegionChunk): Uint8Array[] {
  return [Float64Array.of(clippedShare), means].map(bytesOf);
}

export function unpackRegion({ buffer, length }: Uint8Array): RegionChunk {
  const values = new Float64Array(buffer, 0, length / 8);
  return { clippedShare: values[0], means: values.subarray(1) };
}

const PATCH_FIELDS = 5;

/** There is at least one sheet, and all have the same frames, of which there is at least one. */
export function packSheets(sheets: Sheet<Uint16Array>[]): Uint8Array[] {
  const [{ frames, patch: first }] = sheets;
  const counts = Float64Array.of(sheets.length, frames.length, frames[0].length / sizeOfPatch(first));
  return [
    counts,
    ...sheets.map(({ patch }) => Float64Array.of(patch.blockPx, patch.column, patch.row, patch.columns, patch.rows)),
    ...sheets.map(({ clippedShare }) => clippedShare),
    ...sheets.flatMap((sheet) => sheet.frames),
  ].map(bytesOf);
}

export function unpackSheets({ buffer }: Uint8Array): Sheet<Uint16Array>[] {
  let at = 0;
  const next = <Kind extends Values>(
    Of: new (buffer: ArrayBuffer, at: number, length: number) => Kind,
    length: number,
  ): Kind => {
    const values = new Of(buffer as ArrayBuffer, at, length);
    at = endOf(values);
    return values;
  };
  const [count, frames, planes] = next(Float64Array, 3);
  const patches = Array.from({ length: count }, (): Patch => {
    const [blockPx, column, row, columns, rows] = next(Float64Array, PATCH_FIELDS);
    return { blockPx, column, row, columns, rows };
  });
  const clipped = patches.map((patch) => next(Float32Array, sizeOfPatch(patch)));
  return patches.map((patch, i) => ({
    patch,
    clippedShare: clipped[i],
    frames: framesOf(next(Uint16Array, frames * planes * sizeOfPatch(patch)), frames),
  }));
}
