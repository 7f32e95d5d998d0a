import { describe, expect, test } from 'vitest';
import { readForDisplay, readLevels } from '../../main/recording/display.ts';
import { displayFiltered, filtersAt, NO_FILTERS } from '../../shared/signals/display-filters.ts';
import { extremesBetween, reduced } from '../../shared/signals/envelope.ts';
import { calibrationOf, channelRange, following, leadRange, roundBelow } from '../../shared/signals/scale.ts';

const FS = 500;
const ALL = { baseline: true, mainsHz: 50, muscle: true };

function channelOf(seconds, valueAt) {
  const samples = seconds * FS;
  const read = async (_channel, first, count) =>
    Float64Array.from({ length: count }, (_, i) =>
      first + i >= 0 && first + i < samples ? valueAt((first + i) / FS) : Number.NaN,
    );
  return { file: { read }, indexInFile: 0, start: 0, fs: FS, samples };
}

const sine = (hz) => (t) => Math.sin(2 * Math.PI * hz * t);
const qrs = (t) => Math.exp(-((((t % 1) - 0.5) / 0.015) ** 2));
const sampled = (seconds, valueAt) => Float64Array.from({ length: seconds * FS }, (_, i) => valueAt(i / FS));
const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const timesWhere = ({ startS, fs, samples }, holds) =>
  [...samples].flatMap((value, i) => (holds(value) ? [startS + i / fs] : []));

describe('the envelope', () => {
  test('keeps both extremes in their order, and is missing only where everything is', () => {
    const pairs = extremesBetween([0, 5, -2, -1, 3, 1, Number.NaN, 7, Number.NaN, Number.NaN], [0, 3, 6, 8, 10]);
    expect([...pairs]).toEqual([5, -2, -1, 3, 7, 7, Number.NaN, Number.NaN]);
    const short = { startS: 1, fs: 2, samples: Float32Array.of(1, 9, 2, 3, 4, -9) };
    expect(reduced(short, 3)).toEqual(short);
    expect([...reduced(short, 1).samples]).toEqual([9, -9]);
  });

  test('of 20 minutes shows a spike of one sample, a gap and the end, each at its time', async () => {
    const channel = channelOf(1200, (t) => (t === 1000.002 ? 8 : t >= 300 && t < 320 ? Number.NaN : 0));
    const envelope = await readForDisplay(channel, { start: 0, end: 1280 }, 256, NO_FILTERS);
    expect(envelope.samples.length).toBe(2 * 257);
    expect(timesWhere(envelope, (value) => value === 8)).toEqual([1003.75]);
    const missing = timesWhere(envelope, Number.isNaN);
    expect([missing[0], missing[7], missing[8]]).toEqual([301.25, 318.75, 1201.25]);
  });

  test('gives way to the samples themselves in a short span', async () => {
    const channel = { ...channelOf(10, (t) => t), start: 2 };
    const trace = await readForDisplay(channel, { start: 4, end: 5 }, 256, NO_FILTERS);
    expect(trace).toMatchObject({ startS: 3.998, fs: FS });
    expect([trace.samples[1], trace.samples.at(-1)]).toEqual([2, 3]);
  });
});

describe('the display filters', () => {
  test.each([
    [{ baseline: true }, 0.15, 0, 0.01],
    [{ baseline: true }, 0.5, 0.49, 0.51],
    [{ baseline: true }, 2, 0.99, 1],
    [{ mainsHz: 50 }, 50, 0, 0.001],
    [{ mainsHz: 50 }, 60, 0.98, 1],
    [{ mainsHz: 60 }, 60, 0, 0.001],
    [{ muscle: true }, 10, 0.99, 1],
    [{ muscle: true }, 40, 0.49, 0.51],
  ])('%o passes %f Hz by %f to %f', (filters, hz, least, most) => {
    const filtered = displayFiltered(sampled(30, sine(hz)), FS, { ...NO_FILTERS, ...filters });
    expect(peak(filtered.subarray(10 * FS, 20 * FS))).toBeGreaterThanOrEqual(least);
    expect(peak(filtered.subarray(10 * FS, 20 * FS))).toBeLessThanOrEqual(most);
  });

  test('leave no edge on a piece, and move no peak', async () => {
    const valueAt = (t) => 300 + 2 * sine(0.2)(t) + 0.5 * sine(50)(t) + qrs(t);
    const whole = displayFiltered(sampled(60, valueAt), FS, ALL);
    const { samples } = await readForDisplay(channelOf(60, valueAt), { start: 24, end: 28 }, 2048, ALL);
    expect(peak(samples.map((value, i) => value - whole[24 * FS - 1 + i]))).toBeLessThan(1e-4);
    expect(samples.indexOf(Math.max(...samples.subarray(0, FS)))).toBe(1 + FS / 2);
  });

  test('keep a gap, and make no wave of the step across it or of a dropout', () => {
    const raw = sampled(30, (t) => ((t >= 10 && t < 12) || t === 20 ? Number.NaN : t < 10 ? 0 : 50));
    const filtered = displayFiltered(raw, FS, ALL);
    expect([...filtered].map(Number.isNaN)).toEqual([...raw].map(Number.isNaN));
    expect(peak(filtered.filter(Number.isFinite))).toBeLessThan(1e-6);
  });

  test('are named only where the sampling rate allows them', () => {
    expect(filtersAt(ALL, 100).map(({ name }) => name)).toEqual(['baseline', 'muscle']);
  });
});

describe('the scale', () => {
  test('converts voltages, and takes nothing else for one', () => {
    const of = (unit, above) => calibrationOf(unit, { below: 0, above });
    expect([of('V', 0.001), of('mV', 1), of('uV', 900), of('µV', 900), of('microvolts', 900)]).toEqual([
      1000, 1, 0.001, 0.001, 0.001,
    ]);
    expect([of('', 1), of('NU', 1), of('mmHg', 1), of('V', 1.5)]).toEqual([null, null, null, null]);
  });

  test('of an uncalibrated lead is that of its beats, through a long asystole and an artefact', async () => {
    const valueAt = (t) => 512 + (t < 10 ? 900 * sine(3)(t) : t < 130 ? 100 * qrs(t) : sine(7)(t));
    const { low, high } = leadRange(await readLevels(channelOf(400, valueAt)));
    expect(high - low).toBeGreaterThan(100);
    expect(high - low).toBeLessThan(125);
    expect(low).toBeLessThan(512);
  });

  test('follows an offset without changing its size, and otherwise stands still', () => {
    const range = { low: -1, high: 1 };
    expect(following(range, 0.4, 0.25)).toEqual(range);
    expect(following(range, Number.NaN, 0.25)).toEqual(range);
    expect(following(range, 300, 0.25)).toEqual({ low: 298.5, high: 300.5 });
  });

  test('shows a pressure from zero, and does not magnify a steady saturation', () => {
    expect(channelRange('mmHg', { low: 70, high: 120 }).low).toBeLessThan(0);
    expect(channelRange('%', { low: 97, high: 98 }).low).toBeLessThan(85);
    expect([0.37, 1, 73].map(roundBelow)).toEqual([0.2, 1, 50]);
  });
});
