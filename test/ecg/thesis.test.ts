import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { whiteNoise } from '../../bench/ecg/disturbances.ts';
import { analyseAt } from '../../bench/ecg/windows.ts';
import { SEPARATORS } from '../../shared/bss/separators.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { correlation } from '../../shared/dsp/statistics.ts';
import { ECG_SELECTORS } from '../../shared/ecg/selectors.ts';
import { altSkew } from '../../shared/ecg/thesis/alt-skew.ts';
import { hamanehCriterion } from '../../shared/ecg/thesis/period-test.ts';
import { hammingDistance, sparseCodes } from '../../shared/ecg/thesis/sparse-code.ts';
import { withoutOutliers } from '../../shared/ecg/thesis/walsh.ts';
import { InputError } from '../../shared/errors.ts';
import { accuracyOf, noisyHeart } from './strips.ts';

const every = (intervalS: number): number[] =>
  Array.from({ length: Math.floor(9.5 / intervalS) + 1 }, (_, i) => 0.4 + i * intervalS);

describe('RCODE', () => {
  test('rounds up between peaks and down at the edges', () => {
    expect(sparseCodes([[1.6, 2.4, 2.6, 4.2, 6.9]], 10)[0].code).toBe('0' + '10' + '1' + '100' + '100' + '100');
  });

  test('dH follows equations 79 to 81', () => {
    expect(hammingDistance('10101')).toBe(0);
    expect(hammingDistance('101101')).toBeCloseTo((1 - 2 / 5) * (1 / 5));
    expect(hammingDistance('010')).toBe(1);
  });

  test('forgives a pause that two components share, unless one is perfect', () => {
    const slow = every(1.7);
    const shifted = (byS: number): number[] => slow.map((timeS) => timeS + byS);
    expect(sparseCodes([slow, shifted(0.02)], 10)[0].dH).toBe(0);
    expect(sparseCodes([slow, shifted(0.2)], 10)[0].dH).toBeGreaterThan(0);
    expect(sparseCodes([slow, shifted(0.02), every(0.8)], 10)[0].dH).toBeGreaterThan(0);
  });
});

test('PeriodTest passes only regular peaks from 40 to 180 bpm', () => {
  expect([0.8, 1.6, 0.3].map((intervalS) => hamanehCriterion(every(intervalS)))).toEqual([0, 1, 1]);
  expect(hamanehCriterion([0, 0.5, 1.6, 2.1, 3.2, 3.7, 4.8])).toBe(1);
});

test('AltSkew is the mean peak height over its standard deviation', () => {
  expect(altSkew([0, 1, 0, 2, 0, 3, 0], 1, [1, 3, 5])).toBeCloseTo(2);
  // At 40 Hz, its reach of 25 ms is one sample to each side.
  expect(altSkew([1, 0, 0, 9, 0, 0, 2, 9, 0, 3, 0], 40, [1 / 40, 5 / 40, 9 / 40])).toBeCloseTo(2);
});

test("Walsh's test removes outliers and little else", () => {
  const values = whiteNoise(seededRandom(1), 3600);
  expect(withoutOutliers(values).length).toBeGreaterThan(3590);
  values.set([40, 45, -50]);
  expect(withoutOutliers(values)).toHaveLength(3597);
});

describe('the published chain', () => {
  const strip = noisyHeart({ leadCount: 2 });

  test.each(Object.keys(ECG_SELECTORS))('%s finds the beats and ranks its pick first', (selector) => {
    const { estimate, explain } = analyseAt(strip, 10, { selector });
    const { components, picks } = explain();
    expect(estimate.confidence).toBe('unchecked');
    expect(accuracyOf(estimate, strip)).toBe(1);
    expect(components).toHaveLength(22);
    expect(components[0]).toMatchObject({ id: picks[selector], beats: estimate.beats });
  });

  test.each(SEPARATORS.map(({ name }) => name))('%s separates ECG', (method) => {
    expect(accuracyOf(analyseAt(strip, 10, { method, lags: 1 }).estimate, strip)).toBe(1);
  });

  test('back projection of every component gives the leads back', () => {
    const { explain, backProject } = analyseAt(strip, 10, { method: 'fastica', lags: 2 });
    const { components, inputs } = explain();
    for (const [l, { samples }] of backProject(components.map(({ id }) => id)).entries()) {
      expect(correlation(samples, inputs[l].samples)).toBeGreaterThan(0.999);
    }
  });

  test.each([{ method: 'pos' }, { selector: 'mm1' }, { inputSet: 'mc1' }])('refuses %o', (options) => {
    expect(() => analyseAt(strip, 0, options)).toThrow(InputError);
  });
});

test.each(['auto', ...Object.keys(ECG_SELECTORS)])(
  'gain, sign and lead order do not change the rate: %s',
  (selector) => {
    const strip = noisyHeart();
    const rateOf = (leads: Float64Array[]): number =>
      analyseAt({ ...strip, leads }, 10, { selector, lags: 1 }).estimate.heartRate ?? 0;
    const expected = rateOf(strip.leads);
    const gain = fc
      .tuple(fc.constantFrom(-1, 1), fc.integer({ min: -6, max: 6 }))
      .map(([sign, power]) => sign * 10 ** power);
    const changes = [
      fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      fc.array(gain, { minLength: 3, maxLength: 3 }),
    ] as const;
    fc.assert(
      fc.property(...changes, (order, gains) => {
        const leads = order.map((l) => strip.leads[l].map((value) => gains[l] * value));
        expect(rateOf(leads)).toBeCloseTo(expected, 0);
      }),
      { seed: 1, numRuns: 4 },
    );
  },
);
