import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { embed, embeddedCovariance } from '../../shared/bss/embedding.ts';
import { backProject, inputWeights } from '../../shared/bss/projection.ts';
import { reliability } from '../../shared/bss/reliability.ts';
import { separate } from '../../shared/bss/separate.ts';
import type { SeparationOptions } from '../../shared/bss/separation.ts';
import { SEPARATORS } from '../../shared/bss/separators.ts';
import { covariance, identity, multiply, zeroRows } from '../../shared/dsp/matrix.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { correlation, mean, zScore } from '../../shared/dsp/statistics.ts';
import { InputError } from '../../shared/errors.ts';
import { CONTRASTS } from '../../shared/kernels/kernels.ts';
import { largestDifference, noiseRows } from '../kernels/rows.ts';
import { bestMatch, knownSources, mix } from './mixtures.ts';

const sources = knownSources();
const channels = mix(sources, 3, 7).map((channel, c) => channel.map((x) => x + 10 * c));

const variants: SeparationOptions[] = [
  ...CONTRASTS.flatMap((contrast) =>
    (['symmetric', 'deflation'] as const).map((approach) => ({ method: 'fastica', contrast, approach })),
  ),
  ...['jade', 'radical', 'sobi'].map((method) => ({ method })),
];

test.each(variants)('recovers known sources: %o', (options) => {
  for (const fitShare of [1, 0.5]) {
    const separation = separate(channels, { ...options, fitShare });
    expect(separation).toMatchObject({ converged: true, rank: 3, warnings: [] });
    for (const source of sources) expect(bestMatch(source, separation.sources)).toBeGreaterThan(0.98);
  }
});

test('PCA recovers an orthogonal mixture of unequal sources, strongest first', () => {
  const turned = [Float64Array.of(3, 0.8), Float64Array.of(-4, 0.6)];
  const found = separate(multiply(turned, sources.slice(0, 2).map(zScore)), { method: 'pca' }).sources;
  for (const k of [0, 1]) expect(Math.abs(correlation(found[k], sources[k]))).toBeGreaterThan(0.99);
});

describe.each(SEPARATORS.map(({ name }) => name))('%s', (method) => {
  test('gives sources of unit variance that rebuild the channels, with lags', () => {
    const separation = separate(channels, { method, lags: 1 });
    const found = covariance(separation.sources);
    for (const [k, row] of found.entries()) expect(row[k]).toBeCloseTo(1, 4);
    expect(largestDifference(found, identity(6)) < 1e-4, 'uncorrelated').toBe(method !== 'infomax');
    expect(largestDifference(backProject(separation, [0, 1, 2, 3, 4, 5]), channels)).toBeLessThan(1e-4);
    const centred = embed(channels, 1).map((input) => {
      const level = mean(input);
      return input.map((x) => x - level);
    });
    expect(largestDifference(multiply(separation.unmixing, centred), separation.sources)).toBeLessThan(1e-6);
  });

  test('finds the rank among dead, repeated and derived channels', () => {
    const derived = channels[0].map((x, t) => x - channels[1][t] / 2);
    const padded = [...channels, channels[1], derived, derived.map(() => 0.1)];
    const separation = separate(padded, { method });
    expect(separation.sources).toHaveLength(3);
    expect(separation.warnings[0]).toContain('3 of 6');
    expect(largestDifference(backProject(separation, [0, 1, 2]), padded)).toBeLessThan(1e-4);
    expect(separate(zeroRows(2, 50), { method })).toMatchObject({ rank: 0, sources: [] });
  });

  test('does not depend on the gain, sign or order of the channels', () => {
    // PCA is defined on the channels' own scale, and every caller normalises first.
    const run = (input: Float64Array[]) => separate(method === 'pca' ? input.map(zScore) : input, { method }).sources;
    const expected = run(channels);
    const gains = fc.array(fc.constantFrom(1e-6, -1e-3, -1, 7, 1e5), { minLength: 3, maxLength: 3 });
    const property = fc.property(gains, fc.shuffledSubarray([0, 1, 2], { minLength: 3 }), (gain, order) => {
      const found = run(order.map((c) => channels[c].map((x) => x * gain[c])));
      expect(largestDifference(found, expected)).toBeLessThan(1e-3);
    });
    fc.assert(property, { seed: 3, numRuns: 5 });
  });
});

test('the structured covariance of delayed copies is the plain one', () => {
  const inputs = embed(noiseRows(3, 101, 1), 7);
  expect(largestDifference(embeddedCovariance(inputs, 3), covariance(inputs))).toBeLessThan(1e-12);
});

test('one source projects back to its own share of each channel', () => {
  const mixing = [Float64Array.of(3, 1), Float64Array.of(-1, 2)];
  const separation = separate(multiply(mixing, sources.slice(0, 2)), { method: 'jade' });
  const spikes = separation.sources.findIndex((found) => bestMatch(sources[0], [found]) > 0.99);
  const [first, second] = inputWeights(separation, spikes);
  expect(first / second).toBeCloseTo(-3, 0);
  expect(Math.abs(first) + Math.abs(second)).toBeCloseTo(1);
  expect(Math.sign(first)).toBe(Math.sign(correlation(separation.sources[spikes], sources[0])));
  expect(correlation(backProject(separation, [spikes])[1], sources[0])).toBeLessThan(-0.99);
});

test('reports non-convergence on Gaussian noise', () => {
  const separation = separate(noiseRows(12, 400, 2), { method: 'fastica' });
  expect(separation).toMatchObject({ converged: false, iterations: 200 });
  expect(separation.warnings[0]).toContain('did not converge');
});

test('deflation reports its slowest component, though the last one always settles', () => {
  const separation = separate(noiseRows(6, 200, 1), { method: 'fastica', approach: 'deflation' });
  expect(separation).toMatchObject({ converged: false, iterations: 200 });
});

test('resamples are matched to their sources, so that no angle is more uncertain than a random one', () => {
  const options = { method: 'fastica' };
  const separation = separate(noiseRows(2, 100, 1), options);
  const [first, other] = [1, 2].map((seed) => reliability(separation, { ...options, seed }));
  // The variance of an angle that is uniform within ±45°.
  expect(Math.max(...first, ...other)).toBeLessThan((Math.PI / 2) ** 2 / 12);
  expect(other).not.toEqual(first);
});

test('reduces a problem that is too large, and says so', () => {
  const separation = separate(noiseRows(7, 300, 3), { method: 'jade', lags: 10 });
  expect([separation.rank, separation.sources.length]).toEqual([77, 30]);
  expect(separation.warnings[0]).toContain('30 strongest');
});

test.each<[string, Float64Array[], Partial<SeparationOptions>]>([
  ['no channels', [], {}],
  ['differ in length', [channels[0], channels[1].subarray(1)], {}],
  ['not finite', [channels[0].with(5, Number.NaN)], {}],
  ['not a separation method', channels, { method: 'amuse' }],
  ['number of lags', channels, { lags: 1.5 }],
  ['not a share', channels, { fitShare: 0 }],
  ['too many for 15 samples', channels, { lags: 10, fitShare: 0.01 }],
  ['the limit is', channels, { lags: 400 }],
])('refuses bad input: %s', (cause, input, options) => {
  const run = () => separate(input, { method: 'pca', ...options });
  expect(run).toThrow(InputError);
  expect(run).toThrow(cause);
});

test.each(['fastica', 'jade', 'sobi', 'infomax'])(
  '%s: two Gaussian sources are unreliable, a spike train is not',
  (method) => {
    const random = seededRandom(5);
    const gaussian = () => sources[0].map(random.normal);
    const separation = separate(mix([sources[0], gaussian(), gaussian()], 3, 4), { method });
    const uncertainty = reliability(separation, { method });
    const spikes = separation.sources.findIndex((found) => bestMatch(sources[0], [found]) > 0.98);
    expect(uncertainty[spikes]).toBeLessThan(0.003);
    for (const other of uncertainty.toSpliced(spikes, 1)) expect(other).toBeGreaterThan(0.02);
  },
);
