import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cacheBytes, clearCache, removeFromCache } from '../../main/video/cache/index.ts';
import { BOX, encode, LOSSLESS, NEEDS, newFolder, open, read, roi, windowOf } from './support.ts';

const path = encode('a.mkv', LOSSLESS, { frames: 150 });
const newCache = (limitBytes = 1e9) => ({ directory: join(newFolder(), 'cache'), limitBytes });
const filesIn = (directory: string): string[] =>
  readdirSync(directory).flatMap((video) =>
    readdirSync(join(directory, video)).map((name) => join(directory, video, name)),
  );

function copy(): string {
  const copied = join(newFolder(), 'copy.mkv');
  copyFileSync(path, copied);
  return copied;
}

test('a window is the same alone, in a series, beside other requests and from the cache', async () => {
  const spans = [0, 0.7, 1.4, 4].map((start) => ({ start, end: start + 2 }));
  const needs = { ...NEEDS, contextS: 0.5 };
  const series = await read(await open(path), { spans, needs });
  const video = await open(path, { cache: newCache() });
  const atOnce = await Promise.all(spans.map((span) => read(video, { spans: [span], needs })));
  expect(atOnce.flat()).toEqual(series);
  expect(await read(video, { spans, needs })).toEqual(series);
  expect(series.map(({ window }) => [window.firstSampleS, window.sampleCount])).toEqual([
    [0, 63],
    [0.2, 75],
    [0.92, 75],
    [3.52, 62],
  ]);
});

test('the cache is keyed by content, and holds all that a second analysis needs', async () => {
  const cache = newCache();
  const first = await windowOf(await open(path, { cache }), 0, 4);
  const withoutDecoder = await open(copy(), { cache, ffmpegPath: join(newFolder(), 'none') });
  expect(await windowOf(withoutDecoder, 0, 4)).toEqual(first);
  expect(await windowOf(withoutDecoder, 0, 4, { rois: [] })).toEqual(
    await windowOf(await open(path), 0, 4, { rois: [] }),
  );
});

test('a window in mid-video decodes only its own part', async () => {
  const cache = newCache();
  await windowOf(await open(path, { cache }), 4, 5, { rois: [] });
  expect(filesIn(cache.directory).flatMap((file) => /(\d+)-\w+\.\d+$/.exec(file)?.[1] ?? [])).toEqual(['4', '5']);
});

test('a redrawn ROI is first approximated from cached blocks', async () => {
  const video = await open(path, { cache: newCache() });
  const spans = [{ start: 1, end: 3 }];
  expect((await read(video, { spans, exact: false }))[0].approximate).toBe(false);
  const rois = [roi({ kind: 'ellipse', x: 20, y: 10, width: 30, height: 30 })];
  const [quick] = await read(video, { spans, rois, exact: false });
  const [exact] = await read(video, { spans, rois });
  expect([quick.approximate, exact.approximate]).toEqual([true, false]);
  expect(quick.window.regions[0].colours[1][20]).toBeCloseTo(exact.window.regions[0].colours[1][20], -1);
  expect(await read(video, { spans, rois, exact: false })).toEqual([exact]);
});

test('an added exclusion, a later keyframe and another rate never reuse stale means', async () => {
  const cache = newCache();
  const moved = { timeS: 2, shape: { kind: 'rectangle', x: 40, y: 30, width: 9, height: 9 } as const, tracked: false };
  const hole = roi({ kind: 'rectangle', x: 0, y: 0, width: 15, height: 48 }, 'exclusion');
  await windowOf(await open(path, { cache }), 0, 4);
  for (const [rois, frameRate] of [
    [[BOX, hole], 25],
    [[{ ...BOX, keyframes: [...BOX.keyframes, moved] }], 25],
    [[BOX], 30],
  ] as const) {
    const [cached, fresh] = [await open(path, { cache, frameRate }), await open(path, { frameRate })];
    expect(await windowOf(cached, 0, 4, { rois: [...rois] })).toEqual(await windowOf(fresh, 0, 4, { rois: [...rois] }));
  }
});

test('torn, altered and missing entries are decoded again', async () => {
  const cache = newCache();
  const first = await windowOf(await open(path, { cache }), 0, 6);
  filesIn(cache.directory).forEach((file, i) => {
    if (i % 3 === 0) truncateSync(file, i);
    else if (i % 3 === 1) writeFileSync(file, readFileSync(file).fill(7, 40, 44));
    else rmSync(file);
  });
  expect(await windowOf(await open(path, { cache }), 0, 6)).toEqual(first);
});

test('entries that end in a SHA-1 are still read', async () => {
  const cache = newCache();
  const first = await windowOf(await open(path, { cache }), 0, 4);
  for (const file of filesIn(cache.directory)) {
    const bytes = readFileSync(file).subarray(0, -20);
    writeFileSync(file, Buffer.concat([bytes, createHash('sha1').update(bytes).digest()]));
  }
  expect(await windowOf(await open(path, { cache, ffmpegPath: join(newFolder(), 'none') }), 0, 4)).toEqual(first);
});

test('it stays under its cap, is private, and can be emptied', async () => {
  const cache = newCache(50_000);
  const video = await open(path, { cache });
  await windowOf(video, 0, 6);
  expect(await cacheBytes(cache.directory)).toBeGreaterThan(20_000);
  expect(await cacheBytes(cache.directory)).toBeLessThanOrEqual(50_000);
  if (process.platform !== 'win32') {
    for (const file of [cache.directory, ...filesIn(cache.directory)]) expect(statSync(file).mode & 0o077).toBe(0);
  }
  await removeFromCache(cache.directory, '..');
  expect(await cacheBytes(cache.directory)).toBeGreaterThan(0);
  await removeFromCache(cache.directory, video.hash);
  expect(readdirSync(cache.directory)).toEqual([]);
  await windowOf(video, 0, 1);
  await clearCache(cache.directory);
  expect(readdirSync(cache.directory)).toEqual([]);
});
