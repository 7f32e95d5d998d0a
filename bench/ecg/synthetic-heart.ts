import type { Random } from '../../shared/dsp/random.ts';

/** Leads with their true beats, in seconds from the first sample. */
export interface Strip {
  fs: number;
  leads: Float64Array[];
  beats: number[];
  /** Left out: millivolts. */
  unit?: string;
}

export const RHYTHMS = ['sinus', 'fibrillation', 'bigeminy', 'ectopic', 'runs', 'paced', 'block', 'pauses'] as const;
export type Rhythm = (typeof RHYTHMS)[number];

export interface HeartOptions {
  fs: number;
  seconds: number;
  leadCount: number;
  bpm: number;
  rhythm: Rhythm;
}

/** A Gaussian bump with its own size in each lead. */
interface Wave {
  delayS: number;
  widthS: number;
  gains: number[];
}

export const between = (random: Random, low: number, high: number): number => low + (high - low) * random.uniform();

export function addWaves({ leads, fs }: Omit<Strip, 'beats'>, waves: Wave[], atS: number, scale: number): void {
  for (const { delayS, widthS, gains } of waves) {
    const centreS = atS + delayS;
    const last = Math.min(leads[0].length - 1, Math.floor((centreS + 4 * widthS) * fs));
    for (let i = Math.max(0, Math.ceil((centreS - 4 * widthS) * fs)); i <= last; i++) {
      const height = scale * Math.exp(-0.5 * ((i / fs - centreS) / widthS) ** 2);
      for (const [l, lead] of leads.entries()) lead[i] += gains[l] * height;
    }
  }
}

function waveMaker(random: Random, leadCount: number): (delayS: number, widthS: number, size: number) => Wave {
  const axis = Array.from({ length: leadCount }, () => Math.sign(random.normal()) * between(random, 0.3, 1.3));
  return (delayS, widthS, size) => ({
    delayS,
    widthS,
    gains: axis.map((gain) => size * (gain + 0.2 * random.normal())),
  });
}

function ventricularWaves(random: Random, leadCount: number, wide: boolean, intervalS: number): Wave[] {
  const wave = waveMaker(random, leadCount);
  const widthS = wide ? between(random, 0.017, 0.036) : between(random, 0.007, 0.015);
  const size = wide ? between(random, 0.6, 3) : 1;
  const pace = Math.sqrt(Math.min(1.2, intervalS));
  const tWave = wide ? -between(random, 0.2, 0.5) : between(random, -0.3, 0.9);
  return [
    wave(-2.4 * widthS, widthS, -size * between(random, 0, 0.25)),
    wave(0, widthS, size),
    wave(2.4 * widthS, widthS, -size * between(random, 0, 0.7)),
    wave(between(random, 0.23, 0.35) * pace, between(random, 0.035, 0.07) * pace, size * tWave),
  ];
}

/** Sums of Gaussian P, QRS and T waves, in millivolts and free of noise. */
export function syntheticHeart(random: Random, { fs, seconds, leadCount, bpm, rhythm }: HeartOptions): Strip {
  const leads = Array.from({ length: leadCount }, () => new Float64Array(Math.round(seconds * fs)));
  const strip: Strip = { fs, leads, beats: [] };
  const intervalS = 60 / bpm;
  const usual = ventricularWaves(random, leadCount, rhythm === 'paced' || random.uniform() < 0.15, intervalS);
  const ectopics = [0, 1].map(() => ventricularWaves(random, leadCount, true, intervalS));
  const wave = waveMaker(random, leadCount);
  const pWave = wave(-between(random, 0.12, 0.22) * Math.min(1, intervalS / 0.6), 0.022, between(random, 0.03, 0.22));
  if (rhythm === 'paced') usual.push(wave(-0.06, 0.002, between(random, 0, 3)));
  else if (rhythm !== 'fibrillation') usual.push(pWave);
  const [breathing, sway] = [between(random, 0, 0.2), rhythm === 'paced' ? 0 : between(random, 0, 0.07) ** 1.2];
  const beat = (waves: Wave[], atS: number): void => {
    addWaves(strip, waves, atS, 1 + breathing * Math.sin(1.5 * atS));
    if (atS >= 0 && atS < seconds) strip.beats.push(atS);
  };
  for (let atS = -random.uniform() * intervalS; atS < seconds + 1; ) {
    beat(usual, atS);
    let nextS = intervalS * (1 + sway * (Math.sin(1.5 * atS) + 0.5 * random.normal()));
    if (rhythm === 'fibrillation') nextS = Math.max(0.28, intervalS * Math.exp(0.25 * random.normal()));
    if (rhythm === 'bigeminy' || (rhythm === 'ectopic' && random.uniform() < 0.15)) {
      beat(
        ectopics[rhythm === 'bigeminy' ? 0 : random.integer(2)],
        atS + Math.max(0.3, nextS * between(random, 0.55, 0.7)),
      );
      nextS *= 2;
    }
    if (rhythm === 'runs' && random.uniform() < 0.2) {
      const runIntervalS = between(random, 0.28, 0.55);
      for (let k = 1 + random.integer(12); k >= 0; k--) {
        atS += runIntervalS * between(random, 0.96, 1.04);
        beat(ectopics[0], atS);
      }
    }
    if (rhythm === 'block') addWaves(strip, [pWave], atS + nextS / 2, 1);
    if (rhythm === 'pauses' && random.uniform() < 0.2) nextS += between(random, 0.5, 4);
    atS += nextS;
  }
  return strip;
}
