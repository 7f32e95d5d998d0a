import { powerSpectra } from '../../dsp/batch.ts';
import { nextPowerOfTwo } from '../../dsp/fft.ts';
import { argMax, median, sum, variance } from '../../dsp/statistics.ts';
import type { Rows } from '../../kernels/kernels.ts';
import type { CameraWindow } from '../../window.ts';
import type { Block } from './blocks.ts';
import { groupSize } from './changes.ts';
import { timeOf, workingFs } from './context.ts';
import { markersOf } from './frame-markers.ts';

// Key frames, B-frame patterns, rate control and exposure steps repeat after a whole number of frames, and they are
// abrupt. A pulse may be as steady, but it is smooth.

export interface FrameRhythm {
  /** In samples at the working rate. */
  period: number;
  /** For each sample, its place in the cycle; -1 where a lost track is ridden out, and no frame shows. */
  phases: Int32Array;
}

/** A pulse has little above this frequency, and an abrupt artefact's changes have as much there as anywhere. */
const abruptHz = (fs: number): number => Math.min(7, fs / 3);

const FEWEST_KEY_FRAMES = 3;
const FEWEST_CYCLES = 4.5;
const LONGEST_PERIOD_S = 4;
const LONGEST_B_PATTERN = 16;
const MOST_RHYTHMS = 3;
const FLOOR_BANDS = 3;
/** A line counts for no more than its share of this, over what noise reaches: a few tall lines are no comb. */
const TALLEST = { shared: 30, noise: 3 };
/** In standard deviations. Hundreds of periods and markers are tried. */
const SIGNIFICANT = 5;

/** The mean at each place in the cycle, and how many samples it is taken over. */
export function folded(
  signal: Float64Array,
  { period, phases }: FrameRhythm,
): { means: Float64Array; counts: Float64Array } {
  const [means, counts] = [new Float64Array(period), new Float64Array(period)];
  for (let t = 0; t < signal.length; t++) {
    if (phases[t] < 0) continue;
    means[phases[t]] += signal[t];
    counts[phases[t]]++;
  }
  for (let phase = 0; phase < period; phase++) means[phase] /= counts[phase] || 1;
  return { means, counts };
}

export function unfolded(signal: Float64Array, { phases }: FrameRhythm, cycle: Float64Array): Float64Array {
  return signal.map((value, t) => (phases[t] < 0 ? value : value - cycle[phases[t]]));
}

/** A cycle that starts anew at each of `starts`. */
function cycleOf(period: number, count: number, starts: number[] = [0]): FrameRhythm {
  const phases = new Int32Array(count);
  for (let t = 0, last = 0; t < count; t++) {
    while (starts[last + 1] <= t) last++;
    phases[t] = (((t - starts[last]) % period) + period) % period;
  }
  return { period, phases };
}

/** Power over its floor, from bin `first` up. */
function heightsOf(power: Float64Array, first: number): Float64Array {
  const width = Math.ceil((power.length - first) / FLOOR_BANDS);
  const floors = Array.from(
    { length: FLOOR_BANDS },
    (_, band) => median(power.subarray(first + band * width, first + (band + 1) * width)) / Math.LN2,
  );
  return power.map((value, k) => (k < first ? 0 : value / floors[Math.floor((k - first) / width)] || 0));
}

/** The mean height of every `stride`th harmonic from the `first`, as a normal deviate (Wilson and Hilferty 1931). */
function combScore(heights: Float64Array, period: number, first: number, stride: number): number {
  const lines = Math.floor(((period >> 1) - first) / stride) + 1;
  const tallest = TALLEST.noise + TALLEST.shared / (lines * stride);
  let total = 0;
  for (let order = first; 2 * order <= period; order += stride)
    total += Math.min(tallest, heights[Math.round((2 * order * (heights.length - 1)) / period)]);
  return (Math.cbrt(total / lines) - 1 + 1 / (9 * lines)) * Math.sqrt(9 * lines) || 0;
}

/** The period whose abrupt harmonics stand out most in any marker; null if none does. */
function abruptPeriod(markers: Float64Array[], fs: number, longest: number): number | null {
  const fftLength = nextPowerOfTwo(4 * (markers[0]?.length ?? 1));
  const lowest = abruptHz(fs) / fs;
  let best: { period: number | null; score: number } = { period: null, score: SIGNIFICANT };
  for (const { power } of powerSpectra(markers, fs, { fftLength })) {
    const heights = heightsOf(power, Math.floor(lowest * fftLength));
    for (let period = 3; period <= longest; period++) {
      const first = Math.ceil(lowest * period);
      // Steps up and down in turn have only odd harmonics.
      const score = Math.max(combScore(heights, period, first, 1), combScore(heights, period, first | 1, 2));
      if (score > best.score) best = { period, score };
    }
  }
  return best.period;
}

/** Patterns whose common cycle is short enough are parts of one, which has lower harmonics than any of them. */
function commonCycle(rhythms: FrameRhythm[], count: number, longest: number): FrameRhythm[] {
  if (rhythms.length < 2) return [];
  for (let common = 1; common <= longest; common++) {
    if (rhythms.every(({ period }) => common % period === 0))
      return rhythms.some(({ period }) => period === common) ? [] : [cycleOf(common, count)];
  }
  return commonCycle(rhythms.slice(0, -1), count, longest);
}

/** The container's key frames, and whatever else repeats with the frame count. */
export function frameRhythms(window: CameraWindow, blocks: Block[]): FrameRhythm[] {
  const { keyFramesS = [], held = [], firstSampleS, fs, sampleCount } = window;
  const count = Math.floor(sampleCount / groupSize(fs));
  const longest = Math.min(count / FEWEST_CYCLES, LONGEST_PERIOD_S * workingFs(window));
  const keys = keyFramesS.map((timeS) => Math.floor(Math.round((timeS - firstSampleS) * fs) / groupSize(fs)));
  const keyPeriod =
    keys.length < FEWEST_KEY_FRAMES ? 0 : Math.round(median(keys.slice(1).map((key, i) => key - keys[i])));
  const listed = keyPeriod > 1 ? [cycleOf(keyPeriod, count, keys)] : [];
  const without = (markers: Rows, rhythm: FrameRhythm): Rows =>
    markers.map((marker) => unfolded(marker, rhythm, folded(marker, rhythm).means));
  let markers = listed.reduce(without, markersOf(window, blocks));
  const leftBy = (rhythm: FrameRhythm): number =>
    sum(without(markers, rhythm).map((left, i) => variance(left) / variance(markers[i]) || 0));
  const found: FrameRhythm[] = [];
  while (listed.length + found.length < MOST_RHYTHMS) {
    const period = abruptPeriod(markers, workingFs(window), longest);
    if (period === null) break;
    // This encoding's B-frames start anew at its key frames, and an earlier one's run through them.
    const shifts = keys.length > 0 && period <= LONGEST_B_PATTERN ? [...Array(period).keys()] : [];
    const cycles = [
      cycleOf(period, count),
      ...shifts.map((shift) => cycleOf(period, count, [shift - period, ...keys])),
    ];
    found.push(cycles[argMax(cycles.map((cycle) => -leftBy(cycle)))]);
    markers = without(markers, found[found.length - 1]);
  }
  const isHeld = (t: number): boolean =>
    held.some(({ start, end }) => start < timeOf(window, t) && timeOf(window, t) < end);
  // Shortest first, so that a long cycle is not asked whether a short one's line is a pulse.
  return [...listed, ...found, ...commonCycle(found, count, longest)]
    .map(({ period, phases }) => ({ period, phases: phases.map((phase, t) => (isHeld(t) ? -1 : phase)) }))
    .sort((a, b) => a.period - b.period);
}
