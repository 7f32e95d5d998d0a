import { copyFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { asPainted, encode, newFolder, open, PROGRAMS, windowOf, worstError } from './support.ts';

const frames = (extension = 'png', options = ''): string => dirname(encode(`f%d.${extension}`, options));

test.each([
  ['png', '', 16, 1e-4],
  ['tiff', '-pix_fmt rgb48le', 16, 1e-4],
  ['bmp', '', 8, 0.006],
  ['jpg', '-q:v 1 -pix_fmt yuvj422p', 8, 0.01],
])('numbered %s frames are read in natural order', async (extension, options, bitDepth, tolerance) => {
  const folder = frames(extension, options);
  writeFileSync(join(folder, `._f1.${extension}`), 'left by a Mac');
  for (const ffmpegPath of PROGRAMS) {
    const video = await open(folder, { frameRate: 25, ffmpegPath });
    expect(video.info).toMatchObject({ bitDepth, frameRate: 25, durationS: 4 });
    expect(worstError(await windowOf(video, 0, 1), asPainted)).toBeLessThan(tolerance);
    expect(worstError(await windowOf(video, 3, 4), asPainted)).toBeLessThan(tolerance);
  }
});

test('a folder with no times asks for the rate', async () => {
  await expect(open(frames())).rejects.toMatchObject({ problem: { question: { option: 'frameRate' } } });
});

test('missing, empty and damaged frames do not shift the later ones', async () => {
  const folder = frames();
  rmSync(join(folder, 'f20.png'));
  writeFileSync(join(folder, 'f40.png'), '');
  writeFileSync(join(folder, 'f60.png'), 'not a picture');
  for (const ffmpegPath of PROGRAMS) {
    expect(worstError(await windowOf(await open(folder, { frameRate: 25, ffmpegPath }), 0, 4), asPainted)).toBeLessThan(
      1e-4,
    );
  }
});

test('Unix nanoseconds in the names are the frame times', async () => {
  const folder = frames();
  for (let i = 0; i < 100; i++) {
    renameSync(join(folder, `f${i + 1}.png`), join(folder, `Image${1392643993000000000n + BigInt(i * 4e7)}.png`));
  }
  const video = await open(folder);
  expect(video.info).toMatchObject({ frameRate: 25, startUnixS: 1392643993 });
  expect(worstError(await windowOf(video, 1, 3), asPainted)).toBeLessThan(1e-4);
});

test('a table of times in the folder is found, under an awkward path', async () => {
  const folder = join(newFolder(), "-it's 100%d: 病人");
  renameSync(frames(), folder);
  writeFileSync(join(folder, 'timestamps.csv'), ['time', ...Array.from({ length: 100 }, (_, i) => i / 25)].join('\n'));
  expect(worstError(await windowOf(await open(folder), 1, 3), asPainted)).toBeLessThan(1e-4);
});

test('two series in one folder, and a folder with none, are refused', async () => {
  const folder = frames();
  copyFileSync(join(folder, readdirSync(folder)[0]), join(folder, 'depth1.png'));
  await expect(open(folder, { frameRate: 25 })).rejects.toThrow(/mixes series/);
  await expect(open(newFolder(), { frameRate: 25 })).rejects.toThrow(/no series/);
});

test('JPEG frames of mixed sizes are refused, and a JPEG beside other frames is passed over', async () => {
  const [folder, small] = [frames('jpg'), encode('f50.jpg', '', { width: 32, frames: 1 })];
  copyFileSync(small, join(folder, 'f50.jpg'));
  await expect(open(folder, { frameRate: 25 })).rejects.toThrow(/f1.jpg is 64×48, and f50.jpg is 32×48/);
  const lossless = frames('bmp');
  copyFileSync(small, join(lossless, 'preview1.jpg'));
  expect((await open(lossless, { frameRate: 25 })).info.codec).toBe('bmp frames');
});
