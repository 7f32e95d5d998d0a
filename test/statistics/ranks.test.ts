import { expect, test } from 'vitest';
import { kruskalWallis, mannWhitney, spearman } from '../../shared/study/statistics/ranks.ts';
import cases from '../fixtures/statistics/ranks.json' with { type: 'json' };

test.each(Object.entries(cases))('the rank tests agree with SciPy: %s', (_, expected) => {
  const { groups, y } = expected;
  const strata = groups.flatMap((group, k) => group.map(() => `group ${k}`));
  const results = {
    kruskalWallis: kruskalWallis(groups),
    mannWhitney: mannWhitney(groups[0], groups[1]),
    spearman: spearman([...groups.flat(), Number.NaN], [...y, 1]),
    partialSpearman: spearman(groups.flat(), y, strata),
  };
  for (const [name, { statistic, p }] of Object.entries(results))
    expect([statistic, p], name).toEqual(expected[name].map((value) => expect.closeTo(value, 8)));
});

test('a correlation may be perfect, and is not tested on few or constant values', () => {
  const rising = [1, 2, 3, 4, 5, 6];
  expect(spearman(rising, rising)).toMatchObject({ statistic: 1, p: 0 });
  expect(spearman([1, 2, 3], [1, 3, 2]).note).toMatch(/Too few/);
  expect(spearman(rising, [1, 1, 1, 1, 1, 1]).note).toMatch(/do not vary/);
});
