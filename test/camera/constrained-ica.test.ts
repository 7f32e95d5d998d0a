import { Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import { constrainedIca } from '../../shared/camera/published/constrained-ica.ts';
import { smoothnessPriorsDetrend } from '../../shared/camera/published/smoothness-priors.ts';
import { ownRates } from '../../shared/camera/pulse-spectrum.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { correlation, standardDeviation } from '../../shared/dsp/statistics.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import {
  analyse,
  BPM,
  contactPulse,
  FS,
  parametersOf,
  rateError,
  region,
  regionWindow,
  sine,
  skin,
} from './windows.ts';

const MOTION_BPM = 105;

/** Pedalling shades the skin in a steadier rhythm than the heart's. */
function exercising(seed: number): Rows {
  const shading = sine(MOTION_BPM, seed).map((value) => 0.02 * value);
  return skin(contactPulse(BPM, seed), seed, 0.05, shading);
}

describe('under periodic motion', () => {
  test.each([1, 2, 3, 4, 5])('periodicity alone picks the motion, and both constraints the pulse (seed %d)', (seed) => {
    const window = regionWindow([region('face', exercising(seed))]);
    expect(rateError(window, { method: 'cica-periodic' }, MOTION_BPM)).toBeLessThan(1);
    expect(rateError(window, { method: 'cica' })).toBeLessThan(2);
  });

  test('a warm start keeps its polarity, and one that lies on the motion is left', () => {
    const cold = constrainedIca(exercising(1), FS, null);
    const turned = cold.weights.map((weight) => -weight);
    expect(correlation(constrainedIca(exercising(1), FS, turned).samples, cold.samples)).toBeLessThan(-0.99);
    const misled = constrainedIca(exercising(1), FS, [1, 1, 1]);
    expect(Math.abs(ownRates([misled.samples], FS)[0].bpm - BPM)).toBeLessThan(2);
  });

  test('windows run in order and hand on their weights', () => {
    expect(cameraAnalyser.needs(parametersOf({ method: 'cica' })).sequential).toBe(true);
    const { carry } = analyse(regionWindow([region('face', exercising(1))]), { method: 'cica' });
    expect(carry).toEqual(constrainedIca(exercising(1), FS, null).weights.map((weight) => expect.closeTo(weight, 6)));
  });
});

describe('smoothness-priors detrending', () => {
  test.each([3, 4, 61])('equals the dense solution for %d samples', (n) => {
    const x = new Float64Array(n).map(seededRandom(n).normal);
    const difference = new Matrix(n - 2, n);
    for (let row = 0; row < n - 2; row++) difference.setSubMatrix([[1, -2, 1]], row, row);
    const lambda = 1 / (2 - 2 * Math.cos((2 * Math.PI * 0.4) / FS));
    const roughness = difference.transpose().mmul(difference);
    const trend = solve(roughness.mul(lambda ** 2).add(Matrix.eye(n)), Matrix.columnVector([...x]));
    for (const [t, value] of smoothnessPriorsDetrend(x, FS, 0.4).entries())
      expect(value).toBeCloseTo(x[t] - trend.get(t, 0), 8);
  });

  test('passes half the amplitude at its cut-off', () => {
    const middle = smoothnessPriorsDetrend(sine(60), FS, 1).subarray(2 * FS, 8 * FS);
    expect(standardDeviation(middle) * Math.SQRT2).toBeCloseTo(0.5, 3);
  });
});

describe('Kalman smoothing', () => {
  const { estimate } = analyse(regionWindow([region('face', exercising(1))]), { method: 'green' });
  const finished = (rates: (number | null)[], stepS: number, method = 'cica'): (number | null)[] =>
    cameraAnalyser
      .finish(
        rates.map((heartRate) => ({ estimate: { ...estimate, heartRate }, evidence: null })),
        parametersOf({ method, stepS }),
      )
      .map(({ heartRate }) => heartRate);
  const steady = (bpm: number): number[] => Array(30).fill(bpm);

  test('weighs a new rate by the variances', () => {
    // The first rate's variance of 9 grows by 2.5 a second, against 9 for the new one.
    expect(finished([60, 92], 2)[1]).toBeCloseTo(60 + (32 * 14) / 23, 10);
  });

  test("damps an outlier at the paper's step, and follows a lasting change", () => {
    const rates = finished([...steady(70), 110, ...steady(70), ...steady(100)], 0.5);
    expect(rates[30]).toBeLessThan(85);
    expect(rates.at(-1)).toBeCloseTo(100, 1);
  });

  test('neither fills nor bridges a gap', () => {
    expect(finished([70, null, 120], 1)).toEqual([70, null, 120]);
  });

  test('leaves the other methods alone', () => {
    expect(finished([70, 120], 1, 'pos')).toEqual([70, 120]);
  });
});
