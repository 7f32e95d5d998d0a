import { describe, expect, onTestFinished, test } from 'vitest';
import { orderOf } from '../../main/recording/chapter-order.ts';
import { openRecording } from '../../main/recording/open.ts';
import { creationOf, startOf } from '../../main/video/source/creation.ts';
import type { Video, VideoOptions } from '../../main/video/video.ts';
import type { Roi } from '../../shared/contract/roi.ts';
import { BOX, encode, LOSSLESS, newFolder, open, ramp, read, windowOf } from './support.ts';

const TEN_O_CLOCK = Date.UTC(2024, 4, 6, 10) / 1000;

const part = (name: string, first: number, frames: number, options = '', width = 64): string =>
  encode(name, `${LOSSLESS} ${options}`.trim(), { frames, width }, (frame, ...at) => ramp(first + frame, ...at));

async function joined(files: string[], cache: VideoOptions['cache'] = null): Promise<Video> {
  const { video, close } = await openRecording({ files, reference: null, options: {} }, { cache });
  onTestFinished(close);
  return video as Video;
}

test('chapters give the windows and pictures of the uncut video', async () => {
  const whole = await open(part('whole.mkv', 0, 100));
  const files = [part('GX020007.mkv', 43, 57), part('GX010007.mkv', 0, 43)];
  const cache = { directory: newFolder(), limitBytes: 1e9 };
  const [first] = BOX.keyframes;
  const later = { timeS: 2.5, tracked: false, shape: { ...first.shape, x: 30 } };
  const request = { rois: [{ ...BOX, keyframes: [first, later] } as Roi] };
  // The second chapter's own entries for this ROI are of other pixels.
  await windowOf(await open(files[0], { cache }), 0, 2, request);
  const spans = [0, 1, 2].map((start) => ({ start, end: start + 2 }));
  const expected = await read(whole, { ...request, spans });
  const video = await joined(files, cache);
  expect(video.info).toMatchObject({
    durationS: 4,
    chapterStartsS: [1.72, 0],
    warnings: [expect.stringMatching(/names/)],
  });
  for (const _pass of ['decoded', 'cached']) expect(await read(video, { ...request, spans })).toEqual(expected);

  for (const timeS of [1.72, 1.68, 3.99]) {
    const { timeS: atS, previousS, nextS, ...bitmap } = await whole.picture(timeS, 64, 1);
    expect(await video.picture(timeS, 64, 1)).toEqual({
      ...bitmap,
      timeS: expect.closeTo(atS, 6),
      previousS: expect.closeTo(Number(previousS), 6),
      nextS: nextS && expect.closeTo(nextS, 6),
    });
  }
  const times: number[] = [];
  for await (const { timeS } of video.pictures({ fromS: 1, everyS: 1, maxWidth: 8 })) times.push(timeS);
  expect(times).toEqual([1, 2, 3].map((timeS) => expect.closeTo(timeS, 6)));
});

test('stated starts that leave a hole make a gap, and another size is refused', async () => {
  const stamped = (second: string): string => `-metadata creation_time=2024-05-06T10:00:${second}Z`;
  const early = part('b.mkv', 0, 25, stamped('00'));
  const video = await joined([part('a.mkv', 0, 25, stamped('06')), early]);
  expect(video.start).toEqual({ kind: 'unix', seconds: TEN_O_CLOCK, isDoubtful: true });
  expect(video.info).toMatchObject({
    durationS: 7,
    startUnixS: null,
    warnings: [expect.stringMatching(/5 s missing/)],
  });
  expect(video.gaps()).toEqual([{ start: 1, end: 6 }]);
  const filled = async (start: number): Promise<number> =>
    (await windowOf(video, start, start + 2)).regions[0].colours[0].filter(Number.isFinite).length;
  expect([await filled(0), await filled(2.5), await filled(5)]).toEqual([25, 0, 25]);
  expect(await video.picture(4, 8, 1)).toMatchObject({ timeS: 0.96, nextS: 6 });

  await expect(joined([early, part('c.mkv', 0, 5, '', 32)])).rejects.toThrow(/frame size is 32×48.*64×48/);
});

describe('the order of chapters', () => {
  /** A name, a length and a stamp. */
  type Given = [string, number, number?];
  const order = (given: Given[], isDoubtful = true) =>
    orderOf(
      given.map(([path, durationS, seconds]) => ({
        path,
        durationS,
        frameRate: 30,
        start: seconds === undefined ? null : { kind: 'unix', seconds, isDoubtful },
      })),
    );

  // biome-ignore format: one case a line
  test.each<[string, Given[], number[]]>([
    ['given', [['b.mp4', 10], ['a.mp4', 5, 100]], [0, 10]],
    ['names', [['GP020042.MP4', 3], ['GOPR0042.MP4', 10], ['GP010042.MP4', 5]], [15, 0, 10]],
    ['names', [['bed_part10.avi', 5], ['bed_part9.avi', 10]], [10, 0]],
    ['names', [['GX020001.MP4', 5, 100], ['GX010001.MP4', 10, 100]], [10, 0]],
    ['times', [['b.mp4', 5, 111], ['a.mp4', 10.4, 100]], [10.4, 0]],
    ['times', [['GX010001.MP4', 10, 110], ['GX020001.MP4', 30, 140]], [0, 10]],
    ['times', [['GX010001.MP4', 10, 100], ['GX030001.MP4', 10, 120]], [0, 20]],
    ['times', [['GX010002.MP4', 5, 160], ['GX020001.MP4', 10, 100], ['GX010001.MP4', 10, 100]], [60, 10, 0]],
  ])('by %s: %j', (by, given, startsS) => {
    expect(order(given)).toMatchObject({ by, startsS });
  });

  // biome-ignore format: one case a line
  test.each<[Given[], RegExp]>([
    [[['left.mp4', 20, 100], ['right.mp4', 10, 110]], /overlaps left.mp4 by 10 s.*two cameras/],
    [[['cam1.mp4', 10, 100], ['cam2.mp4', 10, 100]], /two cameras/],
    [[['GX010001.MP4', 10], ['GX030001.MP4', 10]], /chapter is missing/],
    [[['GX010001.MP4', 10, 100], ['GX030001.MP4', 10, 100]], /chapter is missing/],
  ])('%j is refused', (given, message) => {
    expect(() => order(given)).toThrow(message);
  });

  test('frame times are followed exactly', () => {
    expect(
      order(
        [
          ['a', 9.5, 100],
          ['b', 10, 110],
        ],
        false,
      ).startsS,
    ).toEqual([0, 10]);
  });
});

test('a creation time is read with its zone, and a placeholder is none', () => {
  const tags = {
    creation_time: '2025-01-01T00:00:00.000000Z',
    'com.apple.quicktime.creationdate': '2024-05-06T12:00:00+0200',
  };
  expect(creationOf(tags)?.stamp).toEqual({ kind: 'unix', seconds: TEN_O_CLOCK, zone: '+02:00', isDoubtful: true });
  expect(creationOf({ creation_time: '2024-05-06 10:00:00' })?.stamp).toMatchObject({
    kind: 'local',
    seconds: TEN_O_CLOCK,
  });
  const android = { creation_time: '2024-05-06T10:00:20Z', 'com.android.version': '14' };
  expect(startOf(creationOf(android), 20)?.seconds).toBe(TEN_O_CLOCK);
  for (const year of [1904, 1970]) expect(creationOf({ creation_time: `${year}-01-01T00:00:09.000000Z` })).toBeNull();
});
