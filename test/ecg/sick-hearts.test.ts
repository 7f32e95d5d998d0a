// One small case of each way in which a sick heart was misread. They are drawn here, not by the training's generator.
import { describe, expect, test } from 'vitest';
import { addSource, whiteNoise } from '../../bench/ecg/disturbances.ts';
import { addWaves, type Strip } from '../../bench/ecg/synthetic-heart.ts';
import { analyseAt, analyseWhole } from '../../bench/ecg/windows.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { accuracyOf, noisyHeart } from './strips.ts';

const FS = 250;
const wave = (delayS, widthS, ...gains) => ({ delayS, widthS, gains });
const P = [wave(0, 0.022, 0.18, 0.1)];
const NARROW = [
  wave(-0.025, 0.008, -0.1, 0.2),
  wave(0, 0.01, 1, -0.7),
  wave(0.026, 0.01, -0.25, 0.1),
  wave(0.26, 0.05, 0.3, -0.15),
];
const WIDE = [wave(0, 0.03, -1.2, 1.1), wave(0.06, 0.025, -0.4, 0.3), wave(0.27, 0.06, 0.5, -0.45)];
/** After a monitor's steep filter a spike rings. */
const SPIKE = [-2, -1, 0, 1, 2].map((k) =>
  wave(0.008 * k, 0.003, 1.6 * (-0.5) ** Math.abs(k), 1.2 * (-0.5) ** Math.abs(k)),
);

const times = (fromS, toS, stepS) =>
  Array.from({ length: Math.ceil((toS - fromS) / stepS) }, (_, k) => fromS + k * stepS);
const shifted = (timesS, byS) => timesS.map((timeS) => timeS + byS);

function draw(seconds, beats: [typeof P, number[]][], others: [typeof P, number[]][] = []): Strip {
  const random = seededRandom(7);
  const leads = [0, 1].map(() => whiteNoise(random, seconds * FS).map((value) => 0.012 * value));
  const strip = { fs: FS, leads, beats: beats.flatMap(([, timesS]) => timesS).sort((a, b) => a - b) };
  for (const [waves, timesS] of [...beats, ...others]) for (const timeS of timesS) addWaves(strip, waves, timeS, 1);
  return strip;
}

const sinus = (seconds, timesS) => draw(seconds, [[NARROW, timesS]], [[P, shifted(timesS, -0.16)]]);

function addOver(strip, fromS, toS, valueAt, gains = [1, -0.7]) {
  const source = strip.leads[0].map((_, i) => (i >= fromS * FS && i < toS * FS ? valueAt(i / FS) : 0));
  addSource(strip, source, gains);
}

const fibrillating = (timeS) =>
  0.45 * (1 + 0.4 * Math.sin(1.9 * timeS)) * Math.sin(2 * Math.PI * 4.8 * timeS + 2.5 * Math.sin(1.3 * timeS)) +
  0.12 * Math.sin(2 * Math.PI * 7.3 * timeS);

function read(strip, options = {}) {
  const { estimates, findings } = analyseWhole(strip, options);
  return {
    estimates,
    findings,
    kinds: findings.map(({ kind }) => kind),
    of: (kind) => findings.find((f) => f.kind === kind),
  };
}

test('a healthy heart has good windows, usual beats and no finding', () => {
  const { estimates, findings } = read(sinus(40, times(0.5, 40, 0.85)));
  expect(findings).toEqual([]);
  expect(estimates.map(({ confidence, selectorsDisagree }) => [confidence, selectorsDisagree])).toEqual(
    Array(4).fill(['good', false]),
  );
  expect(new Set(estimates.flatMap(({ beatKinds }) => beatKinds))).toEqual(new Set(['usual']));
});

describe('pacing', () => {
  test('spikes that capture nothing are a pause, for as long as they last', () => {
    const spikesS = times(0.4, 50, 0.857);
    const { estimates, of } = read(
      draw(
        50,
        [
          [
            WIDE,
            shifted(
              spikesS.filter((timeS) => timeS < 12),
              0.07,
            ),
          ],
        ],
        [[SPIKE, spikesS]],
      ),
    );
    expect(estimates[0]).toMatchObject({ confidence: 'good', heartRate: expect.closeTo(70, 0) });
    expect(new Set(estimates[0].beatKinds)).toEqual(new Set(['paced']));
    expect(estimates.slice(1).map(({ heartRate, reasonCode }) => [heartRate, reasonCode])).toEqual(
      Array(4).fill([null, 'rhythm']),
    );
    expect(of('pause').start).toBeCloseTo(11.6, 0);
    expect(of('pause').end).toBeGreaterThan(49);
    expect(of('pacing').text).toMatch(/capture nothing/);
  });

  test('atrial spikes are no beats', () => {
    const beatsS = times(0.6, 30, 60 / 88);
    const strip = draw(
      30,
      [[NARROW, beatsS]],
      [
        [SPIKE, shifted(beatsS, -0.33)],
        [P, shifted(beatsS, -0.25)],
      ],
    );
    const { estimates, kinds, of } = read(strip);
    expect(accuracyOf(estimates[1], strip)).toBe(1);
    expect(kinds).toEqual(['pacing']);
    expect(of('pacing').text).not.toMatch(/capture nothing/);
  });

  test('spikes during fibrillation give no rate', () => {
    const spikesS = times(0.4, 40, 1.2);
    const strip = draw(
      40,
      [
        [
          WIDE,
          shifted(
            spikesS.filter((timeS) => timeS < 11),
            0.07,
          ),
        ],
      ],
      [[SPIKE, spikesS]],
    );
    addOver(strip, 11, 40, fibrillating);
    const { estimates, of } = read(strip);
    expect(estimates.slice(1).map(({ heartRate }) => heartRate)).toEqual([null, null, null]);
    expect(Math.abs(of('fibrillation').start - 11)).toBeLessThan(1);
    expect(of('fibrillation').end).toBeCloseTo(40, 0);
    expect(of('pacing').text).toMatch(/capture nothing/);
  });
});

describe('heart block', () => {
  test('P waves are no beats', () => {
    const strip = draw(40, [[WIDE, times(1, 40, 60 / 26)]], [[[wave(0, 0.018, 0.35, 0.15)], times(0.3, 40, 0.7)]]);
    const { estimates, kinds } = read(strip);
    for (const { heartRate } of estimates) expect(heartRate).toBeCloseTo(26, 0);
    expect(kinds).toEqual(['slow']);
  });

  test('nor are they once the ventricles have stood still for long', () => {
    const beatsS = times(0.5, 50, 0.8);
    const { estimates, of } = read(
      draw(50, [[NARROW, beatsS.filter((timeS) => timeS < 11)]], [[P, shifted(beatsS, -0.16)]]),
    );
    expect(estimates.slice(1).map(({ heartRate }) => heartRate)).toEqual([null, null, null, null]);
    expect(of('pause').end - of('pause').start).toBeGreaterThan(37);
  });
});

test('bigeminy keeps both shapes, and tells them apart', () => {
  const usualS = times(0.5, 30, 1.6);
  const strip = draw(
    30,
    [
      [NARROW, usualS],
      [WIDE, shifted(usualS, 0.55)],
    ],
    [[P, shifted(usualS, -0.16)]],
  );
  const [, estimate] = read(strip).estimates;
  expect(accuracyOf(estimate, strip)).toBe(1);
  const isUsual = (timeS) => usualS.some((other) => Math.abs(other - timeS) < 0.1);
  expect(estimate.beatKinds).toEqual(estimate.beats.map((timeS) => (isUsual(timeS) ? 'usual' : 'ectopic')));
});

describe('ventricular beats in a row', () => {
  const withRun = (count) => {
    const runS = times(0, count, 1).map((k) => 13.8 + 0.36 * k);
    const usualS = [...times(0.5, 13.4, 0.8), ...times(runS.at(-1) + 1, 30, 0.8)];
    return read(
      draw(
        30,
        [
          [NARROW, usualS],
          [WIDE, runS],
        ],
        [[P, shifted(usualS, -0.16)]],
      ),
    );
  };

  test('are a finding from five on', () => {
    expect(withRun(7).findings).toMatchObject([
      { kind: 'wide-run', start: expect.closeTo(13.8, 0), end: expect.closeTo(16, 0) },
    ]);
  });

  test('and make their window doubtful from three on', () => {
    const { findings, estimates } = withRun(3);
    expect(findings).toEqual([]);
    expect(estimates.map(({ confidence }) => confidence)).toEqual(['good', 'doubtful', 'good']);
    expect(estimates[1].reason).toMatch(/may be ventricular/);
  });
});

test('flutter is a finding, and is never called motion', () => {
  const strip = sinus(40, [...times(0.5, 12, 0.8), ...times(31, 40, 0.8)]);
  addOver(strip, 12.2, 29.5, (timeS) => Math.sin(2 * Math.PI * 4.4 * timeS + Math.sin(0.8 * timeS)));
  const { estimates, of } = read(strip);
  expect(of('fibrillation').end - of('fibrillation').start).toBeGreaterThan(14);
  for (const estimate of estimates.slice(1, 3)) {
    expect(estimate).toMatchObject({ heartRate: null, reasonCode: 'rhythm', reason: expect.stringMatching(/flutter/) });
  }
});

describe("a 4 s pause across a window's edge", () => {
  const strip = sinus(40, [...times(0.4, 18.1, 0.8), ...times(22, 40, 0.8)]);

  test('is one finding, and neither window is good', () => {
    const { estimates, findings } = read(strip);
    expect(findings).toMatchObject([{ kind: 'pause', start: expect.closeTo(18, 1), end: expect.closeTo(22, 1) }]);
    expect(estimates.map(({ confidence }) => confidence)).toEqual(['good', 'doubtful', 'doubtful', 'good']);
  });

  test.each([Number.NaN, 0])('is none where the leads read %d', (value) => {
    const leads = strip.leads.map((lead) => lead.slice().fill(value, 18.6 * FS, 21.6 * FS));
    expect(read({ ...strip, leads }).findings).toEqual([]);
  });

  test('is not looked for by a named method', () => {
    expect(analyseAt(strip, 10, { method: 'pca' }).estimate.signs).toBeUndefined();
  });
});

describe('motion', () => {
  const swings = (seed) => {
    const random = seededRandom(seed);
    const waves = times(0, 40, 1).map(() => ({ hz: 0.3 * 50 ** random.uniform(), phase: 7 * random.uniform() }));
    return (timeS) =>
      waves.reduce((total, { hz, phase }) => total + Math.sin(2 * Math.PI * hz * timeS + phase) / hz ** 0.6, 0);
  };

  test('in one lead leaves the other to be read', () => {
    const strip = sinus(30, times(0.5, 30, 0.68));
    addOver(strip, 0, 30, (timeS) => Math.max(-3, Math.min(3, 2 * swings(1)(timeS))), [0, 1]);
    const { estimates, findings } = read(strip);
    expect(estimates[1]).toMatchObject({ confidence: 'good', heartRate: expect.closeTo(88.2, 0) });
    expect(findings).toEqual([]);
  });

  test('that buries every lead is named, and is no arrest', () => {
    const strip = noisyHeart({ leadCount: 2, rhythm: 'fibrillation' });
    for (const l of [0, 1]) {
      const [swing, hiss] = [swings(l), seededRandom(l)];
      addOver(strip, 12, 18, (timeS) => 6 * swing(timeS) + 2 * hiss.normal(), [1 - l, l]);
    }
    const { estimates, kinds } = read(strip);
    expect(estimates[1]).toMatchObject({ heartRate: null, reasonCode: 'motion' });
    expect(kinds).toEqual([]);
  });

  test('is not blamed for hiss on a still baseline', () => {
    const strip = noisyHeart({ leadCount: 2, rhythm: 'fibrillation' });
    const hiss = seededRandom(3);
    for (const l of [0, 1]) addOver(strip, 13, 17, () => 3 * hiss.normal(), [1 - l, l]);
    expect(read(strip).estimates[1]).toMatchObject({
      reasonCode: 'unclear',
      reason: expect.stringMatching(/signal or the heart/),
    });
  });
});

test('the selectors disagree where a lead holds a more regular beat than the heart', () => {
  const strip = noisyHeart({ rhythm: 'fibrillation', bpm: 100 });
  for (const timeS of times(0.2, 30, 0.9)) addWaves(strip, [wave(0, 0.01, 20, 0, 0)], timeS, 1);
  const [, estimate] = read(strip).estimates;
  expect(accuracyOf(estimate, strip)).toBe(1);
  expect(estimate.selectorsDisagree).toBe(true);
});

test('tall waves between the beats that are not counted make the rate doubtful', () => {
  const strip = sinus(30, times(0.5, 30, 1));
  for (const timeS of [13, 17]) addOver(strip, timeS - 0.1, timeS + 0.1, (at) => 1.5 * Math.sin(2 * Math.PI * 25 * at));
  const [first, second] = read(strip).estimates;
  expect(first.confidence).toBe('good');
  expect(second).toMatchObject({ heartRate: expect.closeTo(60, 0), reason: expect.stringMatching(/not counted/) });
});
