import { filterAll } from '../../../dsp/batch.ts';
import { butterworthHighPass, butterworthLowPass } from '../../../dsp/butterworth.ts';
import { detrend } from '../../../dsp/detrend.ts';
import { dot, median, quantile, sum, variance } from '../../../dsp/statistics.ts';
import { addedUp } from '../../../kernels/changes.ts';
import { difference } from '../changes.ts';
import { leastSquares } from '../least-squares.ts';
import { type PulseModel, piecesOf, pulseOf } from './pieces.ts';
import { likeliestCut, onsetChances, type Segment } from './segments.ts';
import { LONGEST_BEAT_S, learnedShape, type Shape, stretched, USUAL_SHAPE } from './shape.ts';

/** A wave as a row of pulses. Waves are in units of a usual pulse's height. */
export interface PulseFit {
  /** A rest's height is 0. */
  cut: (Segment & { height: number })[];
  shape: Shape;
  /** For each sample, the probability that a pulse starts there. */
  onsetChances: Float64Array;
  /** What the pulses leave of the wave, without its baseline. */
  residual: Float64Array;
  /** A usual pulse's, as a share of the light. */
  height: number;
  /** The share of the wave's variance that the pulses explain. */
  explained: number;
  /** Log likelihood ratio of these pulses against noise of the wave's own spectrum. */
  evidence: number;
}

const ROUNDS = 3;
const LEVEL_SPREAD = { wandering: 0.15, still: 0.04 };
/** A baseline is still if taking out only what is slower than this leaves no more than so many times the residual. */
const STILL = { hz: 0.1, ratio: 1.5 };
/** Pulses that explain less of the wave at any round never come to be believed. */
const HOPELESS = 0.35;
const BASELINE_HZ = 0.3;
/** Under faster pulses, faster changes count as baseline: up to this share of the rate, and this frequency. */
const FAST_BASELINE = { share: 0.4, hz: 0.7 };
const PULSE_BAND_HZ = [0.5, 5];
/** Of a pulse that is 1 high. */
const PULSE_RMS = 0.32;
const LEAST_NOISE = { usualShape: 0.05, learnedShape: 0.01 };
/** Errors this close in time are not independent. */
const NOISE_MEMORY_S = 0.15;
const NOISE_ORDER = 4;
/** The range of the logarithm of a beat's length. */
const LOG_LENGTHS = 2.4;
/** Early and late beats: how far off their log length lies, its spread, and their largest share. */
const STRAY = { from: 0.2, spread: 0.55, mostShare: 0.5 };
/** What follows a pulse sooner than both of these is its own second wave. */
const DICROTIC = { seconds: 0.32, share: 0.42, prior: -60 };
const LEAST_LENGTH_SPREAD = 0.04;
const EVEN_FILLING = { fillings: [{ longest: Number.POSITIVE_INFINITY, height: 1 }], heightSpread: 0.25 };
const FILLED_SPREAD = 0.17;
/** A pulse's height after an interval of up to this share of the usual one. */
const FILLINGS = [
  { longest: 0.78, height: 0.62 },
  { longest: 1.1, height: 0.95 },
  { longest: Number.POSITIVE_INFINITY, height: 1.15 },
];

/** Mirrored at both ends, since the usual extension would hang the baseline on one noisy sample. */
function highPassed(wave: Float64Array, hz: number, fs: number): Float64Array {
  const count = wave.length;
  const mirrored = new Float64Array(3 * count);
  mirrored.set(wave, count);
  for (let t = 0; t < count; t++) mirrored[count - 1 - t] = mirrored[3 * count - 1 - t] = wave[t];
  return filterAll(butterworthHighPass(2, hz, fs), [mirrored], [mirrored])[0].subarray(count, 2 * count);
}

const normalDensity = (x: number, spread: number): number =>
  Math.exp(-((x / spread) ** 2) / 2) / (Math.sqrt(2 * Math.PI) * spread);

function learnedRhythm(lengths: number[], fs: number): Pick<PulseModel, 'lengthPrior' | 'fillings' | 'heightSpread'> {
  const usual = median(lengths);
  const offsets = lengths.map((length) => Math.abs(Math.log(length / usual)));
  const spread = Math.max(0.6 / usual, LEAST_LENGTH_SPREAD, 1.5 * median(offsets));
  const strays = offsets.filter((offset) => offset > STRAY.from).length;
  const share = Math.min(STRAY.mostShare, (strays + 0.3) / lengths.length);
  const lengthPrior = (length: number): number => {
    if (length < Math.min(DICROTIC.seconds * fs, DICROTIC.share * usual)) return DICROTIC.prior;
    const offset = Math.log(length / usual);
    return Math.log(
      ((1 - share) * normalDensity(offset, spread) + share * normalDensity(offset, STRAY.spread)) / length,
    );
  };
  const fillings = FILLINGS.map(({ longest, height }) => ({ longest: longest * usual, height }));
  return { lengthPrior, ...(strays > 0 ? { fillings, heightSpread: FILLED_SPREAD } : EVEN_FILLING) };
}

/** The variance that an autoregressive model cannot predict. */
function innovation(wave: Float64Array): number {
  const lagged = Array.from({ length: NOISE_ORDER }, (_, k) => wave.subarray(k, wave.length - NOISE_ORDER + k));
  const now = wave.subarray(NOISE_ORDER);
  return variance(difference(now, leastSquares(lagged)(now)));
}

/** The variance of white noise that would disturb a fit as much as this does. */
function effectiveVariance(noise: Float64Array, fs: number): number {
  const reach = Math.round(NOISE_MEMORY_S * fs);
  let shared = 0;
  for (let lag = 1; lag < reach; lag++)
    shared += 2 * (1 - lag / reach) * dot(noise.subarray(lag), noise.subarray(0, -lag));
  return (dot(noise, noise) + Math.max(0, shared)) / noise.length;
}

function firstGuess(wave: Float64Array, fs: number): { height: number; model: PulseModel } {
  const [smooth] = filterAll(butterworthLowPass(2, Math.min(PULSE_BAND_HZ[1], 0.4 * fs), fs), [wave]);
  const band = highPassed(smooth, PULSE_BAND_HZ[0], fs);
  const [reach, step] = [Math.round(1.5 * fs), Math.ceil(fs / 2)];
  const powers = Array.from({ length: Math.max(1, (wave.length - reach) / step) }, (_, i) =>
    variance(band.subarray(i * step, i * step + reach)),
  );
  // Above the median for a pause's sake, and below the top for a burst of motion's.
  const height = Math.sqrt(quantile(powers, 0.8)) / PULSE_RMS;
  const noiseVariance = Math.max(LEAST_NOISE.usualShape, (1.4 * variance(difference(wave, smooth))) / height ** 2);
  return {
    height,
    model: {
      shape: USUAL_SHAPE,
      noiseVariance,
      levelSpread: LEVEL_SPREAD.wandering,
      standsOnFeet: false,
      ...EVEN_FILLING,
      lengthPrior: (length) => -Math.log(LOG_LENGTHS * length),
    },
  };
}

/** Each pulse's height, and the wave that they add up to. */
function rebuilt(
  wave: Float64Array,
  segments: Segment[],
  model: PulseModel,
  fs: number,
): { cut: PulseFit['cut']; pulses: Float64Array } {
  const { shape, noiseVariance, fillings, heightSpread } = model;
  const pulses = new Float64Array(wave.length);
  const pull = noiseVariance / heightSpread ** 2;
  const cut = segments.map((segment) => {
    const { first, length, isPulse, filling } = segment;
    if (!isPulse) return { ...segment, height: 0 };
    const [from, to] = [Math.max(0, -first), Math.min(length, wave.length - first)];
    const centred = pulseOf(model, length, fs).subarray(from, to);
    const height =
      (dot(centred, wave.subarray(first + from, first + to)) + pull * fillings[filling].height) /
      (dot(centred, centred) + pull);
    const pulse = stretched(shape, length, fs);
    for (let t = from; t < to; t++) pulses[first + t] = height * pulse[t];
    return { ...segment, height };
  });
  return { cut, pulses };
}

/** From onset to onset, in samples, without the pauses. */
export function intervalsOf(beats: Segment[], fs: number): number[] {
  return beats
    .slice(1)
    .flatMap(({ first }, i) =>
      beats[i].first < 0 ? [] : first - beats[i].first > LONGEST_BEAT_S * fs ? beats[i].length : first - beats[i].first,
    );
}

/** Finds pulses, learns their shape, height and rhythm, and finds them again. Null where there are none to speak of. */
export function fitPulses(changes: Float64Array, fs: number): PulseFit | null {
  const levels = detrend(addedUp(changes)).map((level) => -level);
  const unfitted = highPassed(levels, BASELINE_HZ, fs);
  let flat = unfitted;
  let { height, model } = firstGuess(flat, fs);
  for (let round = 1; height > 0; round++) {
    const wave = flat.map((value) => value / height);
    const pieces = piecesOf(wave, fs, model);
    const { cut, pulses } = rebuilt(wave, likeliestCut(pieces, wave.length), model, fs);
    const beats = cut.filter(({ isPulse }) => isPulse);
    const lengths = intervalsOf(beats, fs);
    if (lengths.length === 0) return null;
    const left = levels.map((level, t) => level / height - pulses[t]);
    const baselineHz = Math.min(FAST_BASELINE.hz, (FAST_BASELINE.share * fs) / median(lengths));
    const [wandering, still] = [Math.max(BASELINE_HZ, baselineHz), STILL.hz].map((hz) => highPassed(left, hz, fs));
    const isStill = variance(still) < STILL.ratio * variance(wandering);
    const residual = isStill ? still : wandering;
    const clean = residual.map((value, t) => value + pulses[t]);
    const explained = 1 - variance(residual) / variance(clean);
    if (!(explained > HOPELESS)) return null;
    if (round === ROUNDS) {
      const gain = innovation(unfitted) / height ** 2 / innovation(highPassed(left, BASELINE_HZ, fs));
      return {
        cut,
        shape: model.shape,
        onsetChances: onsetChances(pieces, wave.length),
        residual,
        height,
        explained,
        evidence: (wave.length / 2) * Math.log(gain) + sum(lengths.map(model.lengthPrior)),
      };
    }
    const scale = median(beats.map((beat) => beat.height / model.fillings[beat.filling].height));
    const noiseVariance = Math.max(LEAST_NOISE.learnedShape, effectiveVariance(residual, fs) / scale ** 2);
    const shape = learnedShape(
      clean.map((value) => value / scale),
      beats,
      fs,
      noiseVariance,
    );
    const levelSpread = isStill ? LEVEL_SPREAD.still : LEVEL_SPREAD.wandering;
    model = { shape, noiseVariance, levelSpread, standsOnFeet: isStill, ...learnedRhythm(lengths, fs) };
    flat = (isStill ? clean : highPassed(clean, BASELINE_HZ, fs)).map((value) => value * height);
    height *= scale;
  }
  return null;
}
