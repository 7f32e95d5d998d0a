import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { intervalSpectrum } from '../../shared/beats/interval-spectrum.ts';
import { mistimed } from '../../shared/beats/mistimed.ts';
import { timeFigures } from '../../shared/beats/variability.ts';

const cases = JSON.parse(readFileSync(join(import.meta.dirname, '../fixtures/variability/expected.json'), 'utf8'));

function intervalsOf(allMs, leftOut = []) {
  let timeMs = 0;
  return allMs.map((ms, i) => {
    timeMs += ms;
    return { timeS: timeMs / 1000, ms, kind: null, isAdjacent: true, leftOut: leftOut.includes(i) ? 'ectopic' : null };
  });
}

const near = (figures) =>
  Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, value && expect.closeTo(value, 5)]));

test.each(Object.entries(cases))("the figures are SciPy's: %s", (_, { ms, leftOut, figures, bands }) => {
  const intervals = intervalsOf(ms, leftOut);
  expect(timeFigures(intervals, 5)).toMatchObject(near(figures));
  expect(intervalSpectrum(intervals).bands).toMatchObject(near(bands));
});

const breathing = (count, swingMs = 20, meanMs = 800) =>
  Array.from({ length: count }, (_, i) => meanMs + swingMs * Math.sin(1.1 * i));

test('no spectrum comes from under a minute, or from a stretch that is largely bridged', () => {
  expect(intervalSpectrum(intervalsOf(breathing(70)))).toBeNull();
  const everyTenth = [...Array(400).keys()].filter((i) => i % 10 > 7);
  expect(intervalSpectrum(intervalsOf(breathing(400), everyTenth))).toBeNull();
});

const repeated = (ms, count) => Array(count).fill(ms).flat();

test.each([
  ['an early beat', [600, 950], ['premature', 'after-premature']],
  ['a beat that is a little early', [715, 900], ['premature', 'after-premature']],
  ['an extra mark', [350, 450], ['premature', 'premature', 'after-premature']],
  ['a missed beat', [1600], ['long']],
  ['a minute of bigeminy', repeated([520, 1080], 40), repeated(['premature', 'after-premature'], 40)],
  ['a minute of tachycardia', repeated(400, 150), [...repeated('premature', 150), 'after-premature']],
])('timing alone finds %s, and nothing around it', (_, oddMs, expected) => {
  const intervals = intervalsOf([...breathing(41), ...oddMs, ...breathing(40)]);
  const found = mistimed(intervals);
  expect([...found.values()]).toEqual(expected);
  expect(found.has(intervals[41])).toBe(true);
});

test('timing alone spares deep breathing, and a rate that doubles in half a minute', () => {
  expect(mistimed(intervalsOf(breathing(200, 130, 1000))).size).toBe(0);
  const effort = breathing(200, 8, 900).map((ms, i) => ms - 10 * Math.min(45, Math.max(0, i - 50)));
  expect(mistimed(intervalsOf(effort)).size).toBe(0);
});

test('timing is held against the median of the rhythm before, not against its last interval', () => {
  const kindsOf = (...oddMs) => [
    ...mistimed(intervalsOf([...breathing(40, 5), ...oddMs, ...breathing(40, 5)])).values(),
  ];
  expect(kindsOf(1000, 800)).toEqual([]);
  expect(kindsOf(1000, 1200)).toEqual([]);
  expect(kindsOf(800, 800, 1000, 790, 800)).toEqual([]);
  expect(kindsOf(700, 790)).toEqual(['premature', 'after-premature']);
});

test('a new rate is the normal one after half a minute, after a hole, or where the step is small', () => {
  const stepTo = (ms) => intervalsOf([...breathing(40, 5, 1000), ...breathing(100, 5, ms)]);
  expect(mistimed(stepTo(700)).size).toBeGreaterThan(40);
  expect(mistimed(stepTo(700)).size).toBeLessThan(45);
  expect(mistimed(stepTo(850)).size).toBe(0);
  const holed = stepTo(700).map((interval, i) => (i < 40 ? interval : { ...interval, timeS: interval.timeS + 10 }));
  expect(mistimed(holed).size).toBe(0);
});

test('timing spares what is already left out, and the interval beyond it', () => {
  const intervals = intervalsOf([...breathing(40), 600, 300, ...breathing(40)], [41]);
  expect([...mistimed(intervals)]).toEqual([[intervals[40], 'premature']]);
});

test('figures need enough pairs, and the density holds the power of its bands', () => {
  expect([5, 6].map((count) => timeFigures(intervalsOf(breathing(count)), 5)?.pairs)).toEqual([undefined, 5]);
  const { bands, density } = intervalSpectrum(intervalsOf(breathing(200)));
  expect((density.ms2PerHz.length - 1) * density.binHz).toBe(0.5);
  expect((density.binHz * density.ms2PerHz.reduce((a, b) => a + b)) / bands.hfMs2).toBeCloseTo(1, 2);
});

test('a stretch too short for the low band is left out where a longer one is at hand', () => {
  const long = breathing(200);
  const both = intervalsOf([...long, 9000, ...breathing(100, 60)], [200]);
  expect(intervalSpectrum(both).bands).toEqual(intervalSpectrum(intervalsOf(long)).bands);
});
