import { expect, test } from 'vitest';
import { embed } from '../../shared/bss/embedding.ts';
import { quasiNewtonDirection } from '../../shared/bss/quasi-newton.ts';
import { reliability } from '../../shared/bss/reliability.ts';
import { separate } from '../../shared/bss/separate.ts';
import { SEPARATORS } from '../../shared/bss/separators.ts';
import { multiply } from '../../shared/dsp/matrix.ts';
import { argMax, correlation } from '../../shared/dsp/statistics.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import expected from '../fixtures/methods/separation.json' with { type: 'json' };
import { near, rowsOf, sampled } from '../support/fixture-waves.ts';

const channels = rowsOf(expected.channels);

/** For each of NumPy's sources, the nearest of ours, with its sign and the angle to it. */
function matches(unmixing: number[][], inputs: Rows, sources: Rows): { k: number; sign: number; rad: number }[] {
  return multiply(rowsOf(unmixing), inputs).map((source) => {
    const cosines = sources.map((found) => correlation(found, source));
    const k = argMax(cosines.map(Math.abs));
    return { k, sign: Math.sign(cosines[k]), rad: Math.acos(Math.min(1, Math.abs(cosines[k]))) };
  });
}

test("every separator has its fixture; FastICA's is scikit-learn's", () => {
  const names = [...Object.keys(expected.methods), 'radical', 'fastica'];
  expect(names.sort()).toEqual(SEPARATORS.map(({ name }) => name).sort());
});

test.each(Object.entries(expected.methods))("%s reaches SciPy's optimum of its criterion", (method, optimum) => {
  const { sources, mixing, converged, iterations } = separate(channels, { method });
  expect(converged).toBe(true);
  expect(iterations).toBeLessThan(20);
  for (const [source, { k, sign, rad }] of matches(optimum.unmixing, channels, sources).entries()) {
    expect(rad).toBeLessThan(0.001);
    for (const [c, row] of optimum.mixing.entries()) expect((sign * mixing[c][k]) / row[source]).toBeCloseTo(1, 2);
  }
});

test("PCA of delayed copies gives NumPy's components, in order", () => {
  const { sources } = separate(channels, { method: 'pca', lags: 2 });
  const found = matches(expected.delayedPca, embed(channels, 2), sources);
  expect(found).toMatchObject([...sources.keys()].map((k) => ({ k, rad: expect.closeTo(0, 4) })));
});

test("RADICAL reaches NumPy's least entropy, to one of its angles", () => {
  const { waves, mixing, unmixing } = expected.radical;
  const pair = multiply(
    rowsOf(mixing),
    waves.map((wave) => sampled(wave, 500)),
  );
  for (const { rad } of matches(unmixing, pair, separate(pair, { method: 'radical' }).sources))
    expect(rad).toBeLessThan(Math.PI / 2 / 150);
});

test("Meinecke's uncertainty is NumPy's, within the bootstrap's own scatter", () => {
  const { channels: pair, uncertainty } = expected.reliability;
  const options = { method: 'jade' };
  const found = reliability(separate(rowsOf(pair), options), options, 200);
  expect(found.map((value) => Math.abs(Math.log(value / uncertainty)) < 0.3)).toEqual([true, true]);
});

test("after as many conjugate steps as there are dimensions, L-BFGS gives Newton's direction", () => {
  // The Hessian is [[2, 1], [1, 3]], which takes (−1, 2) to the gradient (0, 5).
  const [steps, changes] = [
    rowsOf([
      [2, 0],
      [3, -6],
    ]),
    rowsOf([
      [4, 2],
      [0, -15],
    ]),
  ];
  const lessons = steps.map((step, i) => ({ step, change: changes[i] }));
  const poorGuess = (vector: Float64Array): Float64Array => vector.map((value) => 7 * value);
  expect([...quasiNewtonDirection(Float64Array.of(0, 5), lessons, poorGuess)]).toEqual(near([1, -2]));
  expect([...quasiNewtonDirection(Float64Array.of(2, 1), lessons, poorGuess)]).toEqual(near([-1, 0]));
});
