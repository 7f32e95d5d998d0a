import { expect, test } from 'vitest';
import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import { RATES, rateNear } from '../../shared/camera/auto/evidence.ts';
import { track } from '../../shared/camera/auto/track.ts';
import type { WindowEvidence } from '../../shared/camera/auto/verdict.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import type { CameraWindow, WindowOutcome } from '../../shared/window.ts';
import {
  analyse,
  BLOCKS,
  contactPulse,
  gridWindow,
  parametersOf,
  region,
  regionWindow,
  SAMPLES,
  sine,
  skin,
} from './windows.ts';

const STILL = new Float64Array(SAMPLES);
const tinted = (colours: Rows, gains: number[]): Rows => colours.map((row, c) => row.map((level) => level * gains[c]));
const wall = (seed: number, shading?: Float64Array): Rows => tinted(skin(STILL, seed, 0.1, shading), [0.8, 1.2, 1.6]);

/** `inside` gives the part of each block that the ROI holds, and `share` how much of it that is. */
function withRoi(picture: CameraWindow, share: (column: number) => number, inside = picture): CameraWindow {
  const count = BLOCKS.columns * BLOCKS.rows;
  const roiShare = new Float32Array(count).map((_, block) => share(block % BLOCKS.columns));
  const total = roiShare.reduce((sum, own) => sum + own);
  const colours = [0, 1, 2].map((c) =>
    STILL.map(
      (_, t) =>
        roiShare.reduce((sum, own, block) => sum + own * Number(inside.grid?.means[(3 * t + c) * count + block]), 0) /
        total,
    ),
  );
  return {
    ...picture,
    hasDrawnRoi: true,
    regions: [region('face', colours)],
    grid: picture.grid && { ...picture.grid, roiShare },
  };
}

const rateOf = (window: CameraWindow): number | null => analyse(window, {}).estimate.heartRate;

test('a box that takes in a wall under a blinking lamp gives the pulse, and never the lamp', () => {
  const lamp = sine(54).map((value) => 0.01 * value);
  const rates = [contactPulse(80, 1).map((value) => value / 4), STILL].map((pulse) => {
    const picture = gridWindow((column, block) =>
      column < 4 ? wall(block, column < 2 ? lamp : STILL) : skin(pulse, block, 0.1),
    );
    return rateOf(withRoi(picture, () => 1));
  });
  expect(rates).toEqual([expect.closeTo(80, -0.7), null]);
});

test('a ROI never gives the rate of what lies beside it, not even from a block that they share', () => {
  const [own, other] = [contactPulse(66, 1).map((value) => value / 8), contactPulse(100, 2)];
  const rates = [own, STILL].map((pulse) => {
    const shared = other.map((value, t) => 0.2 * value + 0.8 * pulse[t]);
    const picture = gridWindow((column, block) => skin(column < 3 ? pulse : column > 3 ? other : shared, block));
    return rateOf(
      withRoi(
        picture,
        (column) => [1, 1, 1, 0.8][column] ?? 0,
        gridWindow((_, block) => skin(pulse, block)),
      ),
    );
  });
  expect(rates).toEqual([expect.closeTo(66, -0.7), null]);
});

test('seven small noisy ROIs take little from the evidence of the face', () => {
  const face = region('face', skin(contactPulse(72, 1), 1, 0.6));
  const small = [2, 3, 4, 5, 6, 7, 8].map((seed) => ({ ...region('cheek', skin(STILL, seed, 2)), pixels: 50 }));
  const [alone, among] = [[face], [face, ...small]].map(
    (regions) => (analyse(regionWindow(regions), {}).evidence as WindowEvidence).peaks[0].evidence,
  );
  expect(alone - among).toBeLessThan(1);
});

const curveWith = (evidence: number): number[] =>
  Array.from(RATES, (_, rate) => (Math.abs(rate - rateNear(72)) < 2 ? evidence : -1));

/** A window of this colour, with a peak at 72 bpm. */
function peaked(height: number, gains = [1, 1, 1]): Pick<WindowOutcome, 'estimate' | 'evidence'> {
  const { estimate, evidence } = analyse(
    withRoi(
      gridWindow((_, block) => tinted(skin(STILL, block), gains)),
      () => 1,
    ),
    {},
  );
  const peak = { bpm: 72, evidence: height, component: 'a1p1', snr: 0, beats: [], place: null };
  return { estimate, evidence: { ...(evidence as WindowEvidence), curve: curveWith(height), peaks: [peak] } };
}

test('a clear pulse vouches for a faint one on skin, also across a lost track, but not for a peak on a cover', () => {
  const last = (...later: ReturnType<typeof peaked>[]): unknown => {
    const [{ heartRate, reasonCode }] = cameraAnalyser.finish([peaked(20), ...later], parametersOf({})).slice(-1);
    return heartRate ?? reasonCode;
  };
  const unseen = {
    ...region(
      'face',
      skin(
        STILL.map(() => Number.NaN),
        1,
      ),
    ),
    lost: [{ start: 0, end: 10 }],
  };
  expect([
    last(peaked(4)),
    last(analyse(regionWindow([unseen]), {}), peaked(4)),
    last(peaked(4, [0.4, 0.8, 1.4])),
  ]).toEqual([72, 72, 'no-skin']);
});

test('overlapping windows of a short recording bear each other out, but only by what they do not share', () => {
  const believed = (stepS: number): boolean[] =>
    track(new Array(4).fill(curveWith(5)), 10, stepS).map(({ probability }) => probability > 0.9);
  expect([believed(3), believed(0.3)]).toEqual([new Array(4).fill(true), new Array(4).fill(false)]);
});
