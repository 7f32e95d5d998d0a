import type { Random } from '../../shared/dsp/random.ts';
import { addWaves, between, type Strip } from './synthetic-heart.ts';

/** Even on a logarithmic scale. */
export const spreadOver = (random: Random, low: number, high: number): number =>
  Math.exp(between(random, Math.log(low), Math.log(high)));

export function whiteNoise(random: Random, length: number): Float64Array {
  return new Float64Array(length).map(() => random.normal());
}

/** A sum of first-order low-passes two octaves apart, which falls by 3 dB an octave. */
export function pinkNoise(random: Random, length: number): Float64Array {
  const poles = [0, 0.75, 0.9375, 0.984, 0.996];
  const states = poles.map(() => random.normal());
  return new Float64Array(length).map(() => {
    for (const [k, pole] of poles.entries())
      states[k] = pole * states[k] + Math.sqrt(1 - pole * pole) * random.normal();
    return states.reduce((a, b) => a + b) / Math.sqrt(poles.length);
  });
}

export function addSource({ leads }: Pick<Strip, 'leads'>, source: Float64Array, gains: number[]): void {
  for (const [l, lead] of leads.entries()) {
    if (gains[l] !== 0) for (let i = 0; i < lead.length; i++) lead[i] += gains[l] * source[i];
  }
}

export function addOwnNoise({ leads }: Strip, noiseOf: () => Float64Array, sizeOf: () => number): void {
  for (const lead of leads) {
    const [noise, size] = [noiseOf(), sizeOf()];
    for (let i = 0; i < lead.length; i++) lead[i] += size * noise[i];
  }
}

/** A machine's beat: identical taps at a fixed interval, with no T wave. */
export function addTaps(strip: Omit<Strip, 'beats'>, random: Random, intervalS: number, gains: number[]): void {
  const widthS = spreadOver(random, 0.004, 0.035);
  const rebound = random.integer(2) * between(random, -1, 0);
  const waves = [
    { delayS: 0, widthS, gains },
    { delayS: 2.2 * widthS, widthS, gains: gains.map((gain) => rebound * gain) },
  ];
  for (let atS = random.uniform() * intervalS; atS < strip.leads[0].length / strip.fs; atS += intervalS) {
    addWaves(strip, waves, atS, 1);
  }
}
