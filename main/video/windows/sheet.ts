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

/**
 * For each square, how many more of the runs' pixels it has than the one to its left. Each row has two squares to
 * spare, which makes the work independent of the runs' lengths.
 */
function stepsOf(runs: Runs, { column, row, columns, rows, blockPx }: Patch): number[] {
  const steps: number[] = new Array(rows * (columns + 2)).fill(0);
  const add = (first: number, px: number, sign: number): void => {
    const x = Math.max(0, Math.min(columns * blockPx, px - column * blockPx));
    const square = Math.floor(x / blockPx);
    steps[first + square] += sign * ((square + 1) * blockPx - x);
    steps[first + square + 1] += sign * (x - square * blockPx);
  };
  for (let i = 0; i < runs.length; i += 3) {
    const line = Math.floor(runs[i] / blockPx) - row;
    if (line < 0 || line >= rows) continue;
    add(line * (columns + 2), runs[i + 1], 1);
    add(line * (columns + 2), runs[i + 2], -1);
  }
  return steps;
}

/** Of the squares of `patch`, in which `near` lies. Only those of `near` are looked at. */
export function coverOf(runs: Runs, holes: Runs, near: Patch, patch: Patch = near): Cover {
  const [inside, inHoles] = [stepsOf(runs, near), stepsOf(holes, near)];
  const [clear, rim] = [0, 1].map((): Squares => ({ indices: [], weights: [], pixels: 0 }));
  for (let line = 0; line < near.rows; line++) {
    const first = (near.row + line - patch.row) * patch.columns + near.column - patch.column;
    for (let i = 0, at = line * (near.columns + 2), pixels = 0, hidden = 0; i < near.columns; i++, at++) {
      pixels += inside[at];
      hidden += inHoles[at];
      if (pixels === 0) continue;
      const squares = hidden > 0 ? rim : clear;
      squares.indices.push(first + i);
      squares.weights.push(pixels);
      squares.pixels += pixels;
    }
  }
  return { clear, rim };
}

function sumOver({ indices, weights }: Squares, values: Float32Array | Uint16Array, first: number): number {
  let sum = 0;
  for (let i = 0; i < indices.length; i++) sum += weights[i] * values[first + indices[i]];
  return sum;
}

export type SheetReader = (sheet: Sheet, times: Float64Array, near: Patch) => RegionChunk;

/**
 * Gives an area's means through a chunk, from a sheet that holds the squares `near` it. A square counts by its pixels
 * inside the area. Without `mix`, the planes are the colours.
 */
export function sheetReader({ runsAt, holesAt }: Area, mix?: Layout['mix']): SheetReader {
  const coloursOf = (planes: number[]): number[] =>
    mix?.map((weights) => mixed(weights, planes[0], planes[1] ?? 0, planes[2] ?? 0)) ?? planes;
  let last: { runs: Runs; place: string; cover: Cover } | undefined;
  return ({ patch, frames, clippedShare }, times, near) => {
    const [place, size] = [JSON.stringify(patch), sizeOfPatch(patch)];
    const [means, rimless]: number[][] = [[], []];
    let [clipped, hasRim] = [Number.NaN, false];
    for (const [frame, values] of frames.entries()) {
      const runs = runsAt(times[frame]);
      if (last?.runs !== runs || last.place !== place)
        last = { runs, place, cover: coverOf(runs, holesAt(times[frame]), near, patch) };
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
