import { describe, expect, test } from 'vitest';
import { cohensU1, cohensU1Interval, hedgesG } from '../../shared/study/statistics/effect-size.ts';
import { friedman, holm, pairedT, wilcoxon } from '../../shared/study/statistics/paired.ts';
import { ancova, anova, brownForsythe, equalSlopes, fittedLine } from '../../shared/study/statistics/variance.ts';
import cases from '../fixtures/statistics/expected.json' with { type: 'json' };

const near = (values: number[]) => values.map((value) => expect.closeTo(value, 8));

describe.each(Object.entries(cases))('against SciPy and statsmodels: %s', (_, expected) => {
  const { groups, covariates } = expected;
  const [a, b, c] = groups;
  const { adjusted } = ancova(groups, covariates);

  test.each([
    ['anova', () => anova(groups)],
    ['ancova', () => ancova(groups, covariates)],
    ['equalSlopes', () => equalSlopes(groups, covariates)],
    ['adjustedT', () => pairedT(adjusted[0], adjusted[2])],
    ['brownForsythe', () => brownForsythe(groups)],
    ['friedman', () => friedman(groups)],
    ['pairedT', () => pairedT(a, b)],
  ] as const)('%s', (name, run) => {
    const { statistic, p } = run();
    expect([statistic, p]).toEqual(near(expected[name]));
  });

  test('the common slope', () => expect(ancova(groups, covariates).slope).toBeCloseTo(expected.slope, 8));
  test('wilcoxon', () => expect(wilcoxon(a, b).p).toBeCloseTo(expected.wilcoxon, 8));

  test('wilcoxon is exact for few subjects, with ties and zeros too', () => {
    const [x, y] = [a, c].map((values) => values.slice(0, 10).map(Math.round));
    expect(wilcoxon(x, y).p).toBeCloseTo(expected.wilcoxonFewWithTies, 8);
  });

  test('the fitted line', () => {
    const line = fittedLine(covariates[0], a);
    expect([line?.slope, line?.intercept]).toEqual(near(expected.line));
  });

  test("the bootstrap interval of U1 lies within one step of NumPy's", () => {
    const errors = cohensU1Interval(a, c)?.map((end, i) => Math.abs(end - expected.u1Interval[i]));
    expect(Math.max(...errors)).toBeLessThan(1.01 / (2 * a.length));
  });

  test('holm leaves out a test that was not made', () => {
    const family = [pairedT(a, b), pairedT([1], [2]), pairedT(a, c), pairedT(b, c)];
    const [first, ...others] = near(expected.holm);
    expect(holm(family).map(({ p }) => p)).toEqual([first, null, ...others]);
  });

  test("Hedges' g", () => {
    const effect = hedgesG(a, b);
    expect([effect?.g, ...(effect?.interval ?? [])]).toEqual(near(expected.hedges));
  });

  test('a subject with a missing value is left out of paired tests', () => {
    expect(pairedT([...a, Number.NaN], [...b, 100])).toEqual(pairedT(a, b));
  });
});

test("Cohen's U1 is the share outside the other group's range", () => {
  expect(cohensU1([1, 2, 3, 4], [3, 4, 5, 6])).toBe(0.5);
  expect(cohensU1([1, 2], [3, 4])).toBe(1);
  expect(cohensU1([], [1])).toBeNull();
});

test.each([
  ['too few subjects', [1, 2, 4], [2, 5, 9], /Too few subjects/],
  ['constant values', [1, 1, 1, 1, 1, 1], [1, 1, 1, 1, 1, 1], /vary|differ/],
])('%s give a note and no p-value', (_, a, b, note) => {
  const both = [a, b];
  for (const result of [
    anova(both),
    ancova(both, both),
    brownForsythe(both),
    friedman(both),
    pairedT(a, b),
    wilcoxon(a, b),
  ]) {
    expect(result).toMatchObject({ p: null, note: expect.stringMatching(note) });
  }
});
