// The source signals of thesis section 4.1.1, each at zero mean and unit variance.
import { type Random, seededRandom } from '../../dsp/random.ts';
import { argMax, mean, zScore } from '../../dsp/statistics.ts';
import { MAX_BPM } from '../../limits.ts';
import { beatOnsets, PULSE_SUBJECTS, pulseWave, type Rhythm } from '../pulse-model.ts';

export const FS = 100;
export const SAMPLES = 1000;
const SEGMENT_S = SAMPLES / FS;
const BEATS_PER_RECORD = 100;
/** The longest delay that an experiment asks for, in samples. */
export const MAX_DELAY = 100;
const SHORTEST_INTERVAL_S = 60 / MAX_BPM;
const MODEL_FS = 1000;
/** In samples of the model: the length of the moving average, and how far from a join it acts. */
const JOIN_AVERAGE = 10;
const JOIN_REACH = 15;

/** The thesis's six pulse records, which its statistics treat as subjects. */
export const PULSE_RECORDS = PULSE_SUBJECTS.flatMap((subject) =>
  (['regular', 'irregular'] as Rhythm[]).map((rhythm) => ({
    name: `${subject.age} years, ${rhythm}`,
    subject,
    rhythm,
  })),
);

export interface PulseSegment {
  /** The segment as it is `delay` samples later on its way. */
  delayed(delay: number): Float64Array;
  intervalsS: number[];
  firstPeakS: number;
}

/** Section 5.1.1: built at 1,000 Hz, smoothed around each join of two beats, and then sampled at 100 Hz. */
function buildRecord(record: number, seed: number): Float64Array {
  const { subject, rhythm } = PULSE_RECORDS[record];
  const random = seededRandom(seed * PULSE_RECORDS.length + record);
  const onsetsS = beatOnsets(subject, rhythm, BEATS_PER_RECORD, random);
  const fine = pulseWave(subject, onsetsS, MODEL_FS, random, false);
  const joins = onsetsS.slice(1, -1).map((onsetS) => onsetS * MODEL_FS);
  const step = MODEL_FS / FS;
  return Float64Array.from({ length: Math.floor(fine.length / step) }, (_, i) => {
    const at = i * step;
    const isAtJoin = joins.some((join) => Math.abs(at - join) <= JOIN_REACH);
    return isAtJoin ? mean(fine.subarray(at - JOIN_AVERAGE / 2, at + JOIN_AVERAGE / 2)) : fine[at];
  });
}

/** The latest of each record: building one takes longer than most separations. */
const built: { seed: number; wave: Float64Array }[] = [];

/** The thesis's "simple maximum search": a peak is the highest sample within the shortest interval. */
function peakTimesS(wave: Float64Array, first: number): number[] {
  const reach = SHORTEST_INTERVAL_S * FS;
  const isPeak = (at: number): boolean =>
    argMax(wave, Math.max(0, at - reach), Math.min(wave.length, at + reach + 1)) === at;
  return [...Array(SAMPLES).keys()].filter((i) => isPeak(first + i)).map((i) => i / FS);
}

/** Ten seconds from a random place in a record. The record depends on `seed` alone. */
export function pulseSegment(record: number, seed: number, random: Random): PulseSegment {
  if (built[record]?.seed !== seed) built[record] = { seed, wave: buildRecord(record, seed) };
  const { wave } = built[record];
  const first = MAX_DELAY + random.integer(wave.length - SAMPLES - MAX_DELAY);
  const peaksS = peakTimesS(wave, first);
  return {
    delayed: (delay) => zScore(wave.subarray(first - delay, first - delay + SAMPLES)),
    intervalsS: peaksS.slice(1).map((timeS, k) => timeS - peaksS[k]),
    firstPeakS: peaksS[0],
  };
}

function sampled(signal: (timeS: number) => number): Float64Array {
  return zScore(new Float64Array(SAMPLES).map((_, i) => signal(i / FS)));
}

export function noise(random: Random): Float64Array {
  return sampled(random.normal);
}

export const DISTURBANCES: Record<string, (pulse: PulseSegment, random: Random) => Float64Array> = {
  /** At the pulse's mean rate and in phase with its first peak, so that the sources are not orthogonal. */
  SIN: ({ intervalsS, firstPeakS }) => sampled((t) => Math.cos((2 * Math.PI * (t - firstPeakS)) / mean(intervalsS))),
  CHIRP({ intervalsS }) {
    const [fromHz, toHz] = [3 / 2 / Math.min(...intervalsS), 2 / 3 / Math.max(...intervalsS)];
    return sampled((t) => Math.cos(2 * Math.PI * t * (fromHz + ((toHz - fromHz) * t) / (2 * SEGMENT_S))));
  },
  TREND(_, random) {
    const rise = random.uniform() - random.uniform();
    return sampled((t) => rise * t ** 3);
  },
  STEP(_, random) {
    const steps = Array.from({ length: 1 + random.integer(10) }, () => ({
      atS: 0.1 + 9.8 * random.uniform(),
      height: random.normal(),
    }));
    return sampled((t) => steps.reduce((level, { atS, height }) => level + (t >= atS ? height : 0), 0));
  },
};

export type NamedSources = Record<string, Float64Array>;

export function randomDisturbances(count: number, pulse: PulseSegment, random: Random): NamedSources {
  const names = random.shuffled(Object.keys(DISTURBANCES)).slice(0, count);
  return Object.fromEntries(names.map((name) => [name, DISTURBANCES[name](pulse, random)]));
}
