import { LuDecomposition, Matrix } from 'ml-matrix';
import { identity, multiply, multiplyTransposed, rowsIn, zeroRows } from '../dsp/matrix.ts';
import { dot, sum } from '../dsp/statistics.ts';
import type { Rows } from '../kernels/kernels.ts';
import { kernels } from '../kernels/registry.ts';
import { pickSamples } from './embedding.ts';
import { type Lesson, quasiNewtonDirection } from './quasi-newton.ts';
import type { Rotation, RotationProblem } from './separation.ts';

// Extended Infomax minimises −log|det W| + Σ E{y²/2 ± log cosh y}, with + for a super-Gaussian source and − for a
// sub-Gaussian one. Picard does so by relative steps W ← (I + E)·W. Square matrices are flat here, row by row.

const MAX_ITERATIONS = 200;
/** On the largest entry of the relative gradient. */
const TOLERANCE = 1e-5;
/** Picard's m, λ min and number of halvings in the line search. */
const MEMORY = 7;
const LEAST_CURVATURE = 0.01;
const HALVINGS = 10;
/** This many factors of at most 2 cannot overflow. */
const FACTORS_PER_LOG = 512;

interface Outputs {
  y: Rows;
  tanh: Rows;
  /** For each source: E{y²}, and E{log cosh y} less a constant. */
  power: number[];
  logCosh: number[];
}

const plusDiagonal = (matrix: Rows, amount: number): Rows =>
  matrix.map((row, i) => row.map((value, j) => (i === j ? value + amount : value)));

/** Fills `out` with what these weights make of the signals. One exponential a sample gives both tanh and log cosh. */
function evaluate(weights: Rows, signals: Rows, out: Outputs): void {
  kernels.multiply(weights, signals, out.y);
  out.y.forEach((y, i) => {
    const tanh = out.tanh[i];
    let total = 0;
    let product = 1;
    for (let t = 0; t < y.length; t++) {
      const size = Math.abs(y[t]);
      const decay = Math.exp(-2 * size);
      tanh[t] = (Math.sign(y[t]) * (1 - decay)) / (1 + decay);
      total += size;
      product *= 1 + decay;
      if (t % FACTORS_PER_LOG !== 0) continue;
      total += Math.log(product);
      product = 1;
    }
    out.power[i] = dot(y, y) / y.length;
    out.logCosh[i] = (total + Math.log(product)) / y.length;
  });
}

/** +1 for a super-Gaussian source and −1 for a sub-Gaussian one, by the stability rule of Lee et al. 1999. */
function signsOf({ y, tanh, power }: Outputs): number[] {
  return y.map((row, i) => ((row.length - dot(tanh[i], tanh[i])) * power[i] >= dot(tanh[i], row) ? 1 : -1));
}

/** With the score ψ(y) = y ± tanh y: the gradient E{ψ(yᵢ)·yⱼ} − δᵢⱼ, and the curvatures E{ψ′(yᵢ)·yⱼ²}. */
function derivatives({ y, tanh }: Outputs, signs: number[], [scores, slopes, squares]: Rows[]): Float64Array[] {
  const [size, count] = [y.length, y[0].length];
  for (let i = 0; i < size; i++) {
    const [row, bent, score, slope, square, sign] = [y[i], tanh[i], scores[i], slopes[i], squares[i], signs[i]];
    for (let t = 0; t < count; t++) {
      score[t] = (row[t] + sign * bent[t]) / count;
      slope[t] = (1 + sign * (1 - bent[t] * bent[t])) / count;
      square[t] = row[t] * row[t];
    }
  }
  const gradient = plusDiagonal(multiplyTransposed(scores, y), -1).flatMap((row) => [...row]);
  const curvatures = multiplyTransposed(slopes, squares).flatMap((row) => [...row]);
  return [Float64Array.from(gradient), Float64Array.from(curvatures)];
}

/** Solves with the Hessian approximation H̃², which couples entry (i, j) only to (j, i). Each block is made positive. */
function precondition(curvatures: Float64Array, size: number, vector: Float64Array): Float64Array {
  return vector.map((value, at) => {
    const mirror = (at % size) * size + Math.floor(at / size);
    const [own, other] = [curvatures[at], curvatures[mirror]];
    if (at === mirror) return value / (own + 1);
    const lift = Math.max(0, LEAST_CURVATURE - (own + other - Math.hypot(own - other, 2)) / 2);
    return ((other + lift) * value - vector[mirror]) / ((own + lift) * (other + lift) - 1);
  });
}

function logDeterminant(matrix: Rows): number {
  const pivots = new LuDecomposition(new Matrix(matrix)).upperTriangularMatrix.diag();
  return sum(pivots.map((pivot) => Math.log(Math.abs(pivot))));
}

/** Extended Infomax, solved by Picard (Ablin, Cardoso and Gramfort 2018). Its sources need not be uncorrelated. */
export function infomax({ whitened, fitted }: RotationProblem): Rotation {
  const signals = pickSamples(whitened, fitted);
  const size = signals.length;
  const blank = (): Rows => zeroRows(size, signals[0].length);
  const outputs: Outputs = { y: blank(), tanh: blank(), power: [], logCosh: [] };
  const scratch = [blank(), blank(), blank()];
  let weights = identity(size);
  let signs: number[] = [];
  const sourceLoss = (): number => sum(outputs.power) / 2 + dot(signs, outputs.logCosh);

  /** Takes the longest of the halved steps that lowers the loss, and returns it. */
  function descend(direction: Float64Array, loss: number): Float64Array | null {
    for (let halvings = 0; halvings < HALVINGS; halvings++) {
      const step = direction.map((value) => value / 2 ** halvings);
      const change = plusDiagonal(rowsIn(step, size, size), 1);
      const moved = multiply(change, weights);
      evaluate(moved, signals, outputs);
      if (sourceLoss() - logDeterminant(change) < loss) {
        weights = moved;
        return step;
      }
    }
    return null;
  }

  evaluate(weights, signals, outputs);
  let lessons: Lesson[] = [];
  let last: { step: Float64Array; gradient: Float64Array } | null = null;
  let [iterations, converged] = [0, false];
  for (; iterations < MAX_ITERATIONS; iterations++) {
    const before = signs;
    signs = signsOf(outputs);
    const [gradient, curvatures] = derivatives(outputs, signs, scratch);
    converged = gradient.every((value) => Math.abs(value) < TOLERANCE);
    if (converged) break;
    // A change of sign is a change of the loss, of which the earlier steps say nothing.
    if (last && signs.every((sign, i) => sign === before[i])) {
      const change = last.gradient.map((value, at) => gradient[at] - value);
      lessons = [...lessons, { step: last.step, change }].slice(-MEMORY);
    } else lessons = [];
    const loss = sourceLoss();
    const direction = quasiNewtonDirection(gradient, lessons, (vector) => precondition(curvatures, size, vector));
    const step = descend(direction, loss);
    last = step && { step, gradient };
    const downhill = gradient.map((value) => -value);
    if (!step && !descend(downhill, loss)) break;
  }
  const rotation = weights.map((row) => {
    const length = Math.hypot(...row);
    return row.map((weight) => weight / length);
  });
  return { rotation, isOblique: true, iterations, converged };
}
