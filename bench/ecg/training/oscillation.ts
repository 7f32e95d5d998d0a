import type { Random } from '../../../shared/dsp/random.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import { between } from '../synthetic-heart.ts';

const CYCLE = 64;

/** Wanders between values drawn `spacing` samples apart, with a deviation of about one. */
export function wander(random: Random, length: number, spacing: number): Float64Array {
  const knots = Array.from({ length: Math.ceil(length / spacing) + 2 }, () => random.normal());
  const out = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const k = Math.floor(i / spacing);
    const share = i / spacing - k;
    out[i] = knots[k] + (knots[k + 1] - knots[k]) * share * share * (3 - 2 * share);
  }
  return out;
}

/** A wave with harmonics, whose rate and size wander by `unrest`: fibrillation, flutter, a tremor or a stride. */
export function oscillation(random: Random, length: number, hz: number, unrest: number, size: number): Float64Array {
  const harmonics = [1, 2, 3].map((k) => ({
    k,
    gain: k === 1 ? 1 : between(random, 0, 1 / k),
    phase: 7 * random.uniform(),
  }));
  const cycle = Array.from({ length: CYCLE + 1 }, (_, i) =>
    harmonics.reduce((total, { k, gain, phase }) => total + gain * Math.sin((2 * Math.PI * k * i) / CYCLE + phase), 0),
  );
  const [pace, swell] = [
    wander(random, length, LEAD_HZ / hz),
    wander(random, length, (between(random, 1.5, 6) * LEAD_HZ) / hz),
  ];
  let position = 0;
  return pace.map((change, i) => {
    position = (position + (CYCLE * hz * Math.max(0.2, 1 + unrest * change)) / LEAD_HZ) % CYCLE;
    const k = Math.floor(position);
    return 1.4 * size * (1 + 1.6 * unrest * swell[i]) * (cycle[k] + (position - k) * (cycle[k + 1] - cycle[k]));
  });
}
