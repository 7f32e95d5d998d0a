import { multiply } from '../../dsp/matrix.ts';
import { localMaxima } from '../../dsp/peaks.ts';
import { sum } from '../../dsp/statistics.ts';
import { hann } from '../../dsp/taper.ts';
import { addAt, addOuterProducts, dotAt, invertAt, transform } from './algebra.ts';
import { BAND_COUNT, WORK_HZ } from './bands.ts';
import { BLOCK, precisionAt, type Whitened } from './noise.ts';

/** A beat shape reaches this many samples to each side of the QRS complex's middle. */
export const SHAPE_REACH = 9;
const SHAPE_LENGTH = 2 * SHAPE_REACH + 1;
/** Flat in the middle, so that the shape keeps its amplitude. */
const TAPER = hann(SHAPE_LENGTH + 2)
  .subarray(1, -1)
  .map((weight) => Math.min(1, 3 * weight));
const REFRACTORY = Math.round(0.22 * WORK_HZ);

// Variances of a match's amplitude beyond what the noise explains.
const BEAT_VARIANCE = 0.05;
const BACKGROUND_VARIANCE = 0.01;
const ARTEFACT_VARIANCE = 0.5;
const ARTEFACT_SHARE = 0.1;
/** A beat is the rarer cause of a peak. */
const BEAT_LOG_PRIOR = -1;

const OUTLIER_VARIANCE = 16;
const MIN_REAL_SHARE = 0.2;
/** The clarity that a shape learnt from noise alone reaches. */
const CHANCE_CLARITY = 10;

export interface Match {
  at: number;
  /** 1 for a beat as large as the shape. */
  amplitude: number;
  /** The shape's energy over the noise there; the amplitude's variance is its inverse. */
  clarity: number;
  /** Log odds that this is a beat of that shape. */
  evidence: number;
}

/** One kind of beat, across all leads and bands, and where it occurs. */
export interface Shape {
  /** Indexed [sample][band][lead]. */
  values: Float64Array;
  leadEnergies: number[];
  /** Samples from the shape's centre to the middle of its energy, which neighbouring windows agree on. */
  middle: number;
  /** The matched filter's output, in standard deviations of the noise. */
  response: Float64Array;
  /** The shape's energy over the noise, in each block. */
  clarities: Float64Array;
  beats: Match[];
  /** The beats' total evidence, weighted by their clarity. */
  strength: number;
  /** The share of the shape that is no accident of its members' noise. */
  realShare: number;
  /** The response's variance between the beats, over what the noise model expects. */
  excess: number;
}

function density(x: number, variance: number): number {
  return Math.exp((-x * x) / (2 * variance)) / Math.sqrt(variance);
}

function evidenceOf(amplitude: number, clarity: number): number {
  const noise = 1 / clarity;
  const other =
    (1 - ARTEFACT_SHARE) * density(amplitude, noise + BACKGROUND_VARIANCE) +
    ARTEFACT_SHARE * density(amplitude, 4 * noise + ARTEFACT_VARIANCE);
  return Math.log((density(amplitude - 1, noise + BEAT_VARIANCE) + 1e-12) / (other + 1e-9)) + BEAT_LOG_PRIOR;
}

/** The weighted least-squares mean of the beats, in which a lead counts for little while it is noisy. */
function meanBeat(signal: Whitened, members: number[]): Float64Array {
  const { leads, width, precisions, weighted } = signal;
  const total = new Float64Array(SHAPE_LENGTH * width);
  const weight = new Float64Array(width * leads);
  for (const at of members) {
    addAt(total, 0, weighted, (at - SHAPE_REACH) * width, total.length, 1);
    addAt(weight, 0, precisions, precisionAt(signal, at), weight.length, 1);
  }
  for (let b = 0; b < BAND_COUNT; b++) invertAt(weight, b * leads * leads, leads);
  const values = new Float64Array(total.length);
  transform(values, total, weight, 0, signal, 0, SHAPE_LENGTH);
  for (let i = 0; i < values.length; i++) values[i] *= TAPER[Math.floor(i / width)];
  return values;
}

function claritiesOf(signal: Whitened, values: Float64Array): Float64Array {
  const size = signal.width * signal.leads;
  const products = new Float64Array(size);
  addOuterProducts(products, 0, values, signal, 0, SHAPE_LENGTH);
  const clarities = new Float64Array(signal.precisions.length / size);
  return clarities.map((_, k) => Math.max(1e-9, dotAt(signal.precisions, k * size, products, 0, size)));
}

function energyLayout({ leads, width }: Whitened, values: Float64Array): Pick<Shape, 'leadEnergies' | 'middle'> {
  const leadEnergies = new Array<number>(leads).fill(0);
  let moment = 0;
  for (let i = 0; i < values.length; i++) {
    leadEnergies[i % leads] += values[i] ** 2;
    moment += (Math.floor(i / width) - SHAPE_REACH) * values[i] ** 2;
  }
  return { leadEnergies, middle: moment / sum(leadEnergies) || 0 };
}

function matchedFilter(
  { length, width, weightedRows }: Whitened,
  values: Float64Array,
  clarities: Float64Array,
): Float64Array {
  const taps = Array.from({ length: SHAPE_LENGTH }, (_, k) => values.subarray(k * width, (k + 1) * width));
  const response = new Float64Array(length);
  for (const [k, products] of multiply(taps, weightedRows).entries()) {
    const lag = k - SHAPE_REACH;
    addAt(response, Math.max(0, -lag), products, Math.max(0, lag), length - Math.abs(lag), 1);
  }
  for (let t = 0; t < length; t++) response[t] /= Math.sqrt(clarities[Math.floor(t / BLOCK)]);
  return response;
}

function backgroundVariance(response: Float64Array, members: number[]): number {
  const inBeat = new Uint8Array(response.length);
  for (const at of members) inBeat.fill(1, at - SHAPE_REACH, at + SHAPE_REACH + 1);
  let [total, count] = [0, 0];
  for (let t = 0; t < response.length; t++) {
    if (inBeat[t]) continue;
    total += Math.min(response[t] * response[t], OUTLIER_VARIANCE);
    count++;
  }
  return total / count || 1;
}

/** The shape's product with a member, had the member been left out of it. Otherwise noise would confirm itself. */
function leftOutProduct({ width, weighted, values }: Whitened, at: number, product: number, share: number): number {
  let ownProduct = 0;
  for (let k = 0, from = (at - SHAPE_REACH) * width; k < SHAPE_LENGTH; k++, from += width) {
    ownProduct += TAPER[k] * dotAt(weighted, from, values, from, width);
  }
  return (product - share * ownProduct) / (1 - share);
}

/** Learns a shape from the events at `seed`, and finds it again wherever it is not `taken`. */
export function fitShape(signal: Whitened, seed: number[], taken: (at: number) => boolean): Shape | null {
  const members = seed.filter((at) => at >= SHAPE_REACH && at < signal.length - SHAPE_REACH);
  if (members.length < 2) return null;
  const values = meanBeat(signal, members);
  const clarities = claritiesOf(signal, values);
  const response = matchedFilter(signal, values, clarities);
  const clarityAt = (at: number): number => clarities[Math.floor(at / BLOCK)];
  const productAt = (at: number): number => response[at] * Math.sqrt(clarityAt(at));
  const totalClarity = sum(members.map(clarityAt));
  const leftOut = members.map((at) =>
    leftOutProduct(signal, at, productAt(at), Math.min(0.5, clarityAt(at) / totalClarity)),
  );
  const realShare = Math.max(MIN_REAL_SHARE, sum(leftOut) / totalClarity);
  // Real noise is neither white nor Gaussian, so its level at the filter's output is measured too.
  const excess = Math.max(1, backgroundVariance(response, members));
  const matchAt = (at: number): Match => {
    const product = leftOut[members.findIndex((member) => Math.abs(member - at) <= 2)] ?? productAt(at);
    const amplitude = product / (realShare * clarityAt(at));
    const clarity = (realShare ** 2 * clarityAt(at)) / excess;
    return { at, amplitude, clarity, evidence: evidenceOf(amplitude, clarity) };
  };
  const beats = localMaxima(response, REFRACTORY)
    .filter((at) => !taken(at))
    .map(matchAt)
    .filter(({ evidence }) => evidence > 0);
  const strength = sum(beats.map(({ evidence, clarity }) => evidence * Math.log(1 + clarity / CHANCE_CLARITY)));
  return { values, ...energyLayout(signal, values), response, clarities, beats, strength, realShare, excess };
}

/** The bands with the shapes' beats taken out. */
export function withoutBeats({ values, length, width }: Whitened, shapes: Shape[]): Float64Array {
  const residual = values.slice();
  for (const shape of shapes) {
    for (const { at, amplitude } of shape.beats) {
      const [from, to] = [Math.max(0, at - SHAPE_REACH), Math.min(length, at + SHAPE_REACH + 1)];
      addAt(residual, from * width, shape.values, (from - at + SHAPE_REACH) * width, (to - from) * width, -amplitude);
    }
  }
  return residual;
}
