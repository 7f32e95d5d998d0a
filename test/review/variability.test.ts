import { expect, test } from 'vitest';
import { parametersSchema } from '../../shared/contract/analysis.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { accepted, rejected } from '../../shared/review/decide.ts';
import { reviewOf } from '../../shared/review/state.ts';
import { variabilityBehind } from '../../shared/review/variability.ts';
import { reviewWindows, viewOf } from '../../shared/review/windows.ts';

const random = seededRandom(1);
const sinus = (i) => ({ s: i % 2 ? 0.81 : 0.79 });
const fibrillating = () => ({ s: 0.45 + random.integer(700) / 1000 });
const paced = () => ({ s: 0.8, kind: 'paced' });
const during = (start, end, rhythm) => (i, timeS) => (timeS >= start && timeS < end ? rhythm : sinus)(i);

/** `rhythm` gives each beat's kind, and the interval before it. `changed` alters a window's estimate. */
function analysed(seconds, rhythm, { changed = () => ({}), ...given } = {}) {
  const parameters = parametersSchema.parse({ modality: 'ecg', ...given });
  const beats = [];
  for (let timeS = 0.05; timeS < seconds; ) {
    const { s, kind = 'usual' } = rhythm(beats.length, timeS);
    timeS += s;
    beats.push({ timeS, kind });
  }
  const windows = Array.from({ length: Math.floor((seconds - 10) / parameters.stepS) + 1 }, (_, index) => {
    const span = { start: index * parameters.stepS, end: index * parameters.stepS + 10 };
    const own = beats.filter(({ timeS }) => timeS >= span.start && timeS < span.end);
    const spikes = own.flatMap(({ timeS, kind }) => (kind === 'paced' ? timeS - 0.05 : []));
    const estimate = {
      ...{ ...span, heartRate: 75, confidence: 'good', component: 'heart' },
      beats: own.map(({ timeS }) => timeS),
      beatKinds: parameters.modality === 'ecg' ? own.map(({ kind }) => kind) : undefined,
      signs: { readable: [span], fibrillation: [], spikes },
      ...changed(span),
    };
    return { index, estimate, reference: { heartRate: null, beats: null } };
  });
  const analysis = { id: parameters.modality, parameters, complete: true };
  const reviewed = (review) => ({ analysis, windows: reviewWindows(analysis, windows, review) });
  return {
    reviewed,
    accepted: windows.map(({ estimate }) => accepted(analysis, estimate, {})),
    view({ other, gaps = [], ...more } = {}) {
      const review = { ...reviewOf(new Map()), ...more };
      return viewOf(reviewed(review), other?.reviewed(review) ?? null, review, gaps);
    },
  };
}

function expectSinus({ summary }) {
  expect(summary.sdnnMs.value).toBeCloseTo(10, 0);
  expect(summary.rmssdMs.value).toBeCloseTo(20, 3);
  return summary.variability;
}

function expectNone({ summary }, reasonCode) {
  expect(summary).toMatchObject({
    ...{ sdnnMs: null, rmssdMs: null },
    variability: { reasonCode, reason: expect.any(String), figures: null, bands: null },
  });
}

test('ventricular beats are left out by their kind, and early ones of usual shape by their timing', () => {
  // No difference is taken across the pair that is left out: with the extra beat here, it would be zero.
  const odd = { 20: { s: 0.8, kind: 'ectopic' }, 50: { s: 0.55 }, 51: { s: 1 }, 81: { s: 1.6 } };
  const variability = expectSinus(analysed(100, (i) => odd[i] ?? sinus(i)).view());
  expect(variability.leftOut).toEqual({ ectopic: 2, premature: 1, 'after-premature': 1, long: 1 });
  expect(variability.leftOutShare).toBeCloseTo(0.06, 2);
  expect(variability.bands).toMatchObject({ lfMs2: null, hfMs2: expect.any(Number) });
  expect(variability.notes.join()).toMatch(/No LF power: it needs an unbroken stretch of 2 min/);
});

test('no interval spans a gap or a rejected window, and none in a doubtful one counts', () => {
  const changed = ({ start }) => (start === 50 ? { confidence: 'doubtful' } : {});
  const heart = analysed(100, sinus, { changed });
  const gaps = [{ start: 83, end: 83.3 }];
  const view = heart.view({ decisions: [rejected(heart.accepted[2], null)], gaps });
  expect(expectSinus(view).leftOut).toEqual({ doubtful: 13 });
  const { intervals } = variabilityBehind(view, gaps);
  expect(intervals.filter(({ timeS }) => timeS > 20 && timeS < 30.7)).toEqual([]);
  expect(intervals.filter(({ isAdjacent }) => !isAdjacent).map(({ timeS }) => Math.floor(timeS))).toEqual([1, 31, 84]);
});

test('overlapping windows give each interval once', () => {
  const intervalsAt = (stepS) => variabilityBehind(analysed(70, sinus, { stepS }).view(), []).intervals;
  for (const stepS of [1, 3, 5]) expect(intervalsAt(stepS)).toEqual(intervalsAt(10));
});

test.each([
  ['irregular', during(100, 200, fibrillating)],
  ['pacing', during(100, 200, paced)],
  ['abnormal', (i) => (i % 6 ? sinus(i) : { s: 0.5 })],
  ['abnormal', (i) => (i % 3 ? sinus(i) : { s: 0.5, kind: 'ectopic' })],
  [
    'fibrillation',
    sinus,
    ({ start, end }) => start === 100 && { signs: { readable: [], fibrillation: [{ start, end }], spikes: [] } },
  ],
  ['unread', sinus, ({ start }) => start > 120 && { heartRate: null, confidence: 'withheld' }],
  ['too-few', sinus, () => ({ beats: [] })],
])('there are no figures for the reason %s', (reasonCode, rhythm, changed) => {
  expectNone(analysed(300, rhythm, { changed }).view(), reasonCode);
});

test('many ventricular beats leave figures, with a note', () => {
  const { notes } = expectSinus(analysed(300, (i) => (i % 6 ? sinus(i) : { s: 0.5, kind: 'ectopic' })).view());
  expect(notes.join()).toMatch(/Over 20% of the intervals/);
});

test('a brief episode in a long recording is left out with its margins, and the figures say so', () => {
  const variability = expectSinus(analysed(3000, during(1000, 1040, fibrillating)).view());
  expect(variability.leftOut.irregular).toBeGreaterThan(120);
  expect(variability.notes.join()).toMatch(/more than 30 s from possible atrial fibrillation/);
});

test("pacing in the ECG bars the camera's figures too, and a dismissed finding bars neither", () => {
  const rhythm = during(100, 200, (i) => ({ ...sinus(i), kind: 'paced' }));
  const [ecg, camera] = [analysed(300, rhythm), analysed(300, sinus, { modality: 'camera' })];
  expectNone(camera.view({ other: ecg }), 'pacing');
  expect(variabilityBehind(camera.view({ other: ecg }), []).givesSummary).toBe(true);
  const findingDecisions = ecg
    .view()
    .findings.map((one) => ({ ...one, analysisId: 'ecg', modality: 'ecg', verdict: 'dismissed' }));
  expect(expectSinus(ecg.view({ findingDecisions })).leftOut).toEqual({});
  const pulses = expectSinus(camera.view({ other: ecg, findingDecisions }));
  expect(pulses).toMatchObject({
    of: 'pulses',
    leftOut: { seam: 29 },
    notes: [expect.stringMatching(/pulse variability/)],
  });
});

test("a published method's beats count once accepted, unless they are irregular", () => {
  const options = {
    method: 'fastica',
    changed: () => ({ confidence: 'unchecked', beatKinds: undefined, signs: undefined }),
  };
  const [even, uneven] = [sinus, fibrillating].map((rhythm) => analysed(100, rhythm, options));
  expectNone(even.view(), 'unchecked');
  expect(expectSinus(even.view({ decisions: even.accepted })).notes.join()).toMatch(/Pacing was not looked for/);
  expectNone(uneven.view({ decisions: uneven.accepted }), 'irregular');
});
