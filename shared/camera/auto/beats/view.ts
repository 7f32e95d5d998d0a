import { allFinite, mean, standardDeviation } from '../../../dsp/statistics.ts';
import type { Rows } from '../../../kernels/kernels.ts';
import { inBand } from '../changes.ts';

// A wave without pulses means something only while the same skin is in view, and while nothing is left in it but noise.

/** The logarithm of each colour's mean level. */
export type Look = number[];

/** Light may change by this much, in log brightness and log colour ratio, and still fall on the same skin. */
const SAME_LOOK = { brightness: 0.06, colour: 0.02 };
/** A wave is silent below this share of the pulse's strength, or below the second if it is no more than white noise. */
const SILENT = { share: 0.12, noisyShare: 0.55, overWhite: 1.5 };
/** So many frames in a row that bend by less than this share of the usual. */
const FROZEN = { frames: 15, share: 0.02 };
const BAND_HZ: [number, number] = [0.7, 4];

export function lookOf(levels: Rows, from?: number, to?: number): Look {
  // The offset keeps a dead colour's noise out of the ratios.
  const offset = 0.02 * Math.max(...levels.map((row) => Math.abs(row[0]) || 0));
  return levels.filter(allFinite).map((row) => Math.log(Math.abs(mean(row.subarray(from, to))) + offset));
}

export function looksAlike(a: Look, b: Look): boolean {
  const shifts = a.map((level, c) => level - b[c]);
  return Math.abs(mean(shifts)) < SAME_LOOK.brightness && Math.max(...shifts) - Math.min(...shifts) < SAME_LOOK.colour;
}

/** A live sensor's noise bends the levels at most frames. A tracker that has lost the face holds or interpolates them. */
export function freezes(levels: Rows, from: number, to: number): boolean {
  const bends = levels.map((row) => row.map((value, t) => Math.abs(row[t - 1] - 2 * value + row[t + 1]) || 0));
  const least = bends.map((row, c) => Math.max(FROZEN.share * mean(row), 1e-6 * Math.abs(levels[c][0])));
  for (let t = from, frames = 0; t < to; t++) {
    frames = bends.some((row, c) => row[t] > least[c]) ? 0 : frames + 1;
    if (frames >= FROZEN.frames) return true;
  }
  return false;
}

/** Root mean squares in the pulse's band. */
export interface Strength {
  whole: number;
  /** What white noise of the size of the fastest changes would give. */
  white: number;
}

/** Gives the strength of the changes between two samples. */
export function strengthsOf(changes: Float64Array, fs: number): (from: number, to: number) => Strength {
  const [band] = inBand([changes], fs, BAND_HZ);
  const bends = changes.map((value, t) => value - (changes[t - 1] ?? value));
  const bandShare = Math.min(1, (BAND_HZ[1] - BAND_HZ[0]) / (fs / 2));
  return (from, to) => ({
    whole: standardDeviation(band.subarray(from, to)),
    white: standardDeviation(bends.subarray(from, to)) * Math.sqrt(bandShare / 6),
  });
}

export function isSilent({ whole, white }: Strength, pulseStrength: number): boolean {
  return (
    whole < SILENT.share * pulseStrength ||
    (whole < SILENT.noisyShare * pulseStrength && whole < SILENT.overWhite * white)
  );
}
