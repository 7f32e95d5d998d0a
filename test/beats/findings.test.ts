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
  expect(kindsIn([...windowsOf(amid(4)), { start: 40, end: 50, beats: [] }])).toEqual(['pause']);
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

const textsIn = (windows, limits = {}) => findingsOf(windows, { ...ECG, ...limits }).map(({ text }) => text);
const from = (first, count) => Array.from({ length: count }, (_, k) => first + k);
const spansOf = (...bounds) => bounds.map(([start, end]) => ({ start, end }));

test('findings come in time order, each with its own figures', () => {
  const intervalsS = [
    ...amid(...repeated(16, 0.4)),
    ...amid(4),
    ...amid(...repeated(5, 0.5)),
    ...amid(1.6, 1.6, 2, 2, 2, 2, 1.6),
  ];
  expect(textsIn(windowsOf(intervalsS, { ectopic: from(121, 6) }))).toEqual([
    'Possibly too fast: up to 150 bpm over 17 beats.',
    'Possible pause: no beat was found for 4.0 s.',
    'Possible run of ventricular beats for 2.5 s, at up to 120 bpm.',
    'Possibly too slow: down to 30 bpm over 5 beats.',
  ]);
});

test('a pause that runs into what cannot be read is a lower bound', () => {
  const readable = spansOf([0, 21.5], [24, 1e3]);
  expect(textsIn(windowsOf(amid(10), { readable }), { modality: 'camera' })).toEqual([
    'Possible pause: no pulse was found for at least 3.3 s.',
    'Possible pause: no pulse was found for at least 4.3 s.',
  ]);
});

test('runs far apart are two findings, and the last beats count', () => {
  const slow = repeated(4, 1.6);
  const windows = windowsOf([...slow, ...repeated(25, 1.06), ...slow, 1]);
  expect(kindsIn(windows)).toEqual(['slow', 'slow']);
});

test.each([
  ['two episodes over a minute apart', spansOf([2, 8], [70, 76]), [], ['fibrillation', 'fibrillation']],
  ['a burst soon after an episode', spansOf([2, 8], [20, 22]), [], ['fibrillation']],
  ['a burst long after it', spansOf([2, 8], [25, 27]), [], ['fibrillation', 'wide-run']],
  ['a glimpse of rhythm between two', spansOf([2, 8], [30, 36]), spansOf([15, 18]), ['fibrillation']],
  ['a flicker soon after an episode', spansOf([2, 8], [20, 21], [32, 34]), [], ['fibrillation', 'wide-run']],
  ['a flicker', spansOf([2, 3]), [], []],
])('a fibrillating wave: %s', (_, fibrillation, readable, kinds) => {
  expect(kindsIn(windowsOf(repeated(85, 1), { fibrillation, readable }))).toEqual(kinds);
});

test('a burst within a counted wide run is not reported again, and one within a fast run is', () => {
  const fibrillation = spansOf([19, 21]);
  expect(kindsIn(windowsOf(amid(...repeated(6, 0.5)), { fibrillation, ectopic: from(18, 7) }))).toEqual(['wide-run']);
  expect(kindsIn(windowsOf(amid(...repeated(16, 0.4)), { fibrillation }))).toEqual(['fast', 'wide-run']);
});

test('only a pause or fibrillation judges a window, and a fault keeps its reason', () => {
  const verdicts = (windows) =>
    judgeByFindings(windows, ECG).map(({ confidence, reasonCode }) => `${confidence} ${reasonCode}`);
  const second = (pauseS, changes = {}) => {
    const windows = windowsOf([...repeated(11, 1), pauseS, ...repeated(20, 1)]);
    return verdicts(windows.with(1, { ...windows[1], ...changes }))[1];
  };
  expect([second(4.9), second(5.1)]).toEqual(['doubtful rhythm', 'withheld rhythm']);
  expect(second(4, { heartRate: null, confidence: 'withheld', reasonCode: 'unclear' })).toBe('withheld rhythm');
  expect(second(4, { heartRate: null, confidence: 'withheld', reasonCode: 'lead-off' })).toBe('withheld lead-off');
  expect(second(4, { confidence: 'doubtful', reasonCode: 'clipping' })).toBe('doubtful rhythm');
  expect(new Set(verdicts(windowsOf(amid(...repeated(16, 0.4)))))).toEqual(new Set(['good null']));
});

describe('a run just short of a finding', () => {
  const doubts = (windows) =>
    doubtNearFindings(windows, ECG).flatMap(({ confidence, reasonCode, reason }) =>
      reason ? `${confidence}, ${reasonCode}: ${reason}` : [],
    );
  const lull = windowsOf([...repeated(12, 1), 1.45, 1.45, ...repeated(20, 1)]);

  test('is named, if slow or ventricular', () => {
    expect(doubts(lull)).toEqual(['doubtful, rhythm: For a few beats the rate falls to 41 bpm. Look at the signal.']);
    expect(doubts(windowsOf([...repeated(12, 1), 1.3, 1.3, ...repeated(20, 1)]))).toEqual([]);
    expect(doubts(windowsOf(amid(0.5, 0.5), { ectopic: from(18, 3) }))).toEqual([
      expect.stringContaining('Three or four beats in a row may be ventricular'),
    ]);
  });

  test('is not named beside its finding, or where the rate describes it', () => {
    expect(doubts(windowsOf(amid(...repeated(4, 0.5)), { ectopic: from(18, 5) }))).toEqual([]);
    expect(doubts(windowsOf([...repeated(30, 0.45), ...repeated(8, 0.42), ...repeated(40, 0.45)]))).toEqual([]);
  });

  test('is named beside a finding of another kind, or of its own kind elsewhere', () => {
    const wide = [expect.stringContaining('may be ventricular')];
    expect(doubts(windowsOf(amid(1, 1, ...repeated(16, 0.42)), { ectopic: from(24, 3) }))).toEqual(wide);
    const twice = [...amid(...repeated(4, 0.5)), ...amid(0.5, 0.5)];
    expect(doubts(windowsOf(twice, { ectopic: [...from(18, 5), ...from(65, 3)] }))).toEqual(wide);
  });

  test('adds to another reason, and leaves a window with no rate alone', () => {
    const changed = (changes) => doubts(lull.with(1, { ...lull[1], ...changes }));
    expect(changed({ reasonCode: 'motion', reason: 'Moved.' })).toEqual([expect.stringMatching(/motion: For.*Moved/)]);
    expect(changed({ reasonCode: 'rhythm', reason: 'Paused.' })).toEqual(['good, rhythm: Paused.']);
    const burst = windowsOf(amid(...repeated(5, 1), ...repeated(8, 0.3)));
    expect(doubts(burst.map((window) => ({ ...window, heartRate: null })))).toEqual([]);
  });
});

test('intervals are not called irregular beside ectopic beats, in scraps, or around a steady rhythm', () => {
  const random = seededRandom(1);
  const chaos = repeated(90, 0).map(() => 0.8 * Math.exp(0.2 * random.normal()));
  const isIrregular = (...args) => kindsIn(windowsOf(...args)).includes('irregular');
  expect(isIrregular(chaos, { ectopic: from(0, 30).map((k) => 3 * k) })).toBe(false);
  expect(isIrregular(chaos, { readable: from(0, 8).map((k) => ({ start: 10 * k, end: 10 * k + 5 })) })).toBe(false);
  expect(isIrregular(chaos.map((intervalS, k) => (k % 14 < 8 ? 0.8 : k % 2 ? intervalS / 1.5 : intervalS * 1.5)))).toBe(
    false,
  );
  expect(isIrregular(repeated(14, 0.6, 0.9, 0.7, 1.2, 0.8, 1.05))).toBe(false);
  const [{ start }] = findingsOf(windowsOf([...repeated(60, 1), ...chaos]), ECG);
  expect(start).toBeGreaterThan(35);
});

test('pacing needs four spikes, counts each episode alone, and blames none whose beat could not be seen', () => {
  const spikes = [...from(0.2, 3), ...from(40.2, 4), ...from(80.5, 2), ...from(82.2, 3)];
  expect(textsIn(windowsOf(repeated(95, 1), { spikes }))).toEqual([
    'Possible pacing: 4 spikes.',
    'Possible pacing: 5 spikes, of which 2 seem to capture nothing.',
  ]);
  const readable = spansOf([0, 81.7], [82, 1e3]);
  expect(textsIn(windowsOf(repeated(95, 1), { spikes, readable })).at(-1)).toBe('Possible pacing: 5 spikes.');
});
