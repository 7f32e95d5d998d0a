import { join } from 'node:path';
import { expect, test } from 'vitest';
import type { Roi, Shape } from '../../shared/contract/roi.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import type { CameraWindow } from '../../shared/window.ts';
import { encode, LOSSLESS, newFolder, open, ramp, read, roi, windowOf } from './support.ts';

const SIZE = { width: 130, height: 98, frames: 50 };
const { normal } = seededRandom(2);
const isLamp = (x: number, y: number): boolean => x >= 25 && x < 34 && y >= 27 && y < 38;
const path = encode('a.mkv', LOSSLESS, SIZE, (frame, x, y, colour) =>
  isLamp(x, y) && colour === 0 ? (frame % 20 < 10 ? 0.1 : 0.9) : ramp(frame, x, y, colour) + 0.002 * normal(),
);

const box = (x: number, y: number, width: number, height: number): Shape => ({
  kind: 'rectangle',
  x,
  y,
  width,
  height,
});
const FACE = roi(box(13, 15, 41, 45));
const LAMP = roi(box(25, 27, 9, 11), 'exclusion');

/** It has only the cache, once `first` has been read. */
async function withoutDecoderAfter(...firsts: Roi[][]) {
  const cache = { directory: newFolder(), limitBytes: 1e9 };
  for (const rois of firsts) await windowOf(await open(path, { cache }), 0, 2, { rois });
  return open(path, { cache, ffmpegPath: join(newFolder(), 'none') });
}

function largestDifference(a: CameraWindow, b: CameraWindow): number {
  const differences = a.regions[0].colours.flatMap((samples, colour) =>
    [...samples].map((value, i) => Math.abs(value - b.regions[0].colours[colour][i])),
  );
  return Math.max(...differences) / Number(a.fullScale);
}

const [cached, uncached] = [await withoutDecoderAfter([FACE]), await open(path)];
const glide = { timeS: 2, shape: box(26, 3, 41, 45), tracked: true };
const corners: [number, number][] = [
  [2, 3],
  [66, 20],
  [30, 73],
];

test.each<[string, Roi[]]>([
  ['moved', [roi(box(27.5, 1, 41, 45))]],
  ['larger, and partly outside the frame', [roi(box(-9, -4, 77, 78))]],
  ['reshaped', [roi({ kind: 'polygon', points: corners })]],
  [
    'tracked, and lost for a while',
    [{ ...FACE, keyframes: [...FACE.keyframes, glide], lost: [{ start: 1, end: 1.2 }] }],
  ],
  ['given an exclusion and a second ROI', [FACE, LAMP, roi(box(40, 50, 20, 20), 'cheek')]],
  ['replaced by an exclusion', [roi(box(90, 60, 20, 20), 'exclusion')]],
])('a ROI that is %s needs no decoder, and gives what a run without a cache does', async (_, rois) => {
  const request = { spans: [{ start: 0, end: 2 }], rois, exact: false };
  expect(await read(cached, request)).toEqual(await read(uncached, request));
});

test('a ROI that is moved far is decoded again, and then both places are kept', async () => {
  const far = [roi(box(100, 70, 40, 40))];
  await expect(windowOf(cached, 0, 2, { rois: far })).rejects.toThrow(/cannot be started/);
  const video = await withoutDecoderAfter([FACE], far);
  for (const rois of [[FACE], far])
    expect(await windowOf(video, 0, 2, { rois })).toEqual(await windowOf(uncached, 0, 2, { rois }));
});

test.each([
  ['12-bit RGB', LOSSLESS],
  ['16-bit grey', '-c:v ffv1 -pix_fmt gray16le'],
  ['4:1:0', '-c:v ffv1 -pix_fmt yuv410p'],
])('in %s, cells give the mean of the pixels on their borders, and nearly that between them', async (_, options) => {
  const video = await open(encode('a.mkv', options, { frames: 25 }));
  const difference = async (shape: Shape): Promise<number> => {
    const [cells, pixels] = await Promise.all(
      (['cells', 'pixels'] as const).map((roiMeans) => windowOf(video, 0, 1, { rois: [roi(shape)], roiMeans })),
    );
    return largestDifference(cells, pixels);
  };
  expect(await difference(box(40, 28, 24, 20))).toBeLessThan(1e-5);
  const between = await difference(box(9, 8, 30, 21));
  expect(between).toBeGreaterThan(1e-5);
  expect(between).toBeLessThan(5e-4);
});

test('nothing of a lamp comes through the rim of a tight exclusion, but a quiet rim counts', async () => {
  const redOf = async (rois: Roi[], roiMeans?: 'pixels') =>
    (await windowOf(uncached, 0, 2, { rois, roiMeans })).regions[0].colours[0];
  for (const rois of [[FACE, LAMP], [LAMP]]) {
    const red = await redOf(rois);
    expect(Math.abs(red[10] - red[9] - (red[9] - red[8])) / 4095).toBeLessThan(4e-4);
  }
  const quiet = [roi(box(60, 8, 60, 40)), roi(box(67, 7, 10, 60), 'exclusion')];
  expect(Math.abs((await redOf(quiet))[0] - (await redOf(quiet, 'pixels'))[0]) / 4095).toBeLessThan(1e-3);
});

test('clipping is counted in cells, wherever they were kept', async () => {
  const clipping = encode('a.mkv', LOSSLESS, { frames: 25 }, (frame, x, y, colour) =>
    x >= 52 && y >= 32 && colour === 1 ? 1 : ramp(frame, x, y, colour),
  );
  const { regions } = await windowOf(await open(clipping), 0, 1, { rois: [roi(box(40, 24, 24, 16))] });
  expect(regions[0].clippedShare).toBe(0.25);
});
