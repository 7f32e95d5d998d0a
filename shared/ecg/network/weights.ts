import type { Weights } from './operations.ts';
import stored from './weights.json' with { type: 'json' };

/** Each weight is one signed byte times its layer's scale, in base 64. */
export type StoredWeights = Record<string, { scale: number; bytes: string }>;

export function unpackWeights(layers: StoredWeights): Weights {
  const unpack = ({ scale, bytes }: StoredWeights[string]): Float32Array => {
    const text = atob(bytes);
    return new Float32Array(text.length).map((_, i) => scale * ((text.charCodeAt(i) << 24) >> 24));
  };
  return Object.fromEntries(Object.entries(layers).map(([name, layer]) => [name, unpack(layer)]));
}

let shipped: Weights | undefined;

export function shippedWeights(): Weights {
  shipped ??= unpackWeights(stored);
  return shipped;
}
