import type { Runs } from '../../../shared/roi/runs.ts';
import { type Patch, sizeOfPatch } from '../frames/cells.ts';
import { type Layout, mixed } from '../frames/layout.ts';
import type { Area } from './areas.ts';
import type { RegionChunk } from './chunk.ts';

/** A patch of blocks or cells through one chunk. */
export interface Sheet<Means extends Float32Array | Uint16Array = Float32Array | Uint16Array> {
  patch: Patch;
  /** For each frame, [plane][row][column]. */
  frames: Means[];
  /** In the first frame. */
  clippedShare: Float32Array;
}

/** Squares of a patch, each with the number of its pixels that count. */
interface Squares {
  indices: number[];
  weights: number[];
  pixels: number;
}

export interface Cover {
  /** Those that no hole touches. */
  clear: Squares;
  rim: Squares;
}

/** For each square, how many of the runs' pixels it has. */
function countsIn(runs: Runs, patch: Patch, counts: Int32Array): Int32Array {
  const { column, row, columns, rows, blockPx } = patch;
  const [left, top] = [column * blockPx, row * blockPx];
  counts.fill(0);
  for (let i = 0; i < runs.length; i += 3) {
    const y = runs[i] - top;
    if (y < 0 || y >= rows * blockPx) continue;
    const to = Math.min(columns * blockPx, runs[i + 2] - left);
    let x = Math.max(0, runs[i + 1] - left);
    let square = Math.floor(y / blockPx) * columns + Math.floor(x / blockPx);
    for (let edge = x - (x % blockPx) + blockPx; x < to; x = edge, edge += blockPx)
      counts[square++] += Math.min(edge, to) - x;
  }
  return counts;
}

/** A moving ROI is covered anew in every frame. */
let scratch = new Int32Array();

export function coverOf(runs: Runs, holes: Runs, patch: Patch): Cover {
  const size = sizeOfPatch(patch);
  if (scratch.length < 2 * size) scratch = new Int32Array(2 * size);
  const inside = countsIn(runs, patch, scratch.subarray(0, size));
  const inHoles = countsIn(holes, patch, scratch.subarray(size, 2 * size));
  const [clear, rim] = [0, 1].map((): Squares => ({ indices: [], weights: [], pixels: 0 }));
  for (let square = 0; square < size; square++) {
    if (inside[square] === 0) continue;
    const squares = inHoles[square] > 0 ? rim : clear;
    squares.indices.push(square);
    squares.weights.push(inside[square]);
    squares.pixels += inside[square];
  }
  return { clear, rim };
}

function sumOver({ indices, weights }: Squares, values: Float32Array | Uint16Array, first: number): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++) sum += weights[i] * values[first + indices[i]];
  return sum;
}

/**
 * Gives an area's means through a chunk, from a sheet that holds it. A square counts by its pixels inside the area.
 * Without `mix`, the planes are the colours.
 */
export function sheetReader(
  { runsAt, holesAt }: Area,
  mix?: Layout['mix'],
): (sheet: Sheet, times: Float64Array) => RegionChunk {
  const coloursOf = (planes: number[]): number[] =>
    mix?.map((weights) => mixed(weights, planes[0], planes[1] ?? 0, planes[2] ?? 0)) ?? planes;
  let last: { runs: Runs; place: string; cover: Cover } | undefined;
  return ({ patch, frames, clippedShare }, times) => {
    const [place, size] = [JSON.stringify(patch), sizeOfPatch(patch)];
    const [means, rimless]: number[][] = [[], []];
    let [clipped, hasRim] = [Number.NaN, false];
    for (const [frame, values] of frames.entries()) {
      const runs = runsAt(times[frame]);
      if (last?.runs !== runs || last.place !== place)
        last = { runs, place, cover: coverOf(runs, holesAt(times[frame]), patch) };
      const { clear, rim } = last.cover;
      if (Number.isNaN(clipped)) clipped = sumOver(clear, clippedShare, 0) / clear.pixels;
      hasRim ||= rim.pixels > 0;
      const [ofAll, ofClear]: number[][] = [[], []];
      for (let first = 0; first < values.length; first += size) {
        const sum = sumOver(clear, values, first);
        ofAll.push((sum + sumOver(rim, values, first)) / (clear.pixels + rim.pixels));
        ofClear.push(sum / clear.pixels);
      }
      means.push(...coloursOf(ofAll));
      rimless.push(...coloursOf(ofClear));
    }
    return {
      clippedShare: clipped,
      means: Float64Array.from(means),
      rimless: hasRim ? Float64Array.from(rimless) : undefined,
    };
  };
}
