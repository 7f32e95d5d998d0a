import type { Random } from '../../../shared/dsp/random.ts';
import { type Frames, runNetwork, SLOW_FRAMES } from '../../../shared/ecg/network/graph.ts';
import { LEAD_WIDTH } from '../../../shared/ecg/network/lead-frames.ts';
import type { Weights } from '../../../shared/ecg/network/operations.ts';
import { SHAPES_WIDTH } from '../../../shared/ecg/network/shape-frames.ts';
import type { StoredWeights } from '../../../shared/ecg/network/weights.ts';

export interface LayerSize {
  name: string;
  units: number;
  /** Without the bias. */
  inputs: number;
  /** It is added to another layer's output, and so starts small. */
  isResidual: boolean;
}

/** Found by running the network on nothing. */
export function layerSizes(): LayerSize[] {
  const sizes: LayerSize[] = [];
  const empty = (width: number, frames: number): Frames => ({ width, values: new Float32Array(frames * width) });
  runNetwork(
    {
      pool: ([{ width }]) => empty(2 * width, SLOW_FRAMES),
      layer(name, { width, values }, { units, taps }, onto) {
        sizes.push({ name, units, inputs: taps * width, isResidual: onto !== undefined });
        return empty(units, values.length / width);
      },
    },
    { leads: [empty(LEAD_WIDTH, 2 * SLOW_FRAMES)], shapes: empty(SHAPES_WIDTH, SLOW_FRAMES) },
  );
  return sizes;
}

export function zeroWeights(): Weights {
  return Object.fromEntries(
    layerSizes().map(({ name, units, inputs }) => [name, new Float32Array((inputs + 1) * units)]),
  );
}

export function startingWeights(random: Random): Weights {
  const weights = zeroWeights();
  for (const { name, units, inputs, isResidual } of layerSizes()) {
    const size = (isResidual ? 0.4 : 1.2) / Math.sqrt(inputs);
    for (let i = 0; i < inputs * units; i++) weights[name][i] = size * random.normal();
  }
  return weights;
}

export function packWeights(weights: Weights): StoredWeights {
  const pack = (values: Float32Array): StoredWeights[string] => {
    const scale = Number((values.reduce((most, x) => Math.max(most, Math.abs(x)), 0) / 126).toPrecision(4));
    return {
      scale,
      bytes: Buffer.from(Int8Array.from(values, (x) => Math.round(x / scale)).buffer).toString('base64'),
    };
  };
  return Object.fromEntries(Object.entries(weights).map(([name, values]) => [name, pack(values)]));
}
