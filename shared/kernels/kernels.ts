import type { addLayer, addLayerGradient } from './layers.ts';

/** A matrix, or signals of one length, row by row. */
export type Rows = Float64Array[];

/** FastICA's weight vectors, side by side: [signal][unit]. */
export type Weights = Float32Array;

/** FastICA's non-linearities, in the order of their numbers in native/ica.simd.cc. */
export const CONTRASTS = ['tanh', 'sub-gaussian', 'super-gaussian', 'skew'] as const;
export type Contrast = (typeof CONTRASTS)[number];

/** The hot loops, each in TypeScript and in C++. Only the two filters and `removeSteps` may work in place. */
export interface Kernels {
  /** out = a · b */
  multiply(a: Rows, b: Rows, out: Rows): void;
  /** out = a · bᵀ */
  multiplyTransposed(a: Rows, b: Rows, out: Rows): void;
  /** Eigenvalues in falling order, with one unit eigenvector a row. */
  symmetricEigen(matrix: Rows, values: Float64Array, vectors: Rows): void;
  /** out = (M·Mᵀ)^(−1/2) · M, the nearest orthogonal matrix to a square one. */
  orthogonalise(matrix: Weights, size: number, out: Weights): void;
  /**
   * E{z·g(wᵀz)} − E{g′(wᵀz)}·w for each unit w (thesis eq. 37). `whitened` holds `size` signals one after another,
   * and `contrast` indexes CONTRASTS.
   */
  fixedPointStep(whitened: Float32Array, size: number, weights: Weights, contrast: number, out: Weights): void;
  /** The same step for the `skew` contrast in two parts, of which only the first reads the samples. */
  thirdMoments(whitened: Rows, out: Float32Array): void;
  skewStep(moments: Float32Array, size: number, weights: Weights, out: Weights): void;
  /** For each signal: its mean, and its second and third central moments. */
  moments(signals: Rows, out: Rows): void;
  /** `padding` samples of odd extension go before and after each signal. */
  filterZeroPhase(sos: Float64Array, padding: number, signals: Rows, out: Rows): void;
  envelope(signals: Rows, out: Rows): void;
  convolve(signals: Rows, taps: Float64Array, out: Rows): void;
  /** The lowest bins of each tapered, zero-padded signal's power spectrum: as many as a row of `out` holds. */
  powerSpectra(signals: Rows, taper: Float64Array, fftLength: number, out: Rows): void;
  /** For each offset into the frames: the relative changes of its sums over `group` frames at a time. */
  blockChanges(frames: Float32Array, frameSize: number, group: number, offsets: Int32Array, out: Rows): void;
  /**
   * In place. Zeroes a sample throughout a set of rows where one of them has a step: a change beyond both `rule[0]`
   * typical ones and `rule[1]`.
   */
  removeSteps(rows: Rows, setSize: number, rule: Float64Array): void;
  /** The mean power that `filterZeroPhase` leaves of the signal that each row of changes adds up to. */
  bandPowers(sos: Float64Array, padding: number, changes: Rows, out: Float64Array): void;
  /** Adds a layer of the ECG network to `out`; and, for training, its gradients to theirs. */
  addLayer: typeof addLayer;
  addLayerGradient: typeof addLayerGradient;
}
