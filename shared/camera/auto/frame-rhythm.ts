import { powerSpectra } from '../../dsp/batch.ts';
import { nextPowerOfTwo } from '../../dsp/fft.ts';
import { median } from '../../dsp/statistics.ts';
import type { CameraWindow } from '../../window.ts';
import type { Block } from './blocks.ts';
import { groupSize } from './changes.ts';
import { workingFs } from './context.ts';
import { markersOf } from './frame-markers.ts';

// Key frames, B-frame patterns, rate control and exposure steps repeat after a whole number of frames, and they are
// abrupt. A pulse may be as steady, but it is smooth.

export interface FrameRhythm {
  /** In samples at the working rate. */
  period: number;
  /** For each sample, its place in the cycle. */
  phases: Int32Array;
}

/** A pulse has little above this frequency, and an abrupt artefact's changes have as much there as anywhere. */
const abruptHz = (fs: number): number => Math.min(7, fs / 3);

const FEWEST_KEY_FRAMES = 3;
const FEWEST_CYCLES = 4.5;
const LONGEST_PERIOD_S = 4;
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
    means[phases[t]] += signal[t];
    counts[phases[t]]++;
  }
  for (let phase = 0; phase < period; phase++) means[phase] /= counts[phase] || 1;
  return { means, counts };
}

export function unfolded(signal: Float64Array, { phases }: FrameRhythm, cycle: Float64Array): Float64Array {
  return signal.map((value, t) => value - cycle[phases[t]]);
}

function everyNth(period: number, count: number): FrameRhythm {
  const phases = new Int32Array(count);
  for (let t = 0; t < count; t++) phases[t] = t % period;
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

/** The period whose abrupt harmonics stand out most in any marker; null if none does. */
function abruptPeriod(markers: Float64Array[], fs: number, longest: number): number | null {
  const fftLength = nextPowerOfTwo(4 * (markers[0]?.length ?? 1));
  const lowest = abruptHz(fs) / fs;
  let best: { period: number | null; score: number } = { period: null, score: SIGNIFICANT };
  for (const { power } of powerSpectra(markers, fs, { fftLength })) {
    const heights = heightsOf(power, Math.floor(lowest * fftLength));
    for (let period = 3; period <= longest; period++) {
      const first = Math.ceil(lowest * period);
      const lines = (period >> 1) - first + 1;
      let total = 0;
      for (let order = first; order < first + lines; order++)
        total += Math.min(TALLEST.noise + TALLEST.shared / lines, heights[Math.round((order * fftLength) / period)]);
      // The mean of exponential heights, as a normal deviate (Wilson and Hilferty 1931).
      const score = (Math.cbrt(total / lines) - 1 + 1 / (9 * lines)) * Math.sqrt(9 * lines);
      if (score > best.score) best = { period, score };
    }
  }
  return best.period;
}

function keyFrameRhythm(window: CameraWindow, count: number): FrameRhythm | null {
  const keys = (window.keyFramesS ?? []).map((timeS) =>
    Math.floor(Math.round((timeS - window.firstSampleS) * window.fs) / groupSize(window.fs)),
  );
  if (keys.length < FEWEST_KEY_FRAMES) return null;
  const period = Math.round(median(keys.slice(1).map((key, i) => key - keys[i])));
  if (period < 2) return null;
  const phases = new Int32Array(count);
  for (let t = 0, last = 0; t < count; t++) {
    while (keys[last + 1] <= t) last++;
    phases[t] = (((t - keys[last]) % period) + period) % period;
  }
  return { period, phases };
}

/** The container's key frames, and whatever else repeats with the frame count. */
export function frameRhythms(window: CameraWindow, blocks: Block[]): FrameRhythm[] {
  const count = Math.floor(window.sampleCount / groupSize(window.fs));
  const longest = Math.min(count / FEWEST_CYCLES, LONGEST_PERIOD_S * workingFs(window));
  let markers = markersOf(window, blocks);
  const rhythms: FrameRhythm[] = [];
  const add = (rhythm: FrameRhythm): void => {
    rhythms.push(rhythm);
    markers = markers.map((marker) => unfolded(marker, rhythm, folded(marker, rhythm).means));
  };
  const listed = keyFrameRhythm(window, count);
  if (listed) add(listed);
  while (rhythms.length < MOST_RHYTHMS) {
    const period = abruptPeriod(markers, workingFs(window), longest);
    if (period === null) break;
    add(everyNth(period, count));
  }
  // A period that divides another is removed with it.
  return rhythms.filter(
    (one) => one === listed || !rhythms.some(({ period }) => period > one.period && period % one.period === 0),
  );
}
