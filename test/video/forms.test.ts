import { copyFileSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { findProgram } from '../../main/files/programs.ts';
import { containerClock } from '../../main/video/source/clock.ts';
import { surveyFile } from '../../main/video/source/survey.ts';
import {
  asPainted,
  BOX,
  boxMean,
  CLIP,
  encode,
  ffmpeg,
  LOSSLESS,
  newFolder,
  open,
  PROGRAMS,
  ramp,
  roi,
  windowOf,
  worstError,
} from './support.ts';

const H264 = '-c:v libx264 -crf 4 -g 30 -bf 2 -pix_fmt yuv420p';
/** One frame's change is 0.003: the tight bound shows a frame out of place, the loose one allows for 8-bit rounding. */
const [TIGHT, LOOSE] = [0.001, 0.012];

describe.each([
  ['12-bit RGB', 'a.mkv', LOSSLESS, 12, TIGHT],
  ['uncompressed 12-bit RGB', 'a.nut', '-c:v rawvideo -pix_fmt gbrp12le', 12, TIGHT],
  ['packed 16-bit RGB', 'a.nut', '-c:v rawvideo -pix_fmt rgb48be', 16, TIGHT],
  ['uncompressed 8-bit BGR', 'a.avi', '-c:v rawvideo -pix_fmt bgr24', 8, LOOSE],
  ['10-bit YUV', 'a.mkv', '-c:v ffv1 -pix_fmt yuv422p10le', 10, 0.005],
  ['packed YUV', 'a.avi', '-c:v rawvideo -pix_fmt yuyv422', 8, LOOSE],
  ['limited range', 'a.mp4', H264, 8, LOOSE],
  ['full range', 'a.avi', '-c:v mjpeg -q:v 1 -pix_fmt yuvj444p', 8, LOOSE],
  ['BT.709', 'a.mkv', '-vf scale=out_color_matrix=bt709 -colorspace bt709 -c:v ffv1 -pix_fmt yuv444p', 8, LOOSE],
  ['a start time that is not zero', 'a.mkv', `${LOSSLESS} -output_ts_offset 100`, 12, TIGHT],
  ['a longer audio track', 'a.mkv', `-f lavfi -i sine=d=7 -map 1 -map 0 -c:a pcm_s16le ${LOSSLESS}`, 12, TIGHT],
])('%s', (_, name, options, bitDepth, tolerance) => {
  const path = encode(name, options);
  test.each(PROGRAMS)('gives the painted values with %s', async (ffmpegPath) => {
    const video = await open(path, { ffmpegPath });
    expect(video.info).toMatchObject({
      width: 64,
      height: 48,
      frameRate: 25,
      durationS: 4,
      bitDepth,
      colours: ['R', 'G', 'B'],
    });
    expect(worstError(await windowOf(video, 2, 4), asPainted)).toBeLessThan(tolerance);
  });
});

describe.each(['a.mp4', 'a.avi', 'a.ts', 'a.mkv', 'a.h264'])('reordered frames in %s', (name) => {
  const path = encode(name, H264, { frames: 150 }, (frame, x, y, colour) => ramp((7 * frame) % 100, x, y, colour));
  test.each(PROGRAMS)('are the same after a seek with %s', async (ffmpegPath) => {
    const video = await open(path, { ffmpegPath, frameRate: name === 'a.h264' ? 25 : undefined });
    const [whole, late] = [await windowOf(video, 0, 6), await windowOf(video, 4, 6)];
    expect(video.info.durationS).toBe(6);
    expect(worstError(whole, (timeS, colour) => boxMean((7 * Math.round(25 * timeS)) % 100, colour))).toBeLessThan(
      0.015,
    );
    expect(late.regions[0].colours[1]).toEqual(whole.regions[0].colours[1].slice(100));
  });
});

describe('frame times', () => {
  test('a bare stream asks for its rate', async () => {
    await expect(open(encode('a.h264', H264))).rejects.toMatchObject({
      problem: { question: { option: 'frameRate' } },
    });
  });

  test.each(['a.mp4', 'a.avi', 'a.mkv', 'a.nut', 'a.ts'])(
    'a look at both ends of a long %s finds its length',
    async (name) => {
      const path = encode(name, `${H264} -output_ts_offset ${name === 'a.avi' ? 0 : 50}`, {
        frames: 200,
        width: 16,
        height: 16,
      });
      // glibc then hands out dirty memory, so that ffprobe cannot pass by luck.
      vi.stubEnv('MALLOC_PERTURB_', '85');
      onTestFinished(() => void vi.unstubAllEnvs());
      const survey = await surveyFile({ path, ffmpeg: PROGRAMS[0], ffprobe: await findProgram('ffprobe') }, false);
      expect(survey.isComplete).toBe(false);
      expect(containerClock(survey)).toMatchObject({ frameRate: 25, durationS: 8, gaps: [] });
    },
  );

  const without = (frames: string): string =>
    encode('a.mkv', `-vf select='not(${frames})' -vsync passthrough ${LOSSLESS}`);

  test('a few dropped frames are resampled over', async () => {
    const video = await open(without('between(n,30,33)+eq(n,70)'));
    expect(worstError(await windowOf(video, 0, 4), asPainted)).toBeLessThan(TIGHT);
    expect(video.gaps()).toEqual([]);
  });

  test('a gap is shown and never bridged', async () => {
    const video = await open(without('between(n,30,59)'));
    expect(video.gaps()).toEqual([{ start: expect.closeTo(1.2), end: expect.closeTo(2.4) }]);
    const { regions, grid } = await windowOf(video, 0, 4);
    expect([...regions[0].colours[0]].map(Number.isNaN)).toEqual(
      Array.from({ length: 100 }, (_, i) => i >= 30 && i < 60),
    );
    expect(grid?.means.filter(Number.isNaN)).toHaveLength(30 * 3 * 8 * 6);
    expect(await video.picture(2.3, 64, 1)).toMatchObject({ timeS: 1.16, previousS: 1.12, nextS: 2.4 });
  });

  test('a variable rate', async () => {
    const video = await open(without('gt(n,40)*mod(n,3)'));
    expect(worstError(await windowOf(video, 0, 3.9), asPainted)).toBeLessThan(TIGHT);
  });

  test('repeated frames count as dropped, and a freeze as a gap', async () => {
    const taken = (frame: number): number => (frame > 10 && frame < 14 ? 10 : frame > 60 && frame < 75 ? 60 : frame);
    const video = await open(encode('a.mkv', LOSSLESS, {}, (frame, x, y, colour) => ramp(taken(frame), x, y, colour)));
    expect(worstError(await windowOf(video, 0, 2), asPainted)).toBeLessThan(TIGHT);
    expect((await windowOf(video, 2, 4)).regions[0].colours[0].filter(Number.isNaN)).toHaveLength(14);
    expect(video.gaps()).toEqual([{ start: expect.closeTo(2.44), end: expect.closeTo(3) }]);
  });

  test('a wrong stated rate is overridden', async () => {
    const video = await open(encode('a.mkv', LOSSLESS, { rate: 60 }), { frameRate: 25 });
    expect(video.info).toMatchObject({ frameRate: 25, durationS: 4 });
    expect(worstError(await windowOf(video, 2, 4), asPainted)).toBeLessThan(TIGHT);
  });

  test.each([
    ['a.mkv', LOSSLESS],
    ['a.nut', '-c:v rawvideo -pix_fmt gbrp12le'],
    ['a.avi', '-c:v rawvideo -pix_fmt bgr24'],
  ])('a cut-off %s ends at its last whole frame', async (name, options) => {
    const path = encode(name, options);
    truncateSync(path, Math.round(0.806 * statSync(path).size));
    for (const ffmpegPath of PROGRAMS) {
      const video = await open(path, { ffmpegPath });
      expect(video.info.durationS).toBeCloseTo(3.2, 0.5);
      expect(worstError(await windowOf(video, 2, video.info.durationS), asPainted)).toBeLessThan(LOOSE);
    }
  });

  test('the last frame is held in a window that ends just after the video', async () => {
    const { regions } = await windowOf(await open(encode('a.mkv', LOSSLESS, { frames: 98 })), 0, 4);
    expect(regions[0].colours[0][99]).toBe(regions[0].colours[0][97]);
  });
});

describe('a table of frame times', () => {
  const path = encode('face.mkv', LOSSLESS, { rate: 30 });
  const copyWith = (table: string, rows: number): string => {
    const copy = join(newFolder(), 'face.mkv');
    copyFileSync(path, copy);
    const lines = Array.from({ length: rows }, (_, i) => `${i},${1685590249.5 + i / 25}`);
    writeFileSync(join(dirname(copy), table), ['frame,timestamp', ...lines].join('\n'));
    return copy;
  };

  test('is found beside the video', async () => {
    const video = await open(copyWith('frames_timestamp.csv', 100));
    expect(video.info).toMatchObject({ frameRate: 25, startUnixS: 1685590249.5 });
    expect(video.paths).toHaveLength(2);
    expect(video.hash).not.toBe((await open(path)).hash);
    expect(worstError(await windowOf(video, 2, 4), asPainted)).toBeLessThan(TIGHT);
  });

  test('is left alone with a warning, or refused if named, when its rows do not match', async () => {
    const copy = copyWith('face_times.csv', 90);
    expect((await open(copy)).info).toMatchObject({ frameRate: 30, warnings: [expect.stringContaining('90 rows')] });
    await expect(open(copy, { frameTimes: join(dirname(copy), 'face_times.csv') })).rejects.toThrow(
      /90 times.*100 frames/,
    );
  });

  test('is not taken from another video in the folder', async () => {
    const copy = copyWith('face2_times.csv', 100);
    copyFileSync(path, join(dirname(copy), 'face2.mkv'));
    expect((await open(copy)).info.startUnixS).toBeNull();
  });
});

describe('pictures', () => {
  /** Sets the display matrix of an MP4's only track. */
  function flag(path: string, [a, b, c, d]: number[]): string {
    const bytes = readFileSync(path);
    const at = bytes.indexOf('tkhd') + 44;
    [a, b, 0, c, d].forEach((value, i) => void bytes.writeInt32BE(value * 0x10000, at + 4 * i));
    writeFileSync(path, bytes);
    return path;
  }

  test.each([
    ['90°', 'transpose=cclock', [0, 1, -1, 0]],
    ['180°', 'hflip,vflip', [-1, 0, 0, -1]],
    ['270°', 'transpose=clock', [0, -1, 1, 0]],
    ['a mirror', 'hflip', [-1, 0, 0, 1]],
  ])('a flag for %s gives preview and analysis one orientation', async (_, storedAs, matrix) => {
    const path = flag(encode('a.mp4', `-vf ${storedAs} ${H264}`, { frames: 25 }), matrix);
    for (const ffmpegPath of PROGRAMS) {
      const video = await open(path, { ffmpegPath });
      expect(video.info).toMatchObject({ width: 64, height: 48 });
      expect(worstError(await windowOf(video, 0, 1), asPainted)).toBeLessThan(LOOSE);
      expect((await video.picture(0, 64, 1)).rgba[4 * 63] / 255).toBeCloseTo(ramp(0, 63, 0, 0), 1.5);
    }
  });

  test.each([
    ['grey', '-c:v ffv1 -pix_fmt gray16le', TIGHT],
    ['infrared stored as colour', H264, LOOSE],
  ])('%s has one channel', async (_, options, tolerance) => {
    const video = await open(encode('a.mkv', options, {}, (frame, x, y) => ramp(frame, x, y, 0)));
    expect(video.info.colours).toEqual(['Y']);
    expect(worstError(await windowOf(video, 1, 3), asPainted)).toBeLessThan(tolerance);
  });

  test('colour that starts with a grey frame stays colour', async () => {
    const path = encode('a.mkv', LOSSLESS, {}, (frame, x, y, colour) => ramp(frame, x, y, frame < 5 ? 0 : colour));
    expect((await open(path)).info.colours).toHaveLength(3);
  });

  test.each(['rggb', 'gbrg'])('a 16-bit Bayer mosaic, %s', async (mosaic) => {
    const { width, height, frames } = CLIP;
    const samples = new Uint16Array(width * height * frames).map((_, i) => {
      const [x, y] = [i % width, Math.floor(i / width) % height];
      const colour = 'rgb'.indexOf(mosaic[2 * (y % 2) + (x % 2)]);
      return Math.round(65535 * ramp(Math.floor(i / (width * height)), 17.5, 11.5, colour));
    });
    const path = join(newFolder(), 'a.nut');
    ffmpeg(
      [...`-f rawvideo -pix_fmt bayer_${mosaic}16le -s 64x48 -i - -c copy`.split(' '), path],
      new Uint8Array(samples.buffer),
    );
    for (const ffmpegPath of PROGRAMS) {
      expect(worstError(await windowOf(await open(path, { ffmpegPath }), 2, 4), asPainted)).toBeLessThan(1e-4);
    }
  });

  test('odd sizes, to the last pixel', async () => {
    const video = await open(encode('a.mkv', '-c:v ffv1 -pix_fmt yuv420p', { width: 67, height: 45, frames: 25 }));
    const corner = roi({ kind: 'rectangle', x: 64, y: 42, width: 9, height: 9 });
    const window = await windowOf(video, 0, 1, { rois: [corner, BOX] });
    expect(window.regions[0].pixels).toBe(9);
    expect(worstError(window, (timeS, colour) => ramp(25 * timeS, 65, 43, colour))).toBeLessThan(LOOSE);
  });

  test.each([
    ['420x320', { blockPx: 16, columns: 26, rows: 20 }],
    ['1920x1080', { blockPx: 40, columns: 48, rows: 27 }],
    ['3840x2160', { blockPx: 80, columns: 48, rows: 27 }],
  ])('the grid at %s', async (size, grid) => {
    const video = await open(encode('a.avi', `-s ${size} -c:v mjpeg -q:v 1`, { frames: 2 }));
    const window = await windowOf(video, 0, 0.08, { rois: [] });
    expect(window.grid).toMatchObject(grid);
    expect(worstError(window, (timeS, colour) => ramp(25 * timeS, 31.5, 23.5, colour))).toBeLessThan(LOOSE);
  });

  test('heavy compression gets a warning, and lossless video none', async () => {
    for (const codec of ['libx264 -crf 40', 'mpeg4 -q:v 4']) {
      const heavy = await open(encode('a.mp4', `-s 320x240 -c:v ${codec} -pix_fmt yuv420p`));
      expect(heavy.info.warnings).toEqual([expect.stringContaining('heavily compressed')]);
    }
    expect((await open(encode('a.mkv', LOSSLESS))).info.warnings).toEqual([]);
  });
});
