// The synthetic pulse wave of thesis section 5.1.1.
import type { Random } from '../dsp/random.ts';
import { argMax, mean, zScore } from '../dsp/statistics.ts';

/** Eq. 83's a, μ and σ, each followed by its standard deviation from beat to beat. */
type LogNormal = [number, number, number, number, number, number];

export type Rhythm = 'regular' | 'irregular';

export interface PulseSubject {
  age: number;
  /** The length of the modelled beat, and the regular rhythm's mean interval. */
  beatS: number;
  /** Percussion, tidal, dicrotic and two pre-systolic waves. */
  waves: LogNormal[];
  /** Our stand-in for the MIT-BIH rhythm that the thesis gives this subject. */
  irregular: { intervalS: number; jitter: number; prematureShare: number };
}

/** Huotari's three subjects, from the thesis's Table 4. */
export const PULSE_SUBJECTS: PulseSubject[] = [
  {
    age: 24,
    beatS: 1,
    waves: [
      [0.23611, 0.00064, 0.1783, 0.00081, 0.67751, 0.00234],
      [0.00788, 0.00032, 0.24193, 0.00108, 0.11866, 0.00449],
      [0.14237, 0.00074, 0.41878, 0.00131, 0.24789, 0.00351],
      [0.04771, 0.00198, 0.65103, 0.00552, 0.13537, 0.00742],
      [0.0154, 0.00212, 0.77177, 0.00165, 0.07312, 0.00437],
    ],
    irregular: { intervalS: 0.85, jitter: 0.03, prematureShare: 0.1 },
  },
  {
    age: 61,
    beatS: 1.2,
    waves: [
      [0.34075, 0.00638, 0.28884, 0.006, 0.74016, 0.00734],
      [0.03848, 0.00138, 0.28353, 0.00225, 0.20647, 0],
      [0.21446, 0.00827, 0.5463, 0.01034, 0.28774, 0.01534],
      [0.0647, 0.01187, 0.77861, 0.01477, 0.15132, 0.01925],
      [0.02181, 0.00617, 0.93668, 0.00486, 0.0874, 0.00821],
    ],
    irregular: { intervalS: 0.54, jitter: 0.05, prematureShare: 0.12 },
  },
  {
    age: 70,
    beatS: 1,
    waves: [
      [0.29437, 0.00586, 0.27005, 0.00629, 0.74839, 0.00863],
      [0.05237, 0.00206, 0.28, 0, 0.2438, 0],
      [0.07547, 0, 0.43385, 0.00466, 0.20867, 0.00734],
      [0.0741, 0.00465, 0.59554, 0.00816, 0.17392, 0.00975],
      [0.01678, 0.00306, 0.75239, 0.00413, 0.09058, 0.00862],
    ],
    irregular: { intervalS: 0.68, jitter: 0.15, prematureShare: 0.12 },
  },
];

const INTERVAL_SD_S = 0.03;
const RESPIRATION_HZ = 0.2;
const MAYER_WAVE_HZ = 0.1;
/** A premature beat comes this share of an interval early, and the pause after it gives that back. */
const PREMATURITY = 0.35;
const PEAK_SEARCH_STEPS = 200;

function regularIntervals({ beatS }: PulseSubject, count: number, random: Random): Float64Array {
  const wave = (hz: number, beat: number): number => Math.SQRT2 * Math.sin(2 * Math.PI * hz * beat * beatS);
  const raw = Array.from(
    { length: count },
    (_, k) => random.normal() + wave(RESPIRATION_HZ, k) + wave(MAYER_WAVE_HZ, k),
  );
  return zScore(raw).map((score) => beatS + INTERVAL_SD_S * score);
}

function irregularIntervals({ irregular }: PulseSubject, count: number, random: Random): Float64Array {
  const intervals = new Float64Array(count).map(
    () => irregular.intervalS * Math.exp(irregular.jitter * random.normal()),
  );
  for (let k = 0; k + 1 < count; k++) {
    if (random.uniform() >= irregular.prematureShare) continue;
    const earlyS = PREMATURITY * intervals[k];
    intervals[k] -= earlyS;
    intervals[++k] += earlyS;
  }
  return intervals;
}

/** The onsets of `count` beats and the end of the last, in seconds from 0. */
export function beatOnsets(subject: PulseSubject, rhythm: Rhythm, count: number, random: Random): number[] {
  const onsetsS = [0];
  const intervals = (rhythm === 'regular' ? regularIntervals : irregularIntervals)(subject, count, random);
  for (const intervalS of intervals) onsetsS.push(onsetsS[onsetsS.length - 1] + intervalS);
  return onsetsS;
}

/** One beat drawn from the subject's distributions (eq. 83). */
function drawBeat({ waves, beatS }: PulseSubject, random: Random, isTilted: boolean): (timeS: number) => number {
  const drawn = waves.map((wave) => [0, 2, 4].map((k) => wave[k] + wave[k + 1] * random.normal()));
  const height = (t: number): number => {
    let total = 0;
    for (const [a, mu, sigma] of drawn)
      total += (a / (Math.sqrt(2 * Math.PI) * sigma * t)) * Math.exp(-(Math.log(t / mu) ** 2) / (2 * sigma ** 2));
    return total;
  };
  const tilt = isTilted ? height(beatS) / beatS : 0;
  return (t) => (t > 0 ? height(t) - tilt * t : 0);
}

/**
 * The pulse from time 0 to the last of the rising `onsetsS`, about 1 high. Each beat is scaled as in eq. 84. The
 * thesis does not print the factors, so ours are: height in proportion to the filling time before the beat, systole
 * to the square root of the beat's length, and diastole to fill the rest. A tilted beat ends at zero, so that beats join
 * without a step at any sampling rate.
 */
export function pulseWave(
  subject: PulseSubject,
  onsetsS: number[],
  fs: number,
  random: Random,
  isTilted = true,
): Float64Array {
  const wave = new Float64Array(Math.ceil(onsetsS[onsetsS.length - 1] * fs));
  const intervals = onsetsS.slice(1).map((endS, k) => endS - onsetsS[k]);
  const meanS = mean(intervals);
  const stepS = subject.beatS / PEAK_SEARCH_STEPS;
  intervals.forEach((lengthS, k) => {
    const beat = drawBeat(subject, random, isTilted);
    const peakS = stepS * argMax(Array.from({ length: PEAK_SEARCH_STEPS }, (_, step) => beat(step * stepS)));
    const gain = (intervals[k - 1] ?? meanS) / meanS;
    const systoleS = peakS * Math.sqrt(lengthS / subject.beatS);
    for (let i = Math.max(0, Math.ceil(onsetsS[k] * fs)); i < onsetsS[k + 1] * fs; i++) {
      const t = i / fs - onsetsS[k];
      const diastole = (t - systoleS) / (lengthS - systoleS);
      wave[i] = gain * beat(t < systoleS ? (peakS * t) / systoleS : peakS + diastole * (subject.beatS - peakS));
    }
  });
  return wave;
}
