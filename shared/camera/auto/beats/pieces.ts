import { multiplyTransposed, zeroRows } from '../../../dsp/matrix.ts';
import { mean } from '../../../dsp/statistics.ts';
import type { Rows } from '../../../kernels/kernels.ts';
import { LONGEST_BEAT_S, type Shape, stretched } from './shape.ts';

/** Waves are in units of a usual pulse's height. */
export interface PulseModel {
  shape: Shape;
  noiseVariance: number;
  /** How far a piece's level may lie off. */
  levelSpread: number;
  /** The wave's zero is the pulses' feet, and not their mean. */
  standsOnFeet: boolean;
  /** The heart fills between beats, so a pulse's height depends on the interval before it. By rising interval. */
  fillings: { longest: number; height: number }[];
  heightSpread: number;
  /** The log probability of a beat's length in samples. */
  lengthPrior(length: number): number;
}

/** A pulse or a rest of one length, wherever it may lie. */
export interface Piece {
  length: number;
  isPulse: boolean;
  /** The filling that it leaves for the next pulse. */
  filling: number;
  /** For each filling before it: the log likelihood ratio against a flat line, with the prior, by its last sample. */
  scores: Rows;
}

const SHORTEST_BEAT_S = 0.2;
const REST_S = [0.5, 1.2, 2.2];
/** The log probability that a rest comes next. */
const REST_PRIOR = -4;

function runningTotals(values: Float64Array): Float64Array {
  const totals = new Float64Array(values.length + 1);
  for (let t = 0; t < values.length; t++) totals[t + 1] = totals[t] + values[t];
  return totals;
}

/** Level and height are integrated out under their normal priors. A piece may reach past either end of the wave. */
function score(
  totals: Float64Array,
  pulse: Float64Array,
  products: Float64Array,
  model: PulseModel,
  prior: number,
  into: Rows,
): void {
  const { noiseVariance, levelSpread, heightSpread, fillings } = model;
  const [count, { length }] = [totals.length - 1, pulse];
  const [sums, squares] = [runningTotals(pulse), runningTotals(pulse.map((value) => value * value))];
  const [levelPull, heightPull] = [noiseVariance / levelSpread ** 2, noiseVariance / heightSpread ** 2];
  const gain = 1 / (2 * noiseVariance);
  for (const [filling, { height }] of fillings.entries()) {
    const scores = into[filling];
    let [pulseSum, energy, a, b, inverse, cost, samples] = [0, 0, 0, 0, 0, 0, 0];
    for (let first = 1 - length; first < count; first++) {
      const from = Math.max(0, -first);
      const to = Math.min(length, count - first);
      if (to - from !== samples) {
        samples = to - from;
        pulseSum = sums[to] - sums[from];
        energy = squares[to] - squares[from];
        a = samples + levelPull;
        b = energy + heightPull;
        inverse = 1 / (a * b - pulseSum * pulseSum);
        cost = -Math.log(inverse * levelPull * heightPull) / 2 - prior;
      }
      const product = products[first + length - 1];
      const level = totals[first + to] - totals[first + from] - height * pulseSum;
      const excess = product - height * energy;
      const freed = (b * level * level - 2 * pulseSum * level * excess + a * excess * excess) * inverse;
      scores[first + length - 1] = (height * (product + excess) + freed) * gain - cost;
    }
  }
}

export function pulseOf({ shape, standsOnFeet }: PulseModel, length: number, fs: number): Float64Array {
  const pulse = stretched(shape, length, fs);
  const centre = standsOnFeet ? 0 : mean(pulse);
  for (let t = 0; t < length; t++) pulse[t] -= centre;
  return pulse;
}

/** Every piece that a wave without a baseline might be cut into. */
export function piecesOf(wave: Float64Array, fs: number, model: PulseModel): Piece[] {
  const { fillings, lengthPrior } = model;
  const longest = Math.floor(LONGEST_BEAT_S * fs);
  const shortest = Math.max(3, Math.round(SHORTEST_BEAT_S * fs));
  const rests = REST_S.map((seconds) => new Float64Array(Math.round(seconds * fs)));
  const pulses = Array.from({ length: longest - shortest + 1 }, (_, i) => pulseOf(model, shortest + i, fs));
  const shapes = [...rests, ...pulses];
  // One matrix product lays every shape against every stretch of the wave, by their last samples.
  const aligned = zeroRows(shapes.length, longest);
  for (const [i, shape] of shapes.entries()) aligned[i].set(shape, longest - shape.length);
  const padded = new Float64Array(wave.length + 2 * longest);
  padded.set(wave, longest - 1);
  const stretches = Array.from({ length: wave.length + longest }, (_, last) => padded.subarray(last, last + longest));
  const totals = runningTotals(wave);
  const rows = zeroRows(shapes.length * fillings.length, stretches.length);
  return multiplyTransposed(aligned, stretches).map((products, i) => {
    const [{ length }, isPulse] = [shapes[i], i >= rests.length];
    const scores = rows.slice(i * fillings.length, (i + 1) * fillings.length);
    score(totals, shapes[i], products, model, isPulse ? lengthPrior(length) : REST_PRIOR, scores);
    const filling = isPulse ? fillings.findIndex((one) => length <= one.longest) : fillings.length - 1;
    return { length, isPulse, filling, scores };
  });
}
