import { expect, test } from 'vitest';
import { combine } from '../../shared/review/combine.ts';
import { suggestOffset } from '../../shared/review/offset.ts';
import { agreementOf, allIntervalFigures, summarise } from '../../shared/review/summary.ts';

function window(start, heartRate, { beats = [], confidence = 'good', decision = null } = {}) {
  const automatic = { confidence, reasonCode: heartRate ? null : 'motion', referenceHeartRate: null };
  return { start, end: start + 10, automatic, decision, final: { heartRate, beats, acc: null } };
}

test('figures come from good and confirmed windows, with the amount of data behind them', () => {
  const windows = [
    window(0, 60, { beats: [1, 2, 2.9, 4] }),
    window(10, 200, { confidence: 'doubtful', beats: [11, 11.3, 11.6] }),
    window(20, 80, { confidence: 'doubtful', decision: { verdict: 'accepted' } }),
    window(30, null),
    window(40, null, { decision: { verdict: 'rejected' } }),
  ];
  const summary = { ...summarise(windows), ...allIntervalFigures(windows) };
  expect(summary).toMatchObject({
    coverage: 0.6,
    gapReasons: { motion: 1, rejected: 1 },
    meanBpm: { value: 70, count: 2, seconds: 20 },
    maxBpm: { value: 80 },
  });
  expect(summary.sdnnMs.value).toBeCloseTo(100);
  expect(summary.rmssdMs.value).toBeCloseTo(Math.sqrt((100 ** 2 + 200 ** 2) / 2));
  expect(summary.sdnnMs.count).toBe(3);
});

test('overlapping windows count each second and each beat once', () => {
  const beats = [6, 7, 8.2, 9];
  const windows = [window(0, 60, { beats }), window(5, 60, { beats })];
  expect(summarise(windows).meanBpm.seconds).toBe(15);
  expect(allIntervalFigures(windows).sdnnMs.count).toBe(3);
});

test('agreement follows its definitions', () => {
  const agreement = agreementOf([62, 58, 66].map((bpm) => ({ bpm, referenceBpm: 59 })));
  expect(agreement).toMatchObject({ biasBpm: 3, withinIec: 2 / 3, maeBpm: 11 / 3 });
  expect(agreement.limitsBpm[1]).toBeCloseTo(3 + 1.96 * 4);
});

test('camera and ECG give no combined rate where they disagree', () => {
  const rows = combine(
    'camera',
    [window(0, 71), window(10, 54), window(20, 70)],
    [window(0, 70), window(10, 70), window(20, null)],
  );
  expect(rows.map(({ heartRate, disagree }) => [heartRate, disagree])).toEqual([
    [70, false],
    [null, true],
    [70, false],
  ]);
});

test('an offset is suggested from the course of the rate, and none for an even rhythm', () => {
  const suggestion = (rateAt) => {
    const windows = Array.from({ length: 60 }, (_, i) => window(10 * i, rateAt(10 * i + 5)));
    const pieces = windows.map(({ start, end }) => ({ start, end, heartRate: rateAt(start + 5 + 42), beats: null }));
    return suggestOffset(windows, pieces).offsetS;
  };
  expect(Math.abs(suggestion((t) => 80 + 10 * Math.sin(t / 23) + 8 * Math.sin(t / 57)) - 42)).toBeLessThanOrEqual(1);
  expect(suggestion(() => 70)).toBeNull();
});
