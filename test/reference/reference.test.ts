import { describe, expect, test } from 'vitest';
import { beatsWithin, rateFromBeats, withinIec } from '../../shared/beats/rate.ts';
import { readReference } from '../../shared/reference/read.ts';
import { beatAccuracy, scoreWindow } from '../../shared/reference/score.ts';
import { noisyHeart } from '../ecg/strips.ts';

const span = { start: 10, end: 20 };

describe('ACC', () => {
  test('counts hits within 150 ms, each detection once', () => {
    expect(beatAccuracy([11.1, 12.2, 13, 13.1], [11, 12, 13], span)).toBe(2 / 5);
  });

  test('forgives unmatched beats at the edges only', () => {
    expect(beatAccuracy([10.1, 15], [9, 15, 19.9], span)).toBe(1);
    expect(beatAccuracy([10.2, 15], [15], span)).toBe(0.5);
  });

  test('is given for ECG estimates only', () => {
    const estimate = { ...span, heartRate: 62, beats: [11, 12] };
    const reading = readReference({ kind: 'beats', ...span, beats: [9.5, 11, 12] });
    expect(scoreWindow(estimate, 'ecg', reading)).toEqual({ referenceHeartRate: 60, error: 2, acc: 1 });
    expect(scoreWindow({ ...estimate, heartRate: null }, 'camera', reading)).toMatchObject({ error: null, acc: null });
  });
});

test('the tolerance is 5 bpm or 10%', () => {
  expect([withinIec(45, 40), withinIec(46, 40), withinIec(132, 120), withinIec(133, 120)]).toEqual([
    true,
    false,
    true,
    false,
  ]);
});

test('the rate is the mean rate, and needs two beats', () => {
  expect(rateFromBeats([0, 0.5, 2, 2.5, 4])).toBe(60);
  expect(rateFromBeats([1])).toBeNull();
});

describe('a reference signal', () => {
  const sampled = (kind: 'ecg' | 'ppg' | 'rate', fs: number, valueAt: (timeS: number) => number) =>
    readReference({
      kind,
      ...span,
      fs,
      firstSampleS: 9,
      samples: new Float64Array(12 * fs).map((_, i) => valueAt(9 + i / fs)),
    });

  test('ECG gives its beats', () => {
    const { leads, fs, beats } = noisyHeart({ rhythm: 'fibrillation' });
    const reading = sampled('ecg', fs, (timeS) => leads[0][Math.round(timeS * fs)]);
    expect(beatAccuracy(reading.beats ?? [], beats, span)).toBe(1);
    expect(reading.heartRate).toBeCloseTo(rateFromBeats(beatsWithin(beats, span)) ?? 0, 0);
  });

  test.each([
    [35, 1],
    [70, -1],
    [200, 1],
  ])('PPG with a dicrotic wave gives %d bpm, at gain %d', (bpm, gain) => {
    const pulse = (phase: number): number =>
      Math.exp(-(((phase - 0.2) / (phase < 0.2 ? 0.08 : 0.16)) ** 2)) + 0.4 * Math.exp(-(((phase - 0.55) / 0.13) ** 2));
    expect(sampled('ppg', 60, (timeS) => gain * pulse(((timeS * bpm) / 60) % 1)).heartRate).toBeCloseTo(bpm, 0);
  });

  test('PPG is read across a lost pulse', () => {
    const pulse = (timeS: number): number =>
      (Math.floor(timeS) === 14 ? 0.01 : 1) * Math.sin(Math.PI * (timeS % 1) ** 0.6) ** 2;
    expect(sampled('ppg', 60, pulse).heartRate).toBeCloseTo(60, 0);
  });

  test("a monitor's zeros are no readings", () => {
    expect(sampled('rate', 1, (timeS) => (timeS < 13 ? 0 : 80)).heartRate).toBe(80);
    expect(sampled('rate', 1, (timeS) => (timeS < 17 ? 0 : 80)).heartRate).toBeNull();
  });

  test.each(['ecg', 'ppg'] as const)('%s that is flat or missing gives no rate', (kind) => {
    for (const value of [1, Number.NaN])
      expect(sampled(kind, 125, () => value)).toEqual({ heartRate: null, beats: null });
  });
});
