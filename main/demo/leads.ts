import type { Random } from '../../shared/dsp/random.ts';
import { breathing, DEMO_DURATION_S, during, isDropped, RESTLESS } from './story.ts';

const FS = 250;
const LEADS = 7;
const MAINS_HZ = 50;

/** P, Q, R, S and T: time from the R peak, width, and height in mV along two axes of the heart. */
const WAVES = [
  { atS: -0.17, widthS: 0.025, mv: [0.12, 0.05] },
  { atS: -0.028, widthS: 0.009, mv: [-0.12, 0.1] },
  { atS: 0, widthS: 0.011, mv: [1.1, 0.3] },
  { atS: 0.03, widthS: 0.01, mv: [-0.22, -0.6] },
  { atS: 0.26, widthS: 0.05, mv: [0.28, 0.16] },
];

function heartAxis(beats: number[], axis: number, timeS: number): number {
  let sum = 0;
  for (const beatS of beats) {
    if (Math.abs(timeS - beatS) > 0.5 || isDropped(beatS)) continue;
    for (const { atS, widthS, mv } of WAVES) sum += mv[axis] * Math.exp(-(((timeS - beatS - atS) / widthS) ** 2) / 2);
  }
  return sum;
}

/** Noise of unit variance that forgets its past in about `memoryS`. */
function drift(memoryS: number, random: Random): () => number {
  const kept = Math.exp(-1 / (FS * memoryS));
  let value = 0;
  return () => {
    value = kept * value + Math.sqrt(1 - kept ** 2) * random.normal();
    return value;
  };
}

/** A table of seven capacitive leads, each its own mixture of heart and disturbances, and a clean reference. */
export function leadTable(beats: number[], random: Random): string {
  const disturbances = [drift(1.5, random), drift(0.08, random), drift(0.004, random)];
  const mixtures = Array.from({ length: LEADS }, () =>
    [0.35, 0.3, 0.4, 0.25, 0.12, 0.1, 0.3].map((mv) => mv * random.normal()),
  );
  const names = mixtures.map((_, lead) => `cECG${lead + 1} [mV]`);
  const rows = [['time [s]', ...names, 'Reference ECG [mV]'].join()];
  for (let sample = 0; sample < DEMO_DURATION_S * FS; sample++) {
    const timeS = sample / FS;
    const shaking = during(RESTLESS, timeS, 1);
    const heart = [0, 1].map((axis) => heartAxis(beats, axis, timeS));
    const noise = disturbances.map((next) => (1 + 5 * shaking) * next());
    const sources = [...heart, ...noise, Math.sin(2 * Math.PI * MAINS_HZ * timeS), breathing(timeS)];
    const leads = mixtures.map((weights) =>
      weights.reduce((sum, weight, i) => sum + weight * sources[i], (0.03 + 0.6 * shaking) * random.normal()),
    );
    rows.push([timeS, ...leads, heart[0] + 0.01 * random.normal()].map((value) => value.toFixed(3)).join());
  }
  return `${rows.join('\n')}\n`;
}
