import type { Samples } from '../contract/signals.ts';

/**
 * The lowest and the highest sample between each two edges, in the order in which they came, so that no spike is lost.
 * Both are NaN where there is no valid sample.
 */
export function extremesBetween(samples: ArrayLike<number>, edges: number[]): Float32Array {
  const pairs = new Float32Array(2 * (edges.length - 1)).fill(Number.NaN);
  for (let bin = 0; bin + 1 < edges.length; bin++) {
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    let endsHigh = true;
    for (let i = edges[bin]; i < edges[bin + 1]; i++) {
      const value = samples[i];
      if (value < low) {
        low = value;
        endsHigh = false;
      }
      if (value > high) {
        high = value;
        endsHigh = true;
      }
    }
    if (low > high) continue;
    pairs[2 * bin] = endsHigh ? low : high;
    pairs[2 * bin + 1] = endsHigh ? high : low;
  }
  return pairs;
}

/** Lays pairs of extremes out in time, a quarter and three quarters into their bins. */
export function envelopeAt(startS: number, binS: number, pairs: Float32Array): Samples {
  return { startS: startS + binS / 4, fs: 2 / binS, samples: pairs };
}

/** The samples themselves where they are no more than their envelope would be. */
export function reduced({ startS, fs, samples }: Samples, bins: number): Samples {
  if (samples.length <= 2 * bins) return { startS, fs, samples };
  const edges = Array.from({ length: bins + 1 }, (_, bin) => Math.ceil((bin * samples.length) / bins));
  return envelopeAt(startS, samples.length / fs / bins, extremesBetween(samples, edges));
}
