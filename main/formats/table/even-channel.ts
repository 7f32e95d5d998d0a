import type { Span } from '../../../shared/contract/time.ts';
import { firstWhere } from '../../../shared/dsp/search.ts';
import { MAX_BRIDGED_S } from '../../../shared/limits.ts';
import { indicesWhere, meanStep, typicalStep } from './steps.ts';

/** How rows at rising, possibly uneven times map to an even grid. */
export interface Timing {
  fs: number;
  /** Of the grid's first sample. */
  startS: number;
  rows: number;
  /** Whether each row is a sample of the grid. */
  isEven: boolean;
  positionOf(row: number): number;
  /** A longer step is a gap. */
  longestStepS: number;
  gaps: Span[];
}

/** Stretches of rows with no sample missing: the row at which each begins, and that row's place on the grid. */
export interface Runs {
  rows: ArrayLike<number>;
  positions: ArrayLike<number>;
}

/** Times that are rounded or jittered by less than this share of a step count as even. */
const EVEN_WITHIN = 0.3;
/** For slow tables, such as a monitor's rate, a gap is judged by their own spacing. */
const GAP_STEPS = 2.5;

const longestStepFor = (stepS: number): number => Math.max(MAX_BRIDGED_S, GAP_STEPS * stepS);

export const samplesOf = ({ rows, positionOf }: Timing): number => Math.floor(positionOf(rows - 1) + 1e-6) + 1;

export function evenTiming(runs: Runs, rows: number, fs: number, startS: number): Timing {
  const positionOf = (row: number): number => {
    const run = firstWhere(runs.rows.length, (i) => runs.rows[i] > row) - 1;
    return runs.positions[run] + row - runs.rows[run];
  };
  const longestStepS = longestStepFor(1 / fs);
  const gaps: Span[] = [];
  for (let run = 1; run < runs.rows.length; run++) {
    const [start, end] = [positionOf(runs.rows[run] - 1), runs.positions[run]].map((at) => startS + at / fs);
    if (end - start > longestStepS) gaps.push({ start, end });
  }
  return { fs, startS, rows, isEven: true, positionOf, longestStepS, gaps };
}

function runsAt(times: Float64Array, startS: number, fs: number): Runs | null {
  const positionOf = (row: number): number => Math.round((times[row] - startS) * fs);
  for (let row = 0; row < times.length; row++) {
    const isOnGrid = Math.abs((times[row] - startS) * fs - positionOf(row)) < EVEN_WITHIN;
    if (!isOnGrid || (row > 0 && positionOf(row) <= positionOf(row - 1))) return null;
  }
  const rows = indicesWhere(times.length, (row) => row === 0 || positionOf(row) > positionOf(row - 1) + 1);
  return { rows, positions: Float64Array.from(rows, positionOf) };
}

/** The only closure that holds on to the times, which are large. */
const positionsFrom =
  (times: Float64Array, startS: number, fs: number) =>
  (row: number): number =>
    (times[row] - startS) * fs;

export function timingOf(times: Float64Array, startS: number): Timing {
  const step = typicalStep(times) || 1;
  const longestStepS = longestStepFor(step);
  const meanFs = 1 / (meanStep(times, 0, longestStepS) || step);
  const steadyFs = 1 / (meanStep(times, 0.55 * step, 1.55 * step) || step);
  const gaps: Span[] = [];
  for (let i = 1; i < times.length; i++)
    if (times[i] - times[i - 1] > longestStepS) gaps.push({ start: times[i - 1], end: times[i] });
  for (const fs of [meanFs, steadyFs].flatMap((rate) => [Math.round(rate), Number(rate.toFixed(2)), rate])) {
    const runs = fs > 0 && fs < 1.5 * Math.max(meanFs, steadyFs) && runsAt(times, startS, fs);
    if (runs) return { ...evenTiming(runs, times.length, fs, startS), longestStepS, gaps };
  }
  const fs = meanFs >= 10 ? Math.round(meanFs) : meanFs;
  return {
    fs,
    startS,
    rows: times.length,
    isEven: false,
    positionOf: positionsFrom(times, startS, fs),
    longestStepS,
    gaps,
  };
}

/** Straight lines between the samples, and NaN across a gap. */
export function readEvenly(
  { rows, fs, isEven, positionOf, longestStepS }: Timing,
  valuesAt: (firstRow: number, count: number) => Float64Array,
  first: number,
  count: number,
): Float64Array {
  const rowAt = (at: number): number => firstWhere(rows, (row) => positionOf(row) >= at - 1e-6);
  const [firstRow, endRow] = [rowAt(first), rowAt(first + count)];
  if (isEven && endRow - firstRow === count) return valuesAt(firstRow, count);
  const result = new Float64Array(count).fill(Number.NaN);
  const from = Math.max(0, firstRow - 1);
  const values = valuesAt(from, Math.max(0, Math.min(rows, endRow + 1) - from));
  const positions = values.map((_, i) => positionOf(from + i));
  for (let i = 0, next = 0; i < count; i++) {
    const at = first + i;
    while (positions[next] < at - 1e-6) next++;
    const step = positions[next] - positions[next - 1];
    if (Math.abs(positions[next] - at) <= 1e-6) result[i] = values[next];
    else if (step <= longestStepS * fs + 1e-6)
      result[i] = values[next] + ((positions[next] - at) / step) * (values[next - 1] - values[next]);
  }
  return result;
}
