import { median } from '../../../shared/dsp/statistics.ts';

const MOST_SAMPLED = 20_000;

/** The values at evenly spaced indices from `from` up to `to`: enough of them for a median. */
export function sampled(from: number, to: number, valueAt: (index: number) => number): Float64Array {
  const stride = Math.max(1, Math.ceil((to - from) / MOST_SAMPLED));
  // An even stride would always meet packets at the same place.
  const step = stride === 1 ? 1 : stride + Math.SQRT1_2;
  return Float64Array.from({ length: Math.max(0, Math.ceil((to - from) / step)) }, (_, i) =>
    valueAt(from + Math.floor(i * step)),
  );
}

export const quantileOf = (values: Float64Array, share: number): number =>
  values.sort()[Math.floor(share * values.length)] ?? Number.NaN;

export function typicalStep(times: Float64Array): number {
  const steps = sampled(1, times.length, (i) => Math.abs(times[i] - times[i - 1])).filter((step) => step > 0);
  return steps.length > 0 ? median(steps) : 0;
}

export function meanStep(times: Float64Array, from: number, to: number): number {
  let [total, count] = [0, 0];
  for (let i = 1; i < times.length; i++) {
    const step = times[i] - times[i - 1];
    if (step < from || step > to) continue;
    total += step;
    count++;
  }
  return total / count;
}

/** How often a value is above, at and below the last one before it. */
export function countSteps(values: Float64Array): { rises: number; repeats: number; falls: number } {
  let [rises, repeats, falls, last] = [0, 0, 0, Number.NaN];
  for (let i = 0; i < values.length; i++) {
    if (values[i] > last) rises++;
    else if (values[i] === last) repeats++;
    else if (values[i] < last) falls++;
    if (!Number.isNaN(values[i])) last = values[i];
  }
  return { rises, repeats, falls };
}

/** The indices that pass, without the list of all of them that `filter` would need. */
export function indicesWhere(count: number, passes: (index: number) => boolean): Uint32Array {
  let found = 0;
  for (let i = 0; i < count; i++) if (passes(i)) found++;
  const indices = new Uint32Array(found);
  for (let i = 0, at = 0; at < found; i++) if (passes(i)) indices[at++] = i;
  return indices;
}
