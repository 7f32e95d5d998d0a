import { expect, test } from 'vitest';
import type { Rows } from '../../shared/kernels/kernels.ts';
import { analyseTrace, beatsAt, skinWith } from './series.ts';
import { FS, skin } from './windows.ts';

const SECONDS = 30;
const STILL = skin(new Float64Array(SECONDS * FS), 1, 0.06);

/** Green jumps at every key frame, and settles again. */
const keyed = (colours: Rows, period: number, size: number): Rows =>
  colours.map((row, c) => row.map((level, t) => level + (c === 1 ? size * Math.exp(-(t % period) / 8) : 0)));

const ratesOf = (colours: Rows): (number | null)[] => analyseTrace(colours).windows.map(({ heartRate }) => heartRate);
const thrice = (bpm: number): unknown[] => new Array(3).fill(expect.closeTo(bpm, -0.7));

test.each([12, 30, 50])('key frames every %d frames give no rate in a bare trace, and are named', (period) => {
  expect(analyseTrace(keyed(STILL, period, 2)).windows).toMatchObject(
    new Array(3).fill({ heartRate: null, reasonCode: 'camera-rhythm' }),
  );
});

test('exposure steps give no rate in one channel', () => {
  const green = STILL[1].map((level, t) => level * (t % 24 < 12 ? 1 : 1.006));
  expect(analyseTrace([green], { colours: ['G'] }).windows.map(({ heartRate }) => heartRate)).toEqual([
    null,
    null,
    null,
  ]);
});

test('the pulse under stronger key frames is found', () => {
  expect(ratesOf(keyed(skinWith(beatsAt(97, SECONDS), SECONDS), 30, 3))).toEqual(thrice(97));
});

test.each([60, 120])('a heart paced at %d is told from key frames each second', (bpm) => {
  const paced = skinWith(beatsAt(bpm, SECONDS, 0), SECONDS);
  expect(ratesOf(paced)).toEqual(thrice(bpm));
  expect(ratesOf(keyed(paced, 30, 0.4))).toEqual(thrice(bpm));
});
