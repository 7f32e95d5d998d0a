import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { convolveSame, filterZeroPhase } from '../dsp/filter.ts';
import { hilbertEnvelope } from '../dsp/hilbert.ts';
import { powerSpectrum } from '../dsp/spectrum.ts';
import { centralMoments, dot } from '../dsp/statistics.ts';
import { bandPowers, blockChanges, removeSteps } from './changes.ts';
import { CONTRASTS, type Contrast, type Kernels, type Rows } from './kernels.ts';
import { addLayer, addLayerGradient } from './layers.ts';
import { skewStep, thirdMoments } from './third-moments.ts';
import { unitsOf, weightsOf } from './weights.ts';

/** Each replaces u by g(u) and returns the sum of g′(u) (Hyvärinen 1999, eq. 14-16). */
const NON_LINEARITIES: Record<Contrast, (u: Float64Array) => number> = {
  tanh(u) {
    for (let t = 0; t < u.length; t++) u[t] = Math.tanh(u[t]);
    return u.length - dot(u, u);
  },
  'sub-gaussian'(u) {
    const slope = 3 * dot(u, u);
    for (let t = 0; t < u.length; t++) u[t] = u[t] * u[t] * u[t];
    return slope;
  },
  'super-gaussian'(u) {
    let slope = 0;
    for (let t = 0; t < u.length; t++) {
      const bell = Math.exp((-u[t] * u[t]) / 2);
      slope += (1 - u[t] * u[t]) * bell;
      u[t] *= bell;
    }
    return slope;
  },
  skew(u) {
    for (let t = 0; t < u.length; t++) u[t] *= u[t];
    // g′ = 2u, and whitened signals have no mean.
    return 0;
  },
};

function combineRows(weights: Float64Array, rows: ArrayLike<number>[], out: Float64Array): void {
  out.fill(0);
  let k = 0;
  // Four rows a pass, because the loop is bound by its loads and stores of `out`.
  for (; k + 4 <= rows.length; k += 4) {
    const [a, b, c, d] = rows.slice(k, k + 4);
    const [wa, wb, wc, wd] = weights.subarray(k, k + 4);
    if (wa === 0 && wb === 0 && wc === 0 && wd === 0) continue;
    for (let t = 0; t < out.length; t++) out[t] += wa * a[t] + wb * b[t] + wc * c[t] + wd * d[t];
  }
  for (; k < rows.length; k++) {
    const [row, weight] = [rows[k], weights[k]];
    for (let t = 0; t < out.length; t++) out[t] += weight * row[t];
  }
}

function fillRows(out: Rows, row: (index: number) => ArrayLike<number>): void {
  for (let i = 0; i < out.length; i++) out[i].set(row(i));
}

/** The fallback where no addon was built, and the oracle of its tests. */
export const twins: Kernels = {
  multiply(a, b, out) {
    for (let i = 0; i < a.length; i++) combineRows(a[i], b, out[i]);
  },
  multiplyTransposed: (a, b, out) => fillRows(out, (i) => b.map((row) => dot(a[i], row))),
  symmetricEigen(matrix, values, vectors) {
    const rising = new EigenvalueDecomposition(new Matrix(matrix), { assumeSymmetric: true });
    values.set([...rising.realEigenvalues].reverse());
    fillRows(vectors, (i) => rising.eigenvectorMatrix.getColumn(matrix.length - 1 - i));
  },
  orthogonalise(matrix, size, out) {
    const svd = new SingularValueDecomposition(Matrix.from1DArray(size, size, [...matrix]));
    out.set(svd.leftSingularVectors.mmul(svd.rightSingularVectors.transpose()).to1DArray());
  },
  fixedPointStep(whitened, size, weights, contrast, out) {
    const count = whitened.length / size;
    const widened = new Float64Array(whitened);
    const signals = Array.from({ length: size }, (_, k) => widened.subarray(k * count, (k + 1) * count));
    const output = new Float64Array(count);
    const stepped = unitsOf(weights, size).map((w) => {
      combineRows(w, signals, output);
      const slope = NON_LINEARITIES[CONTRASTS[contrast]](output);
      return signals.map((signal, k) => (dot(signal, output) - slope * w[k]) / count);
    });
    out.set(weightsOf(stepped));
  },
  thirdMoments,
  skewStep,
  moments: (signals, out) =>
    fillRows(out, (i) => {
      const { centre, second, third } = centralMoments(signals[i]);
      return [centre, second, third];
    }),
  filterZeroPhase: (sos, padding, signals, out) => fillRows(out, (i) => filterZeroPhase(sos, signals[i], padding)),
  envelope: (signals, out) => fillRows(out, (i) => hilbertEnvelope(signals[i])),
  convolve: (signals, taps, out) => fillRows(out, (i) => convolveSame(signals[i], taps)),
  powerSpectra: (signals, taper, fftLength, out) =>
    fillRows(out, (i) => powerSpectrum(signals[i], 1, { taper, fftLength }).power.subarray(0, out[i].length)),
  blockChanges,
  removeSteps,
  bandPowers,
  addLayer,
  addLayerGradient,
};
