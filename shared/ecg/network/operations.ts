import { kernels } from '../../kernels/registry.ts';
import type { Frames, Operations } from './graph.ts';
import type { Scratch } from './scratch.ts';

/** By layer. shared/kernels/layers.ts gives their order. */
export type Weights = Record<string, Float32Array>;

function pool(leads: Frames[], scratch: Scratch): Frames {
  const [{ width, values: first }] = leads;
  const pooled = scratch.take(2 * first.length);
  const share = 1 / leads.length;
  // Positive floats sort as their bits do, and integers need no branch, which here would be a coin toss.
  const most = new Int32Array(pooled.buffer, pooled.byteOffset, pooled.length);
  for (const { values } of leads) {
    const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
    for (let from = 0; from < values.length; from += width) {
      for (let i = from, to = 2 * from; i < from + width; i++, to++) {
        const rise = ((bits[i] & ~(bits[i] >> 31)) - most[to]) | 0;
        most[to] += rise & ~(rise >> 31);
        pooled[to + width] += share * values[i];
      }
    }
  }
  return { width: 2 * width, values: pooled };
}

/** Their results last until the scratch memory is next used. */
export function operationsWith(weights: Weights, scratch: Scratch): Operations {
  scratch.release();
  return {
    layer(name, { width, values }, { units, taps, dilation, rectifies }, onto) {
      const out = scratch.take(onto?.values ?? (values.length / width) * units);
      kernels.addLayer(values, weights[name], width, taps, dilation, Number(rectifies), out);
      return { width: units, values: out };
    },
    pool: (leads) => pool(leads, scratch),
  };
}
