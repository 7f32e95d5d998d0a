import { describe, expect, test } from 'vitest';
import { findingsOf } from '../../shared/beats/findings.ts';
import { doubtNearFindings } from '../../shared/beats/near-findings.ts';
import { beatsWithin, rateFromBeats } from '../../shared/beats/rate.ts';
import { joinWindows } from '../../shared/beats/series.ts';
import { clipped } from '../../shared/beats/spans.ts';
import { judgeByFindings } from '../../shared/beats/verdicts.ts';
import { seededRandom } from '../../shared/dsp/random.ts';

const ECG = { modality: 'ecg' } as const;
const repeated = (count, ...intervalsS) => Array.from({ length: count }, () => intervalsS).flat();

/** 10 s windows over beats with these intervals. `ectopic` holds indices of beats. */
function windowsOf(
  intervalsS,
  { stepS = 10, ectopic = [], readable = [{ start: 0, end: 1e3 }], fibrillation = [], spikes = [] } = {},
) {
  const all = [0.25];
  for (const intervalS of intervalsS) all.push(all.at(-1) + intervalS);
  return Array.from({ length: Math.floor((all.at(-1) - 10) / stepS) + 1 }, (_, k) => {
    const span = { start: k * stepS, end: k * stepS + 10 };
    const beats = beatsWithin(all, span);
    return {
      ...span,
      beats,
      heartRate: rateFromBeats(beats),
      confidence: 'good',
      reasonCode: null,
      beatKinds: beats.map((timeS) => (ectopic.includes(all.indexOf(timeS)) ? 'ectopic' : 'usual')),
      signs: {
        readable: clipped(readable, span),
        fibrillation: clipped(fibrillation, span),
        spikes: beatsWithin(spikes, span),
      },
    };
  });
}

const kindsIn = (windows, limits = {}) => findingsOf(windows, { ...ECG, ...limits }).map(({ kind }) => kind);
const amid = (...intervalsS) => [...repeated(18, 1), ...intervalsS, ...repeated(25, 1)];

describe('the series', () => {
  test.each([10, 5, 1])('holds each beat once at a step of %d s', (stepS) => {
    const timesS = joinWindows(windowsOf(repeated(40, 1), { stepS })).beats.map(({ timeS }) => timeS);
    expect(timesS).toEqual(Array.from({ length: 40 }, (_, k) => k + 0.25));
  });

  test('takes a beat that two windows place on either side of their seam for one', () => {
    const windows = [
      { start: 0, end: 10, beats: [9, 9.99] },
      { start: 10, end: 20, beats: [10.01, 11] },
    ];
    expect(joinWindows(windows).beats.map(({ timeS }) => timeS)).toEqual([9, 9.99, 11]);
  });
});

test('no list is given where findings were not looked for', () => {
  expect(findingsOf([{ start: 0, end: 10, beats: [1, 9] }], ECG)).toBeNull();
  expect(kindsIn(windowsOf(amid()))).toEqual([]);
});

describe.each([
  ['pause', amid(3.05), amid(2.95)],
  ['slow', amid(...repeated(4, 1.52)), amid(...repeated(4, 1.48))],
  ['fast', amid(...repeated(16, 0.42)), amid(...repeated(15, 0.42))],
])('%s', (kind, over, under) => {
  test('begins at its limit', () => {
    expect(kindsIn(windowsOf(over))).toEqual([kind]);
    expect(kindsIn(windowsOf(under))).toEqual([]);
  });

  test('is not counted across what cannot be read', () => {
    const readable = [
      { start: 0, end: 19.5 },
      { start: 20.5, end: 1e3 },
    ];
    expect(kindsIn(windowsOf(over, { readable }))).toEqual([]);
  });
});

test("the limits can be a newborn's", () => {
  const windows = windowsOf([...repeated(40, 0.4), 2, ...repeated(60, 0.4)]);
  expect(kindsIn(windows)).toEqual(['fast']);
  expect(kindsIn(windows, { fastBpm: 200, pauseS: 1.5 })).toEqual(['pause']);
  expect(kindsIn(windowsOf(amid()), { slowBpm: 80 })).toEqual(['slow']);
});

test('a wide run needs five ventricular beats at over 100 bpm', () => {
  const ectopic = [18, 19, 20, 21, 22];
  expect(kindsIn(windowsOf(amid(...repeated(4, 0.58)), { ectopic }))).toEqual(['wide-run']);
  expect(kindsIn(windowsOf(amid(...repeated(4, 0.62)), { ectopic }))).toEqual([]);
  expect(kindsIn(windowsOf(amid(...repeated(4, 0.58)), { ectopic: ectopic.slice(1) }))).toEqual([]);
});

test('fibrillation needs 4 s, is no pause, and leaves its windows no rate', () => {
  const lasting = (seconds) => windowsOf(amid(seconds + 0.5), { fibrillation: [{ start: 18.5, end: 18.5 + seconds }] });
  expect(kindsIn(lasting(2))).toEqual(['wide-run']);
  expect(kindsIn(lasting(5))).toEqual(['fibrillation']);
  const judged = judgeByFindings(lasting(5), ECG).map(({ confidence }) => confidence);
  expect(judged).toEqual(['good', 'doubtful', 'withheld', 'good']);
});

test('fibrillation is one episode across what cannot be read, and two across a rhythm', () => {
  const fibrillation = [
    { start: 2, end: 8 },
    { start: 30, end: 36 },
  ];
  expect(kindsIn(windowsOf(amid(), { fibrillation, readable: [] }))).toEqual(['fibrillation']);
  expect(kindsIn(windowsOf(amid(), { fibrillation }))).toEqual(['fibrillation', 'fibrillation']);
});

test('irregular means no pattern, which bigeminy, Wenckebach and breathing have', () => {
  const random = seededRandom(1);
  const chaos = repeated(70, 0).map(() => 0.8 * Math.exp(0.2 * random.normal()));
  expect(kindsIn(windowsOf(chaos))).toEqual(['irregular']);
  expect(kindsIn(windowsOf(chaos.slice(0, 32)))).toEqual([]);
  const breathing = repeated(70, 0).map((_, k) => 0.9 + 0.12 * Math.sin(1.3 * k));
  for (const pattern of [repeated(35, 0.6, 1.1), repeated(20, 0.9, 0.78, 1.45), breathing]) {
    expect(kindsIn(windowsOf(pattern))).toEqual([]);
  }
});

test('pacing says how many spikes capture nothing', () => {
  const spikes = repeated(30, 0).map((_, k) => k + 0.2);
  const textOf = (intervalsS) =>
    findingsOf(windowsOf(intervalsS, { spikes }), ECG).find(({ kind }) => kind === 'pacing').text;
  expect(textOf(amid())).toBe('Possible pacing: 30 spikes.');
  expect(textOf(amid(4))).toBe('Possible pacing: 30 spikes, of which 3 seem to capture nothing.');
});

test('a burst too short for a finding makes its window doubtful', () => {
  const reasons = (intervalsS) => doubtNearFindings(windowsOf(intervalsS), ECG).flatMap(({ reason }) => reason ?? []);
  expect(reasons(amid(...repeated(5, 1), ...repeated(8, 0.3)))).toEqual([expect.stringMatching(/rises to 200 bpm/)]);
  expect(reasons(repeated(40, 60 / 43))).toEqual([]);
});
