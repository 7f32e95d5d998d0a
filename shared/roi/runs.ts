import type { Shape } from '../contract/roi.ts';
import { boundsOf } from './shape.ts';

export interface FrameSize {
  width: number;
  height: number;
}

/** A set of pixels as triples: row, first column, column past the last. In reading order, and never overlapping. */
export type Runs = Int32Array;

/** A list that is filled again for each row. A tracked ROI is rasterised in every frame, so nothing is allocated. */
class Columns {
  readonly values: number[] = [];
  length = 0;

  /** Keeps the list sorted. */
  insert(value: number): void {
    let at = this.length++;
    for (; at > 0 && this.values[at - 1] > value; at--) this.values[at] = this.values[at - 1];
    this.values[at] = value;
  }
}

/** The first column whose centre is not left of `x`. */
const columnAt = (x: number, width: number): number => Math.min(width, Math.max(0, Math.ceil(x - 0.5)));

/** Where the line at height `y` enters and leaves the shape. */
function findCrossings(shape: Shape, y: number, width: number, crossings: Columns): void {
  crossings.length = 0;
  if (shape.kind === 'polygon') {
    const { points } = shape;
    for (let i = 0, from = points[points.length - 1]; i < points.length; from = points[i++]) {
      const to = points[i];
      if (from[1] <= y === to[1] <= y) continue;
      crossings.insert(columnAt(from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]), width));
    }
  } else if (y >= shape.y && y < shape.y + shape.height) {
    const isBox = shape.kind === 'rectangle';
    const half = (shape.width / 2) * Math.sqrt(Math.max(0, 1 - ((2 * (y - shape.y)) / shape.height - 1) ** 2));
    crossings.insert(columnAt(isBox ? shape.x : shape.x + shape.width / 2 - half, width));
    crossings.insert(columnAt(isBox ? shape.x + shape.width : shape.x + shape.width / 2 + half, width));
  }
}

/** An event of a row is its column times four, plus its kind. */
const [ENTERS, LEAVES, ENTERS_HOLE, LEAVES_HOLE] = [0, 1, 2, 3];

/** The frame's pixels whose centres lie in any of `shapes` and in none of `exclusions`. Polygons fill even-odd. */
export function rasterise(shapes: Shape[], exclusions: Shape[], { width, height }: FrameSize): Runs {
  if (shapes.length === 0) return new Int32Array();
  const bounds = boundsOf(shapes);
  const all = [...shapes, ...exclusions];
  const [crossings, events] = [new Columns(), new Columns()];
  const runs: number[] = [];
  for (let row = Math.max(0, Math.floor(bounds.y)); row < Math.min(height, bounds.y + bounds.height); row++) {
    events.length = 0;
    for (let i = 0; i < all.length; i++) {
      findCrossings(all[i], row + 0.5, width, crossings);
      const entering = i < shapes.length ? ENTERS : ENTERS_HOLE;
      for (let k = 0; k < crossings.length; k++) events.insert(4 * crossings.values[k] + entering + (k & 1));
    }
    for (let k = 0, inShapes = 0, inHoles = 0; k + 1 < events.length; k++) {
      const kind = events.values[k] & 3;
      inShapes += Number(kind === ENTERS) - Number(kind === LEAVES);
      inHoles += Number(kind === ENTERS_HOLE) - Number(kind === LEAVES_HOLE);
      const from = events.values[k] >> 2;
      const to = events.values[k + 1] >> 2;
      if (inShapes > 0 && inHoles === 0 && to > from) runs.push(row, from, to);
    }
  }
  return new Int32Array(runs);
}

export function pixelCount(runs: Runs): number {
  let count = 0;
  for (let i = 0; i < runs.length; i += 3) count += runs[i + 2] - runs[i + 1];
  return count;
}

export interface GridSize {
  columns: number;
  rows: number;
  blockPx: number;
}

/** For each block, the share of its pixels that the runs cover. */
export function blockShares(runs: Runs, { columns, rows, blockPx }: GridSize): Float32Array {
  const counts = new Float32Array(columns * rows);
  for (let i = 0; i < runs.length && runs[i] < rows * blockPx; i += 3) {
    const rowStart = Math.floor(runs[i] / blockPx) * columns;
    const [from, to] = [runs[i + 1], Math.min(runs[i + 2], columns * blockPx)];
    for (let column = Math.floor(from / blockPx); column * blockPx < to; column++) {
      counts[rowStart + column] += Math.min(to, (column + 1) * blockPx) - Math.max(from, column * blockPx);
    }
  }
  for (let i = 0; i < counts.length; i++) counts[i] /= blockPx * blockPx;
  return counts;
}
