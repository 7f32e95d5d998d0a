// Cells are small squares whose means are kept around the ROIs, so that a ROI can change without a decoder.
import type { FrameSize, GridSize } from '../../../shared/roi/runs.ts';
import type { Box } from '../../../shared/roi/shape.ts';
import { clippedShareOfBlocks } from './clipping.ts';
import { MIN_BLOCK_PX } from './grid.ts';
import type { Layout } from './layout.ts';
import type { Plane } from './planes.ts';
import { planeBlockSums } from './sums.ts';

/** A rectangle of a grid, from its first column and row. */
export interface Patch extends GridSize {
  column: number;
  row: number;
}

/** The means over squares of up to 16×16 8-bit samples are whole numbers at this depth. */
export const MEAN_BITS = 16;
export const SQUARES_PX = [16, 8, MIN_BLOCK_PX];
const CELLS_ACROSS_BLOCK = 4;

/** Pixels past the last whole cell belong to none. */
export function cellsFor({ width, height }: FrameSize, { blockPx }: GridSize): GridSize {
  const px = SQUARES_PX.find((side) => blockPx % side === 0 && CELLS_ACROSS_BLOCK * side <= blockPx) ?? MIN_BLOCK_PX;
  return { blockPx: px, columns: Math.floor(width / px), rows: Math.floor(height / px) };
}

/** The layout of planes that hold one mean for each square of that side. */
export function layoutOfMeans(layout: Layout, sidePx: number): Layout {
  const shift = Math.log2(sidePx);
  const plane = { width: layout.width >> shift, height: layout.height >> shift, shiftX: shift, shiftY: shift };
  const levels = 2 ** (MEAN_BITS - layout.bitDepth);
  return {
    ...layout,
    bitDepth: MEAN_BITS,
    frameBytes: (layout.planes.length * plane.width * plane.height * MEAN_BITS) / 8,
    planes: layout.planes.map(() => plane),
    mix: layout.mix.map((weights) => weights.map((weight, i) => (i < 3 ? weight / levels : weight))),
  };
}

export const wholeOf = (grid: GridSize): Patch => ({ ...grid, column: 0, row: 0 });

/** The squares that the box touches, once it has grown by the margin. */
export function patchOver({ x, y, width, height }: Box, { blockPx, columns, rows }: GridSize, marginPx = 0): Patch {
  const within = (index: number, count: number): number => Math.max(0, Math.min(count, index));
  const first = (px: number, count: number): number => within(Math.floor((px - marginPx) / blockPx), count);
  const end = (px: number, count: number): number => within(Math.ceil((px + marginPx) / blockPx), count);
  const [column, row] = [first(x, columns), first(y, rows)];
  return { blockPx, column, row, columns: end(x + width, columns) - column, rows: end(y + height, rows) - row };
}

function around(a: Patch, b: Patch): Patch {
  const [column, row] = [Math.min(a.column, b.column), Math.min(a.row, b.row)];
  const columns = Math.max(a.column + a.columns, b.column + b.columns) - column;
  return { ...a, column, row, columns, rows: Math.max(a.row + a.rows, b.row + b.rows) - row };
}

export const sizeOfPatch = ({ columns, rows }: GridSize): number => columns * rows;

export const holds = (outer: Patch, inner: Patch): boolean => sizeOfPatch(around(outer, inner)) === sizeOfPatch(outer);

/** Makes one of any two patches that take less room together. */
export function joinPatches(patches: Patch[]): Patch[] {
  const joined: Patch[] = [];
  const rest = [...patches];
  for (let next = rest.pop(); next; next = rest.pop()) {
    const patch = next;
    const partner = joined.findIndex(
      (other) => sizeOfPatch(around(patch, other)) <= sizeOfPatch(patch) + sizeOfPatch(other),
    );
    if (partner < 0) joined.push(patch);
    else rest.push(around(patch, joined.splice(partner, 1)[0]));
  }
  return joined;
}

/** The planes from the patch's first row of pixels on. */
function fromRowOf(planes: Plane[], { row, blockPx }: Patch): Plane[] {
  return planes.map((plane) => ({
    ...plane,
    samples: plane.samples.subarray(((row * blockPx) >> plane.shiftY) * plane.width),
  }));
}

/** The patch and all that lies to the left of it. */
const bandOf = (patch: Patch): GridSize => ({ ...patch, columns: patch.column + patch.columns });

/** The patch's means, as [plane][row][column], from a frame's pixels. */
export function averageCells(planes: Plane[], { bitDepth }: Layout, patch: Patch): Uint16Array {
  const band = bandOf(patch);
  const [sums, means] = [new Float64Array(sizeOfPatch(band)), new Uint16Array(planes.length * sizeOfPatch(patch))];
  let at = 0;
  for (const plane of fromRowOf(planes, patch)) {
    planeBlockSums(plane, band, sums);
    const scale = 2 ** (MEAN_BITS - bitDepth + plane.shiftX + plane.shiftY) / patch.blockPx ** 2;
    for (let first = 0; first < sums.length; first += band.columns)
      for (let i = first + patch.column; i < first + band.columns; i++) means[at++] = sums[i] * scale + 0.5;
  }
  return means;
}

/** The same, from planes that hold the means of all cells. */
export function copyCells(planes: Plane[], patch: Patch): Uint16Array {
  const { column, row, columns, rows } = patch;
  const means = new Uint16Array(planes.length * sizeOfPatch(patch));
  let at = 0;
  for (const { samples, width } of planes)
    for (let from = row * width + column; from < (row + rows) * width; from += width, at += columns)
      means.set(samples.subarray(from, from + columns), at);
  return means;
}

export function clippedShareOfCells(planes: Plane[], layout: Layout, patch: Patch): Float32Array {
  const band = bandOf(patch);
  const shares = clippedShareOfBlocks(fromRowOf(planes, patch), layout, band);
  const own = new Float32Array(sizeOfPatch(patch));
  for (let row = 0; row < patch.rows; row++)
    own.set(shares.subarray(row * band.columns + patch.column, (row + 1) * band.columns), row * patch.columns);
  return own;
}
