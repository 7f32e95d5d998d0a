import type { Span } from '../contract/time.ts';
import type { BandPowers, BeatInterval, Density } from '../contract/variability.ts';
import { detrend } from '../dsp/detrend.ts';
import { powerSpectrum } from '../dsp/spectrum.ts';
import { cubicSpline } from '../dsp/spline.ts';
import { dot, sum } from '../dsp/statistics.ts';
import { hann } from '../dsp/taper.ts';
import { lengthOf, merged } from './spans.ts';
import { isNormal } from './variability.ts';

/** The Task Force's bands (1996), and the seconds that it asks for to measure each. */
export const BANDS = {
  lf: { fromHz: 0.04, toHz: 0.15, leastS: 120 },
  hf: { fromHz: 0.15, toHz: 0.4, leastS: 60 },
};
const SEGMENT_S = 300;
const GRID_HZ = 4;
const FFT_LENGTH = 2048;
const BIN_HZ = GRID_HZ / FFT_LENGTH;
const HIGHEST_HZ = 0.5;
/** The two or three intervals that an ectopic beat costs are bridged, in a small part of a segment. */
const BRIDGED = { longestS: 4, share: 0.15 };

/** Normal intervals with no hole between them that is too long to bridge. */
function runsOf(intervals: BeatInterval[]): BeatInterval[][] {
  const runs: BeatInterval[][] = [];
  let lastS = Number.NEGATIVE_INFINITY;
  for (const interval of intervals.filter(isNormal)) {
    if (interval.timeS - interval.ms / 1000 - lastS > BRIDGED.longestS) runs.push([]);
    runs[runs.length - 1].push(interval);
    lastS = interval.timeS;
  }
  return runs;
}

/** A spline would swing wide in a hole, so the beats that are missing there are put on a straight line. */
function knotsOf(run: BeatInterval[]): [timesS: number[], valuesMs: number[]] {
  const [timesS, valuesMs] = [[run[0].timeS], [run[0].ms]];
  for (let i = 1; i < run.length; i++) {
    const from = run[i - 1];
    const to = run[i];
    const beats = Math.max(1, Math.round((2000 * (to.timeS - from.timeS)) / (from.ms + to.ms)));
    for (let k = 1; k <= beats; k++) {
      timesS.push(from.timeS + (k / beats) * (to.timeS - from.timeS));
      valuesMs.push(from.ms + (k / beats) * (to.ms - from.ms));
    }
  }
  return [timesS, valuesMs];
}

interface Segment extends Span {
  ms: Float64Array;
}

/** Spread evenly over the run, so that none of it is dropped. Neighbours share at least half. */
function segmentsOf(run: BeatInterval[]): Segment[] {
  const startS = run[0].timeS;
  const runS = run[run.length - 1].timeS - startS;
  if (runS < BANDS.hf.leastS) return [];
  const grid = new Float64Array(Math.floor(runS * GRID_HZ) + 1).map((_, i) => startS + i / GRID_HZ);
  const evenMs = cubicSpline(...knotsOf(run), grid);
  const length = Math.min(grid.length, SEGMENT_S * GRID_HZ);
  const steps = Math.ceil((grid.length - length) / (length / 2));
  let next = 0;
  return Array.from({ length: steps + 1 }, (_, i) => Math.floor((i * (grid.length - length)) / (steps || 1)))
    .map((first) => ({ start: grid[first], end: grid[first + length - 1], ms: evenMs.subarray(first, first + length) }))
    .filter((segment) => {
      while (run[next].timeS <= segment.start) next++;
      let measuredMs = 0;
      for (let i = next; run[i]?.timeS <= segment.end; i++) measuredMs += run[i].ms;
      return measuredMs / 1000 >= (1 - BRIDGED.share) * lengthOf(segment);
    });
}

/** Welch's mean of one-sided periodograms, each weighed by its length. */
function densityOf(segments: Segment[]): number[] {
  const samples = sum(segments.map(({ ms }) => ms.length));
  const density = new Array<number>(HIGHEST_HZ / BIN_HZ + 1).fill(0);
  const usualTaper = hann(SEGMENT_S * GRID_HZ);
  for (const { ms } of segments) {
    const taper = ms.length === usualTaper.length ? usualTaper : hann(ms.length);
    const { power } = powerSpectrum(detrend(ms), GRID_HZ, { fftLength: FFT_LENGTH, taper });
    const weight = ms.length / samples / (GRID_HZ * dot(taper, taper));
    for (let k = 0; k < density.length; k++) density[k] += (k === 0 ? 1 : 2) * weight * power[k];
  }
  return density;
}

/** Null where no stretch is long and whole enough even for the high band. */
export function intervalSpectrum(intervals: BeatInterval[]): { bands: BandPowers; density: Density } | null {
  const usable = runsOf(intervals).flatMap(segmentsOf);
  if (usable.length === 0) return null;
  const long = usable.filter((segment) => lengthOf(segment) >= BANDS.lf.leastS);
  const segments = long.length > 0 ? long : usable;
  const ms2PerHz = densityOf(segments);
  const [lfMs2, hfMs2] = [BANDS.lf, BANDS.hf].map(
    ({ fromHz, toHz }) => BIN_HZ * sum(ms2PerHz.slice(Math.ceil(fromHz / BIN_HZ), Math.ceil(toHz / BIN_HZ))),
  );
  return {
    bands: {
      lfMs2: long.length > 0 ? lfMs2 : null,
      hfMs2,
      lfHfRatio: long.length > 0 && hfMs2 > 0 ? lfMs2 / hfMs2 : null,
      seconds: sum(merged(segments).map(lengthOf)),
    },
    density: { binHz: BIN_HZ, ms2PerHz },
  };
}
