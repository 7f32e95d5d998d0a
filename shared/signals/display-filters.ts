import type { DisplayFilters } from '../contract/signals.ts';
import { butterworthHighPass, butterworthLowPass } from '../dsp/butterworth.ts';
import { filterZeroPhase } from '../dsp/filter.ts';
import { MAX_BRIDGED_S } from '../limits.ts';

export const NO_FILTERS: DisplayFilters = { baseline: false, mainsHz: null, muscle: false };
export const BASELINE_HZ = 0.5;
export const MUSCLE_HZ = 40;
const NOTCH_WIDTH_HZ = 2;
/** The slowest filter forgets all but a millionth in this time. With as much read on both sides, a piece has no edges. */
export const FILTER_CONTEXT_S = 7;

function notch(hz: number, fs: number): number[] {
  const gain = 1 / (1 + Math.tan((Math.PI * NOTCH_WIDTH_HZ) / fs));
  const middle = -2 * gain * Math.cos((2 * Math.PI * hz) / fs);
  return [gain, middle, gain, middle, 2 * gain - 1];
}

/** The filters that are on and that this sampling rate allows, by name. */
export function filtersAt(
  { baseline, mainsHz, muscle }: DisplayFilters,
  fs: number,
): { name: string; sections(): Iterable<number> }[] {
  const wanted = [
    { hz: baseline && BASELINE_HZ, name: 'baseline', sections: () => butterworthHighPass(2, BASELINE_HZ, fs) },
    { hz: mainsHz, name: `${mainsHz} Hz`, sections: () => notch(mainsHz ?? 0, fs) },
    { hz: muscle && MUSCLE_HZ, name: 'muscle', sections: () => butterworthLowPass(2, MUSCLE_HZ, fs) },
  ];
  return wanted.filter(({ hz }) => hz && hz < fs / 2);
}

/** Stretches between gaps. A dropout of up to `bridged` samples is filled with a line, and ends none. */
function bridgedRuns(x: Float64Array, bridged: number): [from: number, to: number][] {
  const runs: [number, number][] = [];
  for (let i = 0; i < x.length; i++) {
    if (!Number.isFinite(x[i])) continue;
    const run = runs[runs.length - 1];
    if (!run || i - run[1] > bridged) {
      runs.push([i, i + 1]);
      continue;
    }
    const last = run[1] - 1;
    for (let k = last + 1; k < i; k++) x[k] = x[last] + ((x[i] - x[last]) * (k - last)) / (i - last);
    run[1] = i + 1;
  }
  return runs;
}

/** Mirrored at its ends. Turned over, as is usual, a run that ends on an R peak would get a step in its baseline. */
function mirrored(run: Float64Array, padding: number): Float64Array {
  const padded = new Float64Array(run.length + 2 * padding);
  padded.set(run, padding);
  for (let k = 1; k <= padding; k++) {
    padded[padding - k] = run[k];
    padded[padding + run.length - 1 + k] = run[run.length - 1 - k];
  }
  return padded;
}

/** Forwards and backwards, so that no wave moves in time. Missing samples stay missing. */
export function displayFiltered(samples: Float64Array, fs: number, filters: DisplayFilters): Float64Array {
  const sos = Float64Array.from(filtersAt(filters, fs).flatMap(({ sections }) => [...sections()]));
  if (sos.length === 0) return samples;
  const result = samples.slice();
  for (const [from, to] of bridgedRuns(result, MAX_BRIDGED_S * fs)) {
    const padding = Math.min(to - from - 1, Math.ceil(FILTER_CONTEXT_S * fs));
    const filtered = filterZeroPhase(sos, mirrored(result.subarray(from, to), padding), 0);
    result.set(filtered.subarray(padding, padding + to - from), from);
  }
  for (let i = 0; i < samples.length; i++) if (!Number.isFinite(samples[i])) result[i] = Number.NaN;
  return result;
}
