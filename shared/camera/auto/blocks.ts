import { rowsIn, zeroRows } from '../../dsp/matrix.ts';
import { mean } from '../../dsp/statistics.ts';
import type { Rows } from '../../kernels/kernels.ts';
import { kernels } from '../../kernels/registry.ts';
import { blocksOf, type GridWindow } from '../grid.ts';
import { groupSize } from './changes.ts';

export interface Block {
  index: number;
  /** Typical level of each colour, as a share of full scale. */
  levels: number[];
}

const LEVEL_PROBES = 5;
/** Sides of the face-sized squares, as shares of the frame's shorter side. */
const SQUARE_SIZES = [0.2, 0.3];
const MOST_SQUARES = 40;
const BLACK_LEVEL = 0.01;

/** Each value's median over a few frames spread through the window. */
function typicalFrame({ grid: { means }, sampleCount }: GridWindow): Float32Array {
  const size = means.length / sampleCount;
  const frames = Array.from({ length: LEVEL_PROBES }, (_, i) => {
    const sample = Math.floor(((i + 0.5) * sampleCount) / LEVEL_PROBES);
    return means.slice(sample * size, (sample + 1) * size);
  });
  // A bubble sort of all values at once, as far as the middle.
  for (let last = LEVEL_PROBES - 1; last >= LEVEL_PROBES >> 1; last--) {
    for (let i = 0; i < last; i++) sortPairs(frames[i], frames[i + 1]);
  }
  return frames[LEVEL_PROBES >> 1];
}

function sortPairs(low: Float32Array, high: Float32Array): void {
  for (let i = 0; i < low.length; i++) {
    const value = low[i];
    low[i] = Math.min(value, high[i]);
    high[i] = Math.max(value, high[i]);
  }
}

/** The blocks outside exclusion zones that are not black. */
export function readBlocks(window: GridWindow): Block[] {
  const { grid, colours, fullScale } = window;
  const count = grid.columns * grid.rows;
  const typical = typicalFrame(window);
  const blocks: Block[] = [];
  for (let index = 0; index < count; index++) {
    const levels = colours.map((_, c) => typical[c * count + index] / (fullScale ?? 1));
    if (!(grid.excludedShare[index] > 0) && levels.some((level) => level > BLACK_LEVEL)) blocks.push({ index, levels });
  }
  return blocks;
}

/** Megabytes of fresh memory for every window would cost as much as the arithmetic on them. */
let scratch: WeakRef<Float64Array> | undefined;

/** For each of these colours, the relative changes of each block. The next call overwrites them. */
export function changesOf({ grid, fs, sampleCount }: GridWindow, blocks: Block[], colours: number[]): Rows[] {
  const group = groupSize(fs);
  const length = Math.floor(sampleCount / group);
  const needed = colours.length * grid.columns * grid.rows * length;
  const kept = scratch?.deref();
  const memory = kept && kept.length >= needed ? kept : new Float64Array(needed);
  scratch = new WeakRef(memory);
  return colours.map((colour, c) => {
    const offsets = new Int32Array(blocks.map(({ index }) => colour * grid.columns * grid.rows + index));
    const changes = rowsIn(memory.subarray(c * blocks.length * length), blocks.length, length);
    if (changes[0]?.length) kernels.blockChanges(grid.means, grid.means.length / sampleCount, group, offsets, changes);
    return changes;
  });
}

/** The mean level of each colour over these blocks, frame by frame. */
export function levelsOf({ grid: { means, columns, rows }, colours, sampleCount }: GridWindow, blocks: Block[]): Rows {
  const indices = Int32Array.from(blocks, ({ index }) => index);
  const levels = zeroRows(colours.length, sampleCount);
  for (let t = 0, at = 0; t < sampleCount; t++) {
    for (let c = 0; c < levels.length; c++, at += columns * rows) {
      let total = 0;
      for (let i = 0; i < indices.length; i++) total += means[at + indices[i]];
      levels[c][t] = total / indices.length;
    }
  }
  return levels;
}

/** At most `most` of them, evenly spread. */
export function sampleOf<Item>(items: Item[], most: number): Item[] {
  return items.filter((_, i) => i % Math.ceil(items.length / most) === 0);
}

/** Groups of neighbouring blocks that `areAlike` joins, largest first. */
export function connected(
  { grid: { columns } }: GridWindow,
  blocks: Block[],
  areAlike: (a: Block, b: Block) => boolean,
): Block[][] {
  const free = new Map(blocks.map((block) => [block.index, block]));
  const groups: Block[][] = [];
  for (const seed of blocks) {
    if (!free.delete(seed.index)) continue;
    const group = [seed];
    for (const block of group) {
      const column = block.index % columns;
      for (const offset of [-columns, columns, ...(column > 0 ? [-1] : []), ...(column < columns - 1 ? [1] : [])]) {
        const neighbour = free.get(block.index + offset);
        if (neighbour && areAlike(block, neighbour) && free.delete(neighbour.index)) group.push(neighbour);
      }
    }
    groups.push(group);
  }
  return groups.sort((a, b) => b.length - a.length);
}

const PLACES = [
  ['upper left', 'top', 'upper right'],
  ['left', 'centre', 'right'],
  ['lower left', 'bottom', 'lower right'],
];

/** Nine overlapping quarters of the frame, for skin that cannot be told from its surroundings by its look. */
export function tiles({ grid: { columns, rows } }: GridWindow, blocks: Block[]): Block[][] {
  const isIn = (position: number, size: number, tile: number): boolean =>
    Math.abs((position + 0.5) / size - (tile + 1) / 4) <= 0.25;
  return [0, 1, 2].flatMap((y) =>
    [0, 1, 2].map((x) =>
      blocks.filter(({ index }) => isIn(index % columns, columns, x) && isIn(Math.floor(index / columns), rows, y)),
    ),
  );
}

/** Overlapping squares that are mostly made of these blocks, for a face beside cloth or wood of its own colour. */
export function squares({ grid: { columns, rows } }: GridWindow, blocks: Block[]): Block[][] {
  const byIndex = new Array<Block | null>(columns * rows).fill(null);
  for (const block of blocks) byIndex[block.index] = block;
  const squareAt = (top: number, left: number, side: number): Block[] => {
    const inside: Block[] = [];
    for (let y = top; y < top + side; y++) {
      for (let x = left; x < left + side; x++) {
        const block = byIndex[y * columns + x];
        if (block) inside.push(block);
      }
    }
    return inside;
  };
  const ofSide = (side: number, stride: number): Block[][] => {
    const found: Block[][] = [];
    for (let top = 0; top + side <= rows; top += stride) {
      for (let left = 0; left + side <= columns; left += stride) {
        const inside = squareAt(top, left, side);
        if (inside.length >= 0.75 * side * side) found.push(inside);
        if (found.length > MOST_SQUARES) return ofSide(side, stride + 1);
      }
    }
    return found;
  };
  const sides = SQUARE_SIZES.map((share) => Math.round(share * Math.min(columns, rows))).filter((side) => side >= 3);
  return sides.flatMap((side) => ofSide(side, Math.ceil(side / 3)));
}

/** As shares of the frame's width and height. */
export function centreOf({ grid: { columns, rows } }: GridWindow, blocks: Block[]): [number, number] {
  const [xs, ys] = [blocks.map(({ index }) => index % columns), blocks.map(({ index }) => Math.floor(index / columns))];
  return [(mean(xs) + 0.5) / columns, (mean(ys) + 0.5) / rows];
}

export const placeName = ([x, y]: [number, number]): string => PLACES[Math.floor(3 * y)][Math.floor(3 * x)];

export function cellsOf(window: GridWindow, blocks: Block[]): number[] {
  const { columns, rows } = window.grid;
  const indices = new Set(blocks.map(({ index }) => index));
  const corners = [...indices].filter((index) => index % columns < columns - 1 && index < columns * (rows - 1));
  return corners
    .map((index) => index - Math.floor(index / columns))
    .filter((cell) => blocksOf(window, cell).filter((block) => indices.has(block)).length > 2);
}
