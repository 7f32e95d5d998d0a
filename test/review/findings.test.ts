import { expect, test } from 'vitest';
import { parametersSchema } from '../../shared/contract/analysis.ts';
import { kindsOf } from '../../shared/review/beats.ts';
import { accepted, rejected, withBeats, withComponent } from '../../shared/review/decide.ts';
import { gravestFirst } from '../../shared/review/finding-words.ts';
import { reviewFindings } from '../../shared/review/findings.ts';
import { reviewOf } from '../../shared/review/state.ts';
import { reviewWindows, viewOf } from '../../shared/review/windows.ts';

const every = (stepS, from, to) => Array.from({ length: Math.ceil((to - from) / stepS) }, (_, i) => from + i * stepS);
const STEADY = every(1, 0.5, 40);
const outside = (beats, from, to) => beats.filter((timeS) => timeS < from || timeS > to);

function analysed(beats, { stepS = 10, modality = 'ecg', change = () => ({}) } = {}) {
  const analysis = { id: modality, complete: true, parameters: parametersSchema.parse({ modality, stepS }) };
  const estimates = every(stepS, 0, 31).map((start) => {
    const span = { start, end: start + 10 };
    const own = beats.filter((timeS) => timeS >= start && timeS < span.end);
    const signs = { readable: [span], fibrillation: [], spikes: [] };
    return { ...span, heartRate: 60, confidence: 'good', reasonCode: null, beats: own, signs, ...change(start) };
  });
  const reviewed = (review) => ({
    analysis,
    windows: reviewWindows(
      analysis,
      estimates.map((estimate, index) => ({ index, estimate, reference: { heartRate: null, beats: null } })),
      review,
    ),
  });
  return {
    reviewed,
    base: (index) => accepted(analysis, estimates[index], { reviewer: 'R', at: '' }),
    found(decisions = [], { gaps = [], other = null } = {}) {
      const review = { ...reviewOf(new Map()), decisions };
      const { findings } = viewOf(reviewed(review), other?.reviewed(review) ?? null, review, gaps);
      return findings.map(({ kind, start, end }) => [kind, start, end]);
    },
  };
}

test.each([10, 2])('findings follow edited beats and a chosen component (a window every %d s)', (stepS) => {
  const { base, found } = analysed(STEADY, { stepS });
  const edited = base(10 / stepS);
  const beats = outside(edited.beats, 11, 14);
  expect(found()).toEqual([]);
  expect(found([withBeats(edited, beats)])).toContainEqual(['pause', 10.5, 14.5]);
  expect(found([withComponent(edited, { id: 'other', heartRate: 40, beats })])).toContainEqual(['pause', 10.5, 14.5]);
  expect(found([withComponent(edited, { id: 'other', heartRate: 60, beats: [] })])).toEqual([]);

  const paused = analysed(outside(STEADY, 11, 14), { stepS });
  expect(paused.found([withBeats(paused.base(10 / stepS), STEADY)])).toEqual([]);
});

test("a rejection takes away no finding, be it the method's or one from the reviewer's beats", () => {
  const paused = analysed(outside(STEADY, 11, 14));
  expect(paused.found([rejected(paused.base(1), null)])).toContainEqual(['pause', 10.5, 14.5]);
  const { base, found } = analysed(STEADY);
  const once = rejected(base(1), withBeats(base(1), outside(STEADY, 11, 14)));
  expect(found([rejected(base(1), once)])).toContainEqual(['pause', 10.5, 14.5]);
});

test("the reviewer's beats are believed in an unclear window, but not across a gap or lead-off", () => {
  const unread = (reasonCode, more) => (start) =>
    start === 10 ? { reasonCode, signs: { readable: [], fibrillation: [], spikes: [] }, ...more } : {};
  const pausesIn = (change, options) => {
    const { base, found } = analysed(STEADY, { change });
    return found([withBeats(base(1), outside(STEADY, 12, 16))], options).filter(([kind]) => kind === 'pause');
  };
  expect(pausesIn(unread('unclear'))).toEqual([['pause', 11.5, 16.5]]);
  expect(pausesIn(unread('unclear'), { gaps: [{ start: 12, end: 16 }] })).toEqual([]);
  expect(pausesIn(unread('lead-off'))).toEqual([]);

  const unmarked = analysed(STEADY, { change: unread('no-pulse', { beats: [] }) });
  expect(unmarked.found([withBeats(unmarked.base(1), [14.5, 15.5])])).toEqual([]);
});

test('kept beats keep their kinds, and a beat added inside a run joins it', () => {
  const estimate = { beats: [1, 2, 3, 4], beatKinds: ['paced', 'ectopic', 'ectopic', 'usual'] };
  expect(kindsOf([0.2, 1.05, 2.5, 3, 3.5, 9], estimate)).toEqual([
    'usual',
    'paced',
    'ectopic',
    'ectopic',
    'usual',
    'usual',
  ]);
  expect(kindsOf([1], { beats: [1] })).toBeNull();
});

test("ECG beats that no pulse follows are among the ECG's findings, and not the camera's", () => {
  const ecg = analysed(STEADY);
  const pulses = outside(STEADY, 15, 17).map((timeS) => timeS + 0.25);
  const camera = analysed(pulses, { modality: 'camera' });
  expect(ecg.found([], { other: camera }).map(([kind]) => kind)).toEqual(['pulseless']);
  expect(camera.found([], { other: ecg }).map(([kind]) => kind)).not.toContain('pulseless');
});

const pause = (start, end) => ({ kind: 'pause', start, end, text: `No beat for ${end - start} s.` });
const statuses = (found, decided, verdict, analysisId = 'a') =>
  reviewFindings(found, [{ ...decided, id: 'd', analysisId: 'a', verdict, relabel: null }], analysisId).map(
    ({ status }) => status,
  );

test('a decision survives a small shift, and reaches no other finding', () => {
  expect(statuses([pause(10.2, 14.8)], pause(10, 14), 'dismissed')).toEqual(['dismissed']);
  expect(statuses([pause(10.2, 14.8)], pause(10, 14), 'confirmed', 'later')).toEqual(['confirmed']);
  for (const other of [pause(10, 19), pause(13, 17), { ...pause(10, 14), kind: 'fibrillation' }])
    expect(statuses([other], pause(10, 14), 'dismissed')).toEqual(['open']);
  expect(statuses([pause(10, 14)], pause(10, 14), 'dismissed', 'later')).toEqual(['open']);
  const pacing = (text) => ({ kind: 'pacing', start: 0, end: 60, text });
  expect(statuses([pacing('70 spikes, 5 capture nothing')], pacing('70 spikes'), 'dismissed')).toEqual(['open']);
});

test('a confirmed finding that is no longer found stays, and says so', () => {
  expect(statuses([], pause(10, 14), 'confirmed')).toEqual(['lost']);
  expect(statuses([pause(13, 17)], pause(10, 14), 'confirmed')).toEqual(['lost', 'open']);
  expect(statuses([], pause(10, 14), 'dismissed')).toEqual([]);
});

test('the gravest kind comes first, and within a kind the longest', () => {
  const ordered = [
    { ...pause(90, 95), kind: 'fibrillation' },
    pause(50, 59),
    pause(10, 14),
    { ...pause(0, 80), kind: 'slow' },
  ];
  expect(gravestFirst([...ordered].reverse())).toEqual(ordered);
});
