import { copyFileSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import type { Video } from '../../main/video/video.ts';
import { befall, failReads, MISHAPS, overwrite } from '../support/mishaps.ts';
import { writeWithLookalike } from '../support/pulsing-video.ts';
import { BOX, encode, ffmpegPath, LOSSLESS, NEEDS, newFolder, open, read, windowOf } from './support.ts';

const spans = [0, 1, 2, 3, 4].map((start) => ({ start, end: start + 1 }));
const newCache = () => ({ directory: newFolder(), limitBytes: 1e9 });
const CLIP = { frames: 125 };

function file(name: string, options: string) {
  const path = encode(name, options, CLIP);
  return { path, victim: path, options: {} };
}

function folder() {
  const path = dirname(encode('f%03d.png', '', CLIP));
  return { path, victim: join(path, 'f110.png'), options: { frameRate: 25 } };
}

const FORMS = {
  'a decoded file': () => file('a.mkv', LOSSLESS),
  'a folder of frames': folder,
};

/** Reads all spans, and lets something happen after the first. */
async function readAcross(video: Video, happen: () => void) {
  const results = [];
  for await (const result of video.windows({ spans, rois: [BOX], needs: NEEDS, exact: true })) {
    if (results.push(result) === 1) happen();
  }
  return results;
}

describe.each(Object.entries(FORMS))('%s', (_, make) => {
  const { path, victim, options } = make();

  test.each(Object.keys(MISHAPS))(
    '%s while it is read, it leaves no gap and nothing wrong in the cache',
    async (mishap) => {
      const expected = await read(await open(path, options), { spans });
      const cached = { ...options, cache: newCache() };
      const video = await open(path, cached);
      let putBack = (): void => {};
      const outcome = await readAcross(video, () => (putBack = befall(victim, mishap))).catch((error) => error);
      putBack();
      expect(outcome).toMatchObject({
        problem: { file: victim, cause: expect.stringMatching(/has changed|no such file/) },
      });
      expect(video.gaps()).toEqual([]);
      expect(await read(await open(path, cached), { spans })).toEqual(expected);
    },
  );

  test('cut and put back between two windows, it is read right', async () => {
    const expected = await read(await open(path, options), { spans });
    expect(await readAcross(await open(path, options), () => befall(victim, 'cut')())).toEqual(expected);
  });
});

test('pictures of a file that has changed are refused', async () => {
  const { path } = file('a.mkv', LOSSLESS);
  const video = await open(path);
  await video.picture(0, 64, 1);
  befall(path, 'overwritten');
  await expect(video.picture(1, 64, 1)).rejects.toThrow(/has changed/);
});

describe.skipIf(process.platform === 'win32')('a decoder that meets a read error', () => {
  /** These programs see the file end early, as they do at a read error. Returns the path of ffmpeg. */
  function failingOn(path: string, onlyOnce: boolean, failing: string[]): string {
    const [folder, short] = [newFolder(), join(newFolder(), 'short.mkv')];
    copyFileSync(path, short);
    befall(short, 'cut');
    const swap = `for word; do shift; [ "$word" = "file:${path}" ] && word="file:${short}"; set -- "$@" "$word"; done`;
    for (const name of failing) {
      const script = `#!/bin/sh\n[ -e "${short}" ] && ${swap}\n${name} "$@"\n${onlyOnce ? `rm -f "${short}"` : ''}`;
      writeFileSync(join(folder, name), script, { mode: 0o700 });
    }
    return join(folder, 'ffmpeg');
  }

  test('while the frames are listed does not make the video shorter', async () => {
    const [{ path }, cache] = [file('a.mkv', LOSSLESS), newCache()];
    const flaky = failingOn(path, true, ['ffprobe']);
    symlinkSync(ffmpegPath, flaky);
    await expect(open(path, { cache, ffmpegPath: flaky })).rejects.toThrow(/broke off/);
    expect((await open(path, { cache })).info.durationS).toBe(5);
  });

  test.each([
    ['passes', /broke off/],
    ['recurs', /broke off/],
    ['lasts', /could not read the file \(EIO\)/],
  ])('which %s gives an error, and no gap', async (kind, message) => {
    const [{ path }, cache] = [file('a.mkv', LOSSLESS), newCache()];
    await open(path, { cache });
    const video = await open(path, { cache, ffmpegPath: failingOn(path, kind === 'passes', ['ffmpeg', 'ffprobe']) });
    const mend = kind === 'lasts' ? await failReads() : null;
    await expect(read(video, { spans })).rejects.toThrow(message);
    mend?.();
    expect(video.gaps()).toEqual([]);
    expect(await read(await open(path, { cache }), { spans })).toEqual(await read(await open(path), { spans }));
  });
});

test('an image that cannot be read is no dropped frame', async () => {
  const { path, victim, options } = folder();
  writeFileSync(victim, 'no image');
  const video = await open(path, options);
  expect(await read(video, { spans })).toHaveLength(spans.length);
  await failReads();
  await expect(read(video, { spans })).rejects.toThrow(/f110\.png: The system could not read/);
});

test('the cache notices a change that the sampled hash misses, and still serves a copy', async () => {
  const [path, copy, cache] = [join(newFolder(), 'a.y4m'), join(newFolder(), 'b.y4m'), newCache()];
  const lookalike = writeWithLookalike(path);
  copyFileSync(path, copy);
  const original = await open(path, { cache });
  const before = await windowOf(original, 0, 4);
  overwrite(path, lookalike);
  const changed = await open(path, { cache });
  expect(changed.hash).toBe(original.hash);
  const truth = await windowOf(await open(path), 0, 4);
  expect(truth.regions).not.toEqual(before.regions);
  expect((await windowOf(changed, 0, 4)).regions).toEqual(truth.regions);
  expect(await windowOf(await open(copy, { cache, ffmpegPath: join(newFolder(), 'none') }), 0, 4)).toEqual(before);
});

test('the cache notices a changed image that the sampled hash misses', async () => {
  const path = dirname(encode('f%03d.bmp', '', CLIP));
  const options = { frameRate: 25, cache: newCache() };
  const original = await open(path, options);
  const before = await windowOf(original, 0, 1);
  const [, second, ...later] = readdirSync(path).map((name) => join(path, name));
  overwrite(second, readFileSync(later[90]));
  const changed = await open(path, options);
  expect(changed.hash).toBe(original.hash);
  expect((await windowOf(changed, 0, 1)).regions).not.toEqual(before.regions);
});
