// Muon (Jordan et al. 2024): momentum, with each layer's step made nearly orthogonal.
import { sum } from '../../../shared/dsp/statistics.ts';
import { kernels } from '../../../shared/kernels/registry.ts';

const MOMENTUM = 0.92;
const WEIGHT_DECAY = 0.03;
/** The quintic that lifts every singular value to about one, and how often it is applied. */
const QUINTIC = [3.4445, -4.775, 2.0315];
const ROUNDS = 5;
/** The step's RMS over the learning rate. */
const STEP_SIZE = 0.2;

/** a · b, for b with `depth` rows: a layer with one tap and no bias. */
function product(a: Float32Array, b: Float32Array, depth: number): Float32Array {
  const columns = b.length / depth;
  const withBias = new Float32Array(b.length + columns);
  withBias.set(b);
  const out = new Float32Array((a.length / depth) * columns);
  kernels.addLayer(a, withBias, depth, 1, 1, 0, out);
  return out;
}

/** xᵀ · x, which is such a layer's gradient. */
function gram(x: Float32Array, columns: number): Float32Array {
  const out = new Float32Array((columns + 1) * columns);
  kernels.addLayerGradient(x, out, columns, 1, 1, 0, x, out, x);
  return out.subarray(0, columns * columns);
}

function transposed(x: Float32Array, columns: number, paddedRows: number): Float32Array {
  const out = new Float32Array(columns * paddedRows);
  for (let row = 0; row < Math.min(paddedRows, x.length / columns); row++) {
    for (let c = 0; c < columns; c++) out[c * paddedRows + row] = x[row * columns + c];
  }
  return out;
}

function orthogonalised(matrix: Float32Array, columns: number): Float32Array {
  const rows = matrix.length / columns;
  const paddedRows = 16 * Math.ceil(rows / 16);
  if (paddedRows < columns) {
    return transposed(orthogonalised(transposed(matrix, columns, paddedRows), paddedRows), paddedRows, columns);
  }
  let power = 1e-20;
  for (let i = 0; i < matrix.length; i++) power += matrix[i] * matrix[i];
  const gain = 1 / Math.sqrt(power);
  let x: Float32Array = matrix.slice();
  for (let i = 0; i < x.length; i++) x[i] *= gain;
  for (let round = 0; round < ROUNDS; round++) {
    const square = gram(x, columns);
    const polynomial = product(square, square, columns);
    for (let i = 0; i < square.length; i++) polynomial[i] = QUINTIC[1] * square[i] + QUINTIC[2] * polynomial[i];
    for (let i = 0; i < columns; i++) polynomial[i * (columns + 1)] += QUINTIC[0];
    x = product(x, polynomial, columns);
  }
  return x;
}

/** Steps one layer's weights, and clears its gradient. */
export function layerOptimiser(weights: Float32Array, gradient: Float32Array, units: number): (rate: number) => void {
  const [velocity, ahead] = [new Float32Array(weights.length), new Float32Array(weights.length)];
  const size = STEP_SIZE * Math.sqrt(Math.max(units, weights.length / units));
  return (rate) => {
    // One impossible strip must not undo the whole run.
    if (!Number.isFinite(sum(gradient))) {
      console.error('A gradient is not finite, and is left out.');
      gradient.fill(0);
    }
    for (let i = 0; i < weights.length; i++) {
      velocity[i] = MOMENTUM * velocity[i] + gradient[i];
      ahead[i] = MOMENTUM * velocity[i] + gradient[i];
    }
    gradient.fill(0);
    const step = orthogonalised(ahead, units);
    for (let i = 0; i < weights.length; i++) weights[i] -= rate * (size * step[i] + WEIGHT_DECAY * weights[i]);
  };
}
