import { expect, test } from 'vitest';
import { conditionsOf, type WindowRow } from '../../shared/study/compare/conditions.ts';
import { UPPER_BOUND } from '../../shared/study/compare/measure.ts';
import { relativeAccuracy } from '../../shared/study/compare/relative-accuracy.ts';

function rowsOf(subjects: number): WindowRow[] {
  const fixed = { group: '', roi: '', modality: 'ecg', method: 'fastica', inputSet: 'auto', markovBand: null } as const;
  const unread = { referenceBpm: null, bpm: null, inputQuality: null, isBest: false };
  return [1, 2, 4].flatMap((dimension) =>
    Array.from({ length: subjects }, (_, subject) => {
      const best = 0.1 * (dimension + subject);
      const qualities = { [UPPER_BOUND]: [best, 0.2, 0], kurt: [best / dimension, 0.2, 0] };
      return Object.entries(qualities).flatMap(([selector, windows]) =>
        windows.map((quality, i) => ({
          ...fixed,
          ...unread,
          subject: `s${subject}`,
          dimension,
          selector,
          startS: 10 * i,
          quality,
        })),
      );
    }).flat(),
  );
}

test('relative ACC is a mean of ratios, and it falls with the dimension while the best ACC rises', () => {
  const [accuracy, tests] = relativeAccuracy(conditionsOf(rowsOf(5)));
  expect(accuracy.table.slice(1).map(([, value]) => value)).toEqual([
    '1.000 ± 0.000',
    '0.750 ± 0.000',
    '0.625 ± 0.000',
  ]);
  expect(accuracy.plots[0].series[0].x).toEqual([1, 2, 4]);
  expect(tests.table.slice(1).map(([hypothesis, , , r, p]) => [hypothesis, Math.round(Number(r)), p])).toEqual([
    ['6-1', 1, '< 0.001'],
    ['6-2', -1, '< 0.001'],
  ]);
  expect(relativeAccuracy(conditionsOf(rowsOf(4)))[1].table[1].at(-1)).toMatch(/Too few subjects/);
});
