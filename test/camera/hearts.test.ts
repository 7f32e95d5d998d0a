import { expect, test } from 'vitest';
import { pulselessFindings } from '../../shared/beats/pulseless.ts';
import { beatsWithin, rateFromBeats } from '../../shared/beats/rate.ts';
import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import type { Estimate } from '../../shared/contract/analysis.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import { analyseTrace, beatsAt, skinWith } from './series.ts';
import { analyse, contactPulse, FS, parametersOf, region, regionWindow, sine, skin } from './windows.ts';

function expectRates(windows: Estimate[], beats: number[]): void {
  for (const window of windows)
    expect(Math.abs(Number(window.heartRate) / Number(rateFromBeats(beatsWithin(beats, window))) - 1)).toBeLessThan(
      0.05,
    );
}

const stopped = (fromS: number, toS: number): Rows =>
  skinWith(
    beatsAt(78, 50).filter((timeS) => timeS < fromS || timeS > toS),
    50,
  );
const pausesIn = (colours: Rows): number[][] =>
  analyseTrace(colours)
    .findings.filter(({ kind }) => kind === 'pause')
    .map(({ start, end }) => [start, end]);

test.each([
  [31, ['slow']],
  [72, []],
  [170, ['fast']],
  [255, ['fast']],
])('a steady %d bpm has its own rate, and the findings %j', (bpm, kinds) => {
  const beats = beatsAt(bpm, 30);
  const { windows, findings } = analyseTrace(skinWith(beats, 30));
  expectRates(windows, beats);
  expect(findings.map(({ kind }) => kind)).toEqual(kinds);
});

test('fibrillation is counted beat by beat, and found', () => {
  const beats = beatsAt(85, 50, 0.22);
  const { windows, findings } = analyseTrace(skinWith(beats, 50));
  expectRates(windows, beats);
  expect(findings.map(({ kind }) => kind)).toEqual(['irregular']);
});

test.each([
  [17.5, 22.5],
  [16, 34],
])('a pulse that stops from %d to %d s is one pause, and no window with it is good', (fromS, toS) => {
  const colours = stopped(fromS, toS);
  const [[start, end], ...others] = pausesIn(colours);
  expect([Math.abs(start - fromS) < 1, Math.abs(end - toS) < 1.2, others]).toEqual([true, true, []]);
  for (const window of analyseTrace(colours).windows)
    expect(window.confidence === 'good').toBe(window.end < fromS || window.start > toS);
});

test.each([
  ['covered', (level: number, c: number) => level * [0.7, 0.9, 1.2][c]],
  ['lost', () => Number.NaN],
  ['held at its last value', (_level: number, c: number) => [180, 130, 100][c]],
])('a face that is %s is no pause', (_name, hidden) => {
  for (const [fromS, toS] of [
    [22.5, 27.5],
    [16, 34],
  ]) {
    const colours = stopped(fromS, toS).map((row, c) =>
      row.map((level, t) => (t > fromS * FS && t < toS * FS ? hidden(level, c) : level)),
    );
    expect(pausesIn(colours)).toEqual([]);
  }
});

test('a gap beside a window costs it nothing', () => {
  const colours = skinWith(beatsAt(72, 20), 20).map((row) => row.fill(Number.NaN, 10.3 * FS, 11 * FS));
  expect(analyseTrace(colours).windows.map(({ reasonCode }) => reasonCode)).toEqual([null, 'gap']);
});

test('the one ECG beat whose pulse is missing from the wave is pointed out', () => {
  const beats = beatsAt(72, 40);
  const { windows } = analyseTrace(
    skinWith(
      beats.filter((_, i) => i !== 20),
      40,
    ),
  );
  const ecg = windows.map((window) => ({
    ...window,
    beats: beatsWithin(beats, window),
    signs: { readable: [window], fibrillation: [], spikes: [] },
  }));
  expect(pulselessFindings(ecg, windows).map(({ start }) => start)).toEqual([beats[20]]);
});

test('where nothing shows, neither motion nor the signal alone is blamed', () => {
  const reasonOf = (colours: Rows): string | null =>
    analyse(regionWindow([region('face', colours)]), {}).estimate.reason;
  const none = sine(0).fill(0);
  expect(reasonOf(skin(none, 1, 0.5))).toMatch(/may be the signal or the heart/);
  expect(
    reasonOf(
      skin(
        none,
        1,
        0.5,
        sine(70).map((value) => 0.05 * value),
      ),
    ),
  ).toMatch(/motion, changing light or something over the skin/);
});

test('components are listed with their picks, and a pick at another rate is a disagreement', () => {
  const outcomeWith = (lamp: number) =>
    analyse(
      regionWindow([
        region(
          'face',
          skin(
            contactPulse(72, 1),
            1,
            0.3,
            sine(110).map((value) => lamp * value),
          ),
        ),
      ]),
      {},
    );
  const { components, picks } = outcomeWith(0).explain();
  expect(components.map(({ id }) => id)).toEqual(expect.arrayContaining(['pca1', 'pca3', 'fastica1', 'fastica3']));
  for (const selector of ['rcode', 'periodtest', 'markov'])
    expect(components.find(({ id }) => id === picks[selector])?.heartRate).toBeCloseTo(72, -1);
  expect([0, 0.02].map((lamp) => outcomeWith(lamp).estimate)).toMatchObject([
    { heartRate: expect.closeTo(72, -1), selectorsDisagree: false },
    { heartRate: expect.closeTo(72, -1), selectorsDisagree: true },
  ]);
});

test('windows that an older version left unfinished are judged as it would have', () => {
  const { estimate, evidence } = analyse(regionWindow([region('face', skin(contactPulse(72, 1), 1))]), {});
  const { curve, peaks, doubt } = evidence as { curve: number[]; peaks: unknown; doubt: unknown };
  const [finished] = cameraAnalyser.finish(
    [{ estimate, evidence: { curve: curve.slice(0, 141), peaks, doubt } }],
    parametersOf({}),
  );
  expect(finished).toMatchObject({ heartRate: expect.closeTo(72, -1), confidence: 'good' });
});
