import { powerSpectra, rescale } from '../../dsp/batch.ts';
import { nextPowerOfTwo } from '../../dsp/fft.ts';
import { parabolicOffset } from '../../dsp/peaks.ts';
import type { Spectrum } from '../../dsp/spectrum.ts';
import { argMax, mean, sum } from '../../dsp/statistics.ts';
import type { Rows } from '../../kernels/kernels.ts';
import { MIN_BPM } from '../../limits.ts';
import { steadied } from './changes.ts';
import { leastSquares } from './least-squares.ts';

export const STEP_BPM = 1.5;
/** Beyond the papers' range, so that the flank of a faster pulse does not pass for one at its edge. */
const MAX_BPM = 330;
/** The rates at which evidence is weighed. */
export const RATES = Float64Array.from(
  { length: (MAX_BPM - MIN_BPM) / STEP_BPM + 1 },
  (_, i) => MIN_BPM + i * STEP_BPM,
);

const FLOOR_BAND_HZ = [0.4, 7];
/** Power above this many times the floor is taken to be a line, and does not raise the floor further. */
const FLOOR_CLIP = 3;
const CLIPPED_MEAN = 1 - Math.exp(-FLOOR_CLIP);
const FLOOR_STRIDE = 4;
/** The log of noise power lies this far below the log of its mean, on average. */
const EULER = 0.5772;
const TAPERED_SHARE = 0.3;
/** Real noise has heavier tails than Gaussian noise, so a peak's weight grows only with the logarithm of its height. */
const TAIL = 30;
/** Noise reaches this height often, so a fundamental earns credit for its harmonics only above it. */
const NOISE_HEIGHT = 2;
const HARMONIC_CREDIT = 2.5;
/** What a peak has to pay for being possible at all: the mean of its likelihood ratio over noise is about one. */
const PEAK_COST = 2.2;

const SURE_EVIDENCE = 14;

export interface Weighing {
  /** Log likelihood ratio of "a pulse at this rate" against noise, for each of RATES. */
  evidence: Float64Array;
  /** Power against the noise floor. */
  heightAt(bpm: number): number;
  /** The top of the nearest spectral peak. */
  refine(bpm: number): number;
}

function tukey(length: number): Float64Array {
  const edge = (TAPERED_SHARE * length) / 2;
  return new Float64Array(length).map(
    (_, t) => Math.sin((Math.PI / 2) * Math.min(1, Math.min(t + 0.5, length - t - 0.5) / edge)) ** 2,
  );
}

/** Power over a smooth floor: a parabola in log power and log frequency, fitted by Whittle's likelihood. */
function floorFitter({ power: { length }, binHz }: Spectrum): (power: Float64Array) => Float64Array {
  const first = Math.max(1, Math.floor(FLOOR_BAND_HZ[0] / binHz));
  // The spectrum is padded, so a few of its bins hold all that it says about the floor.
  const logHz = new Float64Array(Math.floor((length - first) / FLOOR_STRIDE)).map((_, i) =>
    Math.log((first + i * FLOOR_STRIDE) * binHz),
  );
  const fit = leastSquares([logHz.map(() => 1), logHz, logHz.map((x) => x * x)]);
  const [band, scratch] = [new Float64Array(logHz.length), new Float64Array(logHz.length)];
  return (power) => {
    for (let i = 0; i < band.length; i++) band[i] = power[first + i * FLOOR_STRIDE];
    const least = 1e-12 * mean(band) || 1e-300;
    for (let i = 0; i < band.length; i++) scratch[i] = Math.log(band[i] + least) + EULER;
    const logFloor = fit(scratch);
    for (let round = 0; round < 4; round++) {
      for (let i = 0; i < band.length; i++)
        scratch[i] = Math.min(FLOOR_CLIP, band[i] * Math.exp(-logFloor[i])) - CLIPPED_MEAN;
      fit(scratch, logFloor);
    }
    const scale = scratch;
    for (let i = 0; i < band.length; i++) scale[i] = Math.exp(-logFloor[i]);
    const height = new Float64Array(length);
    for (let k = first; k < length; k++) {
      const at = Math.min(scale.length - 1.001, (k - first) / FLOOR_STRIDE);
      const below = Math.floor(at);
      height[k] = power[k] * (scale[below] + (at - below) * (scale[below + 1] - scale[below]));
    }
    return height;
  };
}

const weightOf = (height: number): number => TAIL * Math.log1p(height / TAIL);

function weigh(height: Float64Array, binHz: number, windowS: number): Weighing {
  const binOf = (bpm: number): number => Math.round(bpm / 60 / binHz);
  const heightAt = (bpm: number): number => height[binOf(bpm)] ?? 0;
  const harmonic = (bpm: number, credit: number): number =>
    weightOf(Math.min(credit, Math.max(0, heightAt(bpm) - NOISE_HEIGHT)));
  const evidence = new Float64Array(RATES.length);
  for (let rate = 0; rate < RATES.length; rate++) {
    const bpm = RATES[rate];
    const credit = HARMONIC_CREDIT * (heightAt(bpm) - NOISE_HEIGHT);
    const harmonics = credit > 0 ? harmonic(2 * bpm, credit) + harmonic(3 * bpm, credit) / 2 : 0;
    evidence[rate] = weightOf(heightAt(bpm)) + harmonics - PEAK_COST;
  }
  const refine = (bpm: number): number => {
    const reach = binOf(30 / windowS);
    const top = argMax(height, Math.max(0, binOf(bpm) - reach), Math.min(height.length, binOf(bpm) + reach + 1));
    return Math.min(MAX_BPM, Math.max(MIN_BPM, 60 * binHz * (top + parabolicOffset(height, top))));
  };
  return { evidence, heightAt, refine };
}

/** From the frame-to-frame changes of signals, whose spectrum is nearly flat and so leaks little. Notches in it lower the fitted floor, so `unnotched` is the share of it that they leave. */
export function weighAll(changes: Rows, fs: number, unnotched = 1): Weighing[] {
  if (changes.length === 0) return [];
  const count = changes[0].length;
  const centred = steadied(changes, fs);
  for (const row of centred) rescale(row, mean(row), 1);
  const options = {
    taper: tukey(count),
    fftLength: nextPowerOfTwo(4 * count),
    highHz: Math.min(FLOOR_BAND_HZ[1], 0.47 * fs),
  };
  const spectra = powerSpectra(centred, fs, options);
  const heights = floorFitter(spectra[0]);
  return spectra.map(({ power, binHz }) => {
    const height = heights(power);
    rescale(height, 0, unnotched);
    return weigh(height, binHz, count / fs);
  });
}

/** A rate whose half is itself past doubt may be only its harmonic, so it counts for no more than that half. */
export function cappedByHalves(curve: number[]): number[] {
  return curve.map((evidence, rate) => {
    const half = Math.round((RATES[rate] / 2 - MIN_BPM) / STEP_BPM);
    const below = half > 0 ? Math.max(...curve.slice(half - 1, half + 2)) : 0;
    return below >= SURE_EVIDENCE ? Math.min(evidence, below) : evidence;
  });
}

/** For each rate, the log of the sources' mean likelihood ratio, weighted by their areas' priors. */
export function pooledEvidence(sources: (Weighing & { area: { prior: number } })[]): number[] {
  const priors = sum(sources.map(({ area }) => area.prior));
  return Array.from(RATES, (_, rate) => {
    let [top, total] = [Number.NEGATIVE_INFINITY, 0];
    for (const { evidence } of sources) top = Math.max(top, evidence[rate]);
    for (const { evidence, area } of sources) total += area.prior * Math.exp(evidence[rate] - top);
    return top + Math.log(total / priors);
  });
}

/** The index of the nearest of RATES. */
export const rateNear = (bpm: number): number =>
  Math.max(0, Math.min(RATES.length - 1, Math.round((bpm - MIN_BPM) / STEP_BPM)));
