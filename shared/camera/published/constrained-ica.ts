import { whiteningMatrix } from '../../bss/whitening.ts';
import type { Estimate } from '../../contract/analysis.ts';
import { fft, inverseFft, nextPowerOfTwo } from '../../dsp/fft.ts';
import { covariance, multiply } from '../../dsp/matrix.ts';
import { dot, mean } from '../../dsp/statistics.ts';
import type { Rows } from '../../kernels/kernels.ts';
import { chromWeights, weighted } from './colour-projections.ts';
import { smoothnessPriorsDetrend } from './smoothness-priors.ts';

// Macwan, Benezeth and Mansouri 2018. The paper gives neither threshold, nor the Kalman filter's variances.

const DETREND_CUTOFF_HZ = 0.4;
/** E{log cosh v} of a standard Gaussian (eq. 8). */
const GAUSSIAN_LOG_COSH = 0.374567;
/** ζ₁ (eq. 12), as a share of the highest periodicity that the other constraint allows. */
const PERIODICITY_SHARE = 0.9;
/** ζ₂ (eq. 13), between unit vectors in the whitened space: about 29°. */
const CHROM_DISTANCE = 0.5;
const PENALTY = 100;
const FINEST_STEP = 1e-3;
/** The cosine above which two climbs ended in one place. */
const SAME_SUMMIT = 0.999;
const RATE_DRIFT_BPM2_PER_S = 2.5;
const RATE_ERROR_BPM2 = 9;

type Vector = Float64Array;

const unit = (w: Vector): Vector => w.map((value) => value / (Math.hypot(...w) || 1));

/** E{r²} as a function of w. Each r_k is a quadratic form in w, so the cross-correlations are found once. */
function periodicityOf(white: Rows): (w: Vector) => number {
  const n = white[0].length;
  const spectra = white.map((row) => fft(row, null, nextPowerOfTwo(2 * n)));
  const correlations = spectra.flatMap((a) =>
    spectra.map((b) => {
      const product = {
        re: a.re.map((re, k) => re * b.re[k] + a.im[k] * b.im[k]),
        im: a.re.map((re, k) => a.im[k] * b.re[k] - re * b.im[k]),
      };
      return inverseFft(product).re.subarray(1, n);
    }),
  );
  const gram = correlations.map((a) => Float64Array.from(correlations, (b) => dot(a, b) / n ** 3));
  return (w) => {
    const pairs = Float64Array.from(gram, (_, i) => w[Math.floor(i / w.length)] * w[i % w.length]);
    return dot(
      pairs,
      gram.map((row) => dot(row, pairs)),
    );
  };
}

const highest = (all: Vector[], height: (w: Vector) => number): Vector =>
  all.reduce((a, b) => (height(b) > height(a) ? b : a));

/** Climbs on the unit sphere, which keeps the output's variance at one. With three weights no gradient is needed. */
function climb(start: Vector, height: (w: Vector) => number): Vector {
  const moves = [...Array(3 ** start.length).keys()].map((code) =>
    start.map((_, i) => (Math.floor(code / 3 ** i) % 3) - 1),
  );
  let best = { w: start, height: height(start) };
  for (let step = 0.25, rounds = 0; step > FINEST_STEP && rounds < 200; rounds++) {
    const tried = moves
      .map((move) => unit(best.w.map((value, i) => value + step * move[i])))
      .map((w) => ({ w, height: height(w) }));
    const top = tried.reduce((a, b) => (b.height > a.height ? b : a));
    if (top.height > best.height + 1e-12) best = top;
    else step /= 2;
  }
  return best.w;
}

export interface ConstrainedComponent {
  samples: Float64Array;
  /** For the raw colours. They start the next window. */
  weights: number[];
}

/** The least Gaussian mix of the colours that is periodic and, unless `chromDistance` is infinite, near CHROM's. */
export function constrainedIca(
  rgb: Rows,
  fs: number,
  previous: number[] | null,
  chromDistance = CHROM_DISTANCE,
): ConstrainedComponent {
  const detrended = rgb.map((row) => smoothnessPriorsDetrend(row, fs, DETREND_CUTOFF_HZ));
  const whitening = whiteningMatrix(covariance(detrended));
  if (whitening.length === 0) return { samples: detrended[0], weights: [0, 0, 0] };
  const white = multiply(whitening, detrended);
  const whitened = (weights: number[]): Vector =>
    unit(Float64Array.from(white, (row) => dot(row, weighted(detrended, weights))));
  const towardsChrom = whitened(chromWeights(rgb, fs));
  // w and −w give the same component.
  const beyondChrom = (w: Vector): number =>
    Math.max(0, Math.sqrt(Math.max(0, 2 - 2 * Math.abs(dot(w, towardsChrom)))) - chromDistance);
  const periodicity = periodicityOf(white);
  const allowedPeriodicity = (w: Vector): number => periodicity(w) - PENALTY * beyondChrom(w) ** 2;
  const axes = white.map((_, axis) => Float64Array.from(white, (_row, i) => Number(i === axis)));
  const summits = [towardsChrom, ...axes].map((start) => climb(start, allowedPeriodicity));
  const least = PERIODICITY_SHARE * periodicity(highest(summits, allowedPeriodicity));
  const violation = (w: Vector): number => Math.max(0, 1 - periodicity(w) / least) ** 2 + beyondChrom(w) ** 2;
  const negentropy = (w: Vector): number =>
    (mean(weighted(white, w).map((y) => Math.log(Math.cosh(y)))) - GAUSSIAN_LOG_COSH) ** 2;
  const height = (w: Vector): number => negentropy(w) - PENALTY * violation(w);

  const warm = previous?.some(Boolean) ? climb(whitened(previous), height) : null;
  // Two rhythms of like strength leave the constraints two separate regions, and either may hold the optimum.
  const starts = summits
    .filter((summit) => periodicity(summit) >= least)
    .filter((summit, i, all) => all.slice(0, i).every((other) => Math.abs(dot(summit, other)) < SAME_SUMMIT));
  const cold = (): Vector =>
    highest(
      starts.map((start) => climb(start, height)),
      height,
    );
  const w = warm && violation(warm) < 1e-4 ? warm : cold();
  return { samples: weighted(white, w), weights: [...weighted(whitening, w)] };
}

/** The paper's Kalman filter over the rates, as a random walk. It starts afresh after a window without one. */
export function smoothRates(estimates: Estimate[], stepS: number): Estimate[] {
  let state: { bpm: number; variance: number } | null = null;
  return estimates.map((estimate) => {
    const { heartRate } = estimate;
    if (heartRate === null || state === null) {
      state = heartRate === null ? null : { bpm: heartRate, variance: RATE_ERROR_BPM2 };
      return estimate;
    }
    const predicted = state.variance + RATE_DRIFT_BPM2_PER_S * stepS;
    const gain = predicted / (predicted + RATE_ERROR_BPM2);
    state = { bpm: state.bpm + gain * (heartRate - state.bpm), variance: (1 - gain) * predicted };
    return { ...estimate, heartRate: state.bpm };
  });
}
