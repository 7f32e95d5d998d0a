import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { openFile } from '../../main/video/source/file.ts';
import type { VideoOptions } from '../../main/video/video.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { encode, ffmpeg, ffmpegPath, newFolder, open, PROGRAMS, ramp, read, roi } from './support.ts';

const H264 = '-c:v libx264 -crf 10 -g 30';
const SIZE = { width: 96, height: 64, frames: 120 };
const { normal } = seededRandom(1);
/** Noisy, with a corner that clips more in every frame. */
const speckled = (frame: number, x: number, y: number, colour: number): number =>
  x + y < frame / 2 ? 1 : Math.max(0, ramp(frame % 50, x, y, colour) + 0.05 * normal());

/** The times of the frames that came whole beside their tiles, and how many frames came as tiles. */
async function deliveryOf(path: string, fromS: number, options: Partial<VideoOptions>, tilePx?: number) {
  const source = await openFile(path, statSync(path), { cache: null, ...options });
  const frames = await Array.fromAsync(source.tiledFrames(tilePx)(fromS));
  const tiled = frames.filter((frame) => 'tiles' in frame);
  return {
    wholeS: tiled.flatMap(({ timeS, planes }) => (planes ? [timeS] : [])),
    tiled: tiled.length,
    all: frames.length,
  };
}

const FACE = roi({ kind: 'ellipse', x: 3, y: 5, width: 41, height: 38 });
const SPECK = roi({ kind: 'rectangle', x: 0, y: 0, width: 3, height: 3 }, 'skin');

async function expectSameGrids(path: string, options: Partial<VideoOptions>): Promise<void> {
  const video = await open(path, options);
  const spans = [0, 2].map((start) => ({ start, end: start + 2 }));
  // So small a ROI needs whole frames.
  const [bare, drawn, whole] = await Promise.all(
    [[], [FACE], [FACE, SPECK]].map((rois) => read(video, { spans, rois })),
  );
  for (const [i, { window }] of whole.entries()) {
    expect(Math.max(...(window.grid?.clippedShare ?? []))).toBeGreaterThan(0);
    expect(drawn[i].window.regions[0]).toEqual(window.regions[0]);
    for (const { grid } of [bare[i].window, drawn[i].window]) {
      expect(grid?.means).toEqual(window.grid?.means);
      expect(grid?.clippedShare).toEqual(window.grid?.clippedShare);
    }
  }
}

describe.each([
  ['reordered frames in AVI', 'a.avi', `${H264} -pix_fmt yuv420p`, 30],
  ['a late start in MPEG-TS', 'a.ts', `${H264} -pix_fmt yuv420p -output_ts_offset 50`, 25],
  ['an uneven rate in MP4', 'a.mp4', `${H264} -pix_fmt yuv420p`, 29.97],
  ['rounded times and full range', 'a.mkv', `${H264} -pix_fmt yuvj420p`, 30],
  ['10 bits', 'a.mkv', '-c:v ffv1 -pix_fmt yuv444p10le', 30],
  ["a webcam's JPEG", 'a.avi', '-c:v mjpeg -q:v 2 -pix_fmt yuvj422p', 30],
  ['dropped frames', 'a.mkv', `${H264} -pix_fmt yuv420p -vf select='not(between(n,36,39))' -vsync passthrough`, 25],
])('%s', (_, name, options, rate) => {
  const path = encode(name, options, { ...SIZE, rate }, speckled);

  test.each(PROGRAMS)('give the same blocks from tiles as from frames with %s', async (ffmpegPath) => {
    const { wholeS, tiled, all } = await deliveryOf(path, 1.5, { ffmpegPath });
    expect(wholeS.map(Math.round)).toEqual(rate === 25 ? [2, 3, 4, 5] : [2, 3, 4]);
    expect(tiled).toBe(all);
    await expectSameGrids(path, { ffmpegPath });
  });
});

test('larger blocks are made of several tiles', async () => {
  const path = encode(
    'a.mp4',
    `${H264} -vf scale=1280:720 -pix_fmt yuv420p`,
    { ...SIZE, rate: 5, frames: 20 },
    speckled,
  );
  expect((await deliveryOf(path, 0, {})).tiled).toBe(20);
  await expectSameGrids(path, {});
});

const plain = encode('a.mp4', `${H264} -pix_fmt yuv420p`, SIZE, speckled);

test.each(PROGRAMS)(
  'a turned video, and one that changes its size, give the same blocks with %s',
  async (ffmpegPath) => {
    const [turned, resized] = ['a.mp4', 'a.ts'].map((name) => join(newFolder(), name));
    ffmpeg(['-i', plain, '-c', 'copy', '-metadata:s:v', 'rotate=90', turned]);
    const parts = [0, 2.4].map((startS, i) => {
      const options = `${H264} -bf 0 -pix_fmt yuv420p -s ${i ? '48x32' : '96x64'} -output_ts_offset ${startS}`;
      return readFileSync(encode('part.ts', options, { ...SIZE, frames: 60 }, speckled));
    });
    writeFileSync(resized, Buffer.concat(parts));
    expect((await deliveryOf(turned, 0, { ffmpegPath })).tiled).toBe(SIZE.frames);
    for (const path of [turned, resized]) await expectSameGrids(path, { ffmpegPath });
  },
);

test('a corrected frame rate moves the whole frames with the chunks', async () => {
  expect((await deliveryOf(plain, 0, { frameRate: 60 })).wholeS).toEqual([0, 0.5, 1.5]);
});

test('a table of frame times moves them too, and for longer than one command line can list', async () => {
  const frameTimes = join(newFolder(), 'times.csv');
  const write = (timeOf: (frame: number) => number): void =>
    writeFileSync(frameTimes, ['time', ...Array.from({ length: SIZE.frames }, (_, i) => timeOf(i))].join('\n'));
  write((frame) => (frame < 40 ? frame / 20 : 2 + (frame - 40) / 40));
  expect(await deliveryOf(plain, 0, { frameTimes }, 4)).toEqual({
    wholeS: [0, 0.5, 1.5, 2.5, 3.5],
    tiled: 120,
    all: 120,
  });
  expect(await deliveryOf(plain, 1.5, { frameTimes })).toEqual({ wholeS: [1.5, 2.5, 3.5], tiled: 90, all: 90 });
  await expectSameGrids(plain, { frameTimes });
  write((frame) => frame / 25 + (frame < 100 ? 0 : 596));
  expect(await deliveryOf(plain, 0, { frameTimes })).toMatchObject({ tiled: 120, all: 120 });
});

test('tiles also come through an ordinary pipe', async () => {
  vi.stubEnv('TMPDIR', join(newFolder(), 'none'));
  expect((await deliveryOf(plain, 0, {}).finally(vi.unstubAllEnvs)).tiled).toBe(SIZE.frames);
});

test.skipIf(process.platform === 'win32').each([
  ['averages differently', 'area+/bicubic+'],
  ['does not know an option', 'in_h_chr_pos/unknown'],
  ['stops sending whole frames', '\\[a\\]/[a]trim=end_frame=2,'],
  ['loses the tiles of a frame', '\\[b\\]/[b]select=n-20,'],
  ['sends no whole frame to check', '\\[a\\]/[a]select=0,'],
])('an ffmpeg that %s delivers whole frames instead', async (_, replacement) => {
  const odd = join(newFolder(), 'ffmpeg');
  writeFileSync(odd, `#!/bin/bash\nexec '${ffmpegPath}' "\${@/${replacement}}"\n`, { mode: 0o700 });
  const { all, tiled } = await deliveryOf(plain, 0, { ffmpegPath: odd });
  expect(all).toBe(SIZE.frames);
  expect(tiled).toBeLessThan(40);
  await expectSameGrids(plain, { ffmpegPath: odd });
});
