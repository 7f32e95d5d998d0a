import { correlation, median, quantile } from '../dsp/statistics.ts';

/** What a channel's values are like, whatever it is called. `numbers` are a monitor's, held or sampled slowly. */
export type Nature = 'flat' | 'counter' | 'numbers' | 'wave';

/** Some stretches of one channel, spread over its length. */
export interface Excerpts {
  fs: number;
  stretches: Float64Array[];
}

/** In Hz. A channel that is sampled more slowly holds a monitor's numbers. */
export const SLOWEST_WAVE_HZ = 5;
const SHORTEST_HOLD_S = 0.2;
/** A counter rises in nearly all of its steps, and falls only where it wraps. */
const RISING_SHARE = 0.85;
const HEART_BPM = { least: 15, most: 350 };
/** A rate that is drawn from beat to beat crosses its median about once in two beats, and a wave twice a beat. */
const WAVE_CROSSINGS_PER_S = 1.2;
const SMOOTH = 0.7;

/** Monitors and oximeters write 0, a negative number or a byte of all ones while they have no reading. */
export const isReading = (bpm: number): boolean => bpm > 0 && bpm <= HEART_BPM.most && Math.abs(bpm - 255) > 1e-6;

interface Step {
  at: number;
  size: number;
}

function stepsOf(values: Float64Array): Step[] {
  const steps: Step[] = [];
  for (let at = 1; at < values.length; at++) {
    const size = values[at] - values[at - 1];
    if (Math.abs(size) > 1e-12 * Math.abs(values[at])) steps.push({ at, size });
  }
  return steps;
}

function counts(steps: Step[]): boolean {
  const rises = steps.filter(({ size }) => size > 0).map(({ size }) => size);
  if (rises.length < Math.max(3, RISING_SHARE * steps.length)) return false;
  const usual = median(rises);
  return (
    rises.length === steps.length ||
    rises.filter((size) => Math.abs(size / usual - 1) < 0.1).length > RISING_SHARE * rises.length
  );
}

/** Resampling may spread one change over two samples. */
const isHeld = (steps: Step[], fs: number): boolean =>
  steps.slice(1).every(({ at, size }, i) => {
    const before = steps[i];
    return (
      at - before.at > SHORTEST_HOLD_S * fs ||
      (at - before.at === 1 && size * before.size > 0 && steps[i - 1]?.at !== at - 2)
    );
  });

export function natureOf({ fs, stretches }: Excerpts): Nature {
  const steps = stretches.map(stepsOf);
  if (steps.every(({ length }) => length === 0)) return fs < SLOWEST_WAVE_HZ ? 'numbers' : 'flat';
  if (counts(steps.flat())) return 'counter';
  return fs < SLOWEST_WAVE_HZ || steps.every((one) => isHeld(one, fs)) ? 'numbers' : 'wave';
}

function swings(values: Float64Array, fs: number): boolean {
  const [low, high] = [quantile(values, 0.4), quantile(values, 0.6)];
  let crossings = 0;
  let side = 0;
  for (const value of values) {
    const now = value > high ? 1 : value < low ? -1 : side;
    if (now !== side) crossings++;
    side = now;
  }
  return (
    crossings > (WAVE_CROSSINGS_PER_S * values.length) / fs &&
    correlation(values.subarray(1), values.subarray(0, -1)) > SMOOTH
  );
}

/** The values may be heart rates. Devices also write a rate beside every sample of a wave, so `wave` alone does not say no. */
export function mayBeRates(excerpts: Excerpts): boolean {
  const stretches = excerpts.stretches.map((values) => values.filter(Number.isFinite));
  const readings = stretches.flatMap((values) => [...values.filter(isReading)]);
  if (readings.length === 0 || median(readings) < HEART_BPM.least) return false;
  if (natureOf(excerpts) !== 'wave') return true;
  const waves = stretches.filter(
    (values) => values.length > 2 && (swings(values, excerpts.fs) || median(values) > HEART_BPM.most),
  );
  return waves.length <= stretches.length / 2;
}
