import type { GridSize, Runs } from '../../../shared/roi/runs.ts';
import type { Layout } from './layout.ts';
import type { Plane } from './planes.ts';
import { rowClipCounts } from './sums.ts';

/** Just under full scale, which YUV rounding and 12-bit data in 16-bit words do not quite reach. */
const CLIPPED_FROM = 0.995;
/** A share needs no more rows than these. */
const ROWS_PER_BLOCK = 2;
const RUNS_PER_REGION = 32;

/** Weights for three colours, each of which comes to zero where it starts to clip. */
function excessWeights({ mix: [red, green = red, blue = red], fullScale }: Layout): Float64Array {
  return Float64Array.from(
    [red, green, blue].flatMap(([a, b, c, constant]) => [a, b, c, constant - CLIPPED_FROM * fullScale]),
  );
}

const sampledRow = (line: number, { blockPx }: GridSize): number =>
  Math.floor(((line + 0.5) * blockPx) / ROWS_PER_BLOCK);

export function clippedShareOfBlocks(planes: Plane[], layout: Layout, grid: GridSize): Float32Array {
  const { columns, rows, blockPx } = grid;
  const [shares, counts, weights] = [
    new Float32Array(columns * rows),
    new Float64Array(columns),
    excessWeights(layout),
  ];
  for (let line = 0; line < rows * ROWS_PER_BLOCK; line++) {
    const y = sampledRow(line, grid);
    rowClipCounts(planes, weights, { y, from: 0, length: blockPx }, counts);
    const first = Math.floor(y / blockPx) * columns;
    for (let column = 0; column < columns; column++)
      shares[first + column] += counts[column] / (ROWS_PER_BLOCK * blockPx);
  }
  return shares;
}

export function clippedShareOfRuns(planes: Plane[], layout: Layout, runs: Runs): number {
  const [count, weights] = [new Float64Array(1), excessWeights(layout)];
  let [clipped, pixels] = [0, 0];
  for (let i = 0; i < runs.length; i += 3 * Math.ceil(runs.length / 3 / RUNS_PER_REGION)) {
    const length = runs[i + 2] - runs[i + 1];
    rowClipCounts(planes, weights, { y: runs[i], from: runs[i + 1], length }, count);
    clipped += count[0];
    pixels += length;
  }
  return pixels > 0 ? clipped / pixels : 0;
}
