import type { BeatInterval, TimeFigures } from '../contract/variability.ts';
import { dot, mean, standardDeviation } from '../dsp/statistics.ts';

const NN50_MS = 50;
/** Beat times lie on a grid of samples, on which exactly 50 ms must not count by a rounding error. */
const ROUNDING_MS = 1e-6;

export const isNormal = ({ leftOut }: BeatInterval): boolean => leftOut === null;

/** Each normal interval that shares a beat with a normal one before it. */
export function normalPairs(intervals: BeatInterval[]): { beforeMs: number; interval: BeatInterval }[] {
  const pairs = [];
  for (let i = 1; i < intervals.length; i++) {
    const before = intervals[i - 1];
    const interval = intervals[i];
    if (interval.isAdjacent && isNormal(interval) && isNormal(before)) pairs.push({ beforeMs: before.ms, interval });
  }
  return pairs;
}

/** The Task Force's time-domain figures (1996), and the Poincaré plot's. Null with fewer than `fewestPairs`. */
export function timeFigures(intervals: BeatInterval[], fewestPairs: number): TimeFigures | null {
  const pairs = normalPairs(intervals);
  if (pairs.length < fewestPairs) return null;
  const normalMs = intervals.filter(isNormal).map(({ ms }) => ms);
  const stepsMs = pairs.map(({ beforeMs, interval }) => interval.ms - beforeMs);
  const sumsMs = pairs.map(({ beforeMs, interval }) => interval.ms + beforeMs);
  return {
    meanNnMs: mean(normalMs),
    sdnnMs: standardDeviation(normalMs, 1),
    rmssdMs: Math.sqrt(dot(stepsMs, stepsMs) / pairs.length),
    pnn50: stepsMs.filter((ms) => Math.abs(ms) > NN50_MS + ROUNDING_MS).length / pairs.length,
    sd1Ms: standardDeviation(stepsMs, 1) / Math.SQRT2,
    sd2Ms: standardDeviation(sumsMs, 1) / Math.SQRT2,
    pairs: pairs.length,
  };
}
