import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { open as openFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { InputError } from '../../shared/errors.ts';
import {
  asPainted,
  BOX,
  encode,
  ffmpeg,
  ffmpegPath,
  LOSSLESS,
  NEEDS,
  newFolder,
  open,
  PROGRAMS,
  windowOf,
  worstError,
} from './support.ts';

const path = encode('a.mkv', LOSSLESS);

function fileWith(name: string, content: string | Uint8Array): string {
  const file = join(newFolder(), name);
  writeFileSync(file, content, { mode: 0o700 });
  return file;
}

test.each(['-y.mkv', 'concat:a b|c.mkv', "病人 '1' %03d;$x.mkv"])('a file may be named %s', async (name) => {
  expect(worstError(await windowOf(await open(fileWith(name, readFileSync(path))), 2, 3), asPainted)).toBeLessThan(
    0.001,
  );
});

test('a playlist opens neither another file nor a connection, whatever it is called', async () => {
  let connections = 0;
  const server = createServer((_, response) => response.end()).on('connection', () => connections++);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const hls = (target: string): string => `#EXTM3U\n#EXT-X-TARGETDURATION:4\n#EXTINF:4,\n${target}\n#EXT-X-ENDLIST\n`;
  const playlists = [
    fileWith('a.m3u8', hls(encode('a.ts', '-c:v libx264 -pix_fmt yuv420p'))),
    fileWith('a.avi', hls(`http://127.0.0.1:${(server.address() as AddressInfo).port}/a.ts`)),
    fileWith('a.mp4', 'ffconcat version 1.0\nfile b.mkv\n'),
  ];
  copyFileSync(path, join(dirname(playlists[2]), 'b.mkv'));
  for (const ffmpegPath of PROGRAMS) {
    for (const playlist of playlists) await expect(open(playlist, { ffmpegPath })).rejects.toThrow(/playlist/);
  }
  server.close();
  expect(connections).toBe(0);
});

test('what is not a video is refused by name and cause', async () => {
  const sound = join(newFolder(), 'sound.mkv');
  ffmpeg(['-f', 'lavfi', '-i', 'sine=d=1', '-c:a', 'pcm_s16le', sound]);
  await expect(open(sound)).rejects.toThrow(/sound.mkv: It holds no video/);
  await expect(open(fileWith('a.avi', ''))).rejects.toThrow(/empty/);
  await expect(open(fileWith('a.mp4', 'some text'))).rejects.toThrow(/cannot be read as a video/);
  await expect(open(join(newFolder(), 'a.avi'))).rejects.toThrow(/no such file/);
});

test('sizes and rates past the limits are refused', async () => {
  await expect(open(fileWith('a.y4m', 'YUV4MPEG2 W12000 H12000 F25:1 C420\nFRAME\nabc'))).rejects.toThrow(
    /12000×12000/,
  );
  await expect(open(path, { frameRate: 9000 })).rejects.toMatchObject({
    problem: { question: { option: 'frameRate' } },
  });
  expect((await open(path, { frameRate: 5 })).info.warnings).toEqual([expect.stringContaining('150 bpm')]);
});

test('recordings joined end to end are refused', async () => {
  const part = readFileSync(encode('a.ts', '-c:v libx264 -pix_fmt yuv420p'));
  await expect(open(fileWith('a.ts', Buffer.concat([part, part])))).rejects.toThrow(/run backwards/);
});

test('damaged headers give a video or an InputError', async () => {
  const sound = readFileSync(encode('a.avi', '-c:v mjpeg', { frames: 25 }));
  for (let at = 16; at < 200; at += 28) {
    const outcome = await open(fileWith('a.avi', Buffer.from(sound).fill(0x7f, at, at + 12)))
      .then((video) => windowOf(video, 0, 1))
      .catch((error) => error);
    expect(outcome instanceof InputError || outcome.modality === 'camera', String(outcome)).toBe(true);
  }
});

test.skipIf(process.platform === 'win32')(
  'a crashed ffmpeg is reported, and leaves no false gap in the cache',
  async () => {
    const cache = { directory: newFolder(), limitBytes: 1e9 };
    await open(path, { cache });
    const crashing = fileWith('ffmpeg', `#!/bin/sh\n"${ffmpegPath}" "$@" | head -c 900000\nkill -SEGV $$\n`);
    await expect(windowOf(await open(path, { cache, ffmpegPath: crashing }), 0, 4)).rejects.toThrow(
      /ffmpeg crashed on it \(SIGSEGV\)/,
    );
    expect(worstError(await windowOf(await open(path, { cache }), 0, 4), asPainted)).toBeLessThan(0.001);
  },
);

test.skipIf(process.platform === 'win32')('an ffmpeg that has dropped -vsync is given -fps_mode', async () => {
  const script = `#!/bin/sh
for word; do
  shift
  case "$word" in
    -vsync) echo "[error] Unrecognized option 'vsync'." >&2; exit 8;;
    -fps_mode) set -- "$@" -vsync;;
    *) set -- "$@" "$word";;
  esac
done
exec "${ffmpegPath}" "$@"`;
  const video = await open(path, { ffmpegPath: fileWith('ffmpeg', script) });
  expect(worstError(await windowOf(video, 0, 1), asPainted)).toBeLessThan(0.001);
});

test('a missing ffmpeg and a full disk each get a clear message', async () => {
  await expect(open(path, { ffmpegPath: join(newFolder(), 'ffmpeg') })).rejects.toThrow(/cannot be started/);
  const cache = { directory: newFolder(), limitBytes: 1e9 };
  const video = await open(path, { cache });
  const file = await openFile(path);
  await file.close();
  vi.spyOn(Object.getPrototypeOf(file), 'writev').mockResolvedValueOnce({ bytesWritten: 4 });
  vi.spyOn(Object.getPrototypeOf(file), 'writeFile').mockRejectedValueOnce(
    Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' }),
  );
  await expect(windowOf(video, 0, 4)).rejects.toThrow(/cache cannot be written. The disk is full/);
  expect(readdirSync(cache.directory, { recursive: true }).join()).not.toContain('.part');
});

test('a file that is replaced while it is open is noticed', async () => {
  const copy = fileWith('a.mkv', readFileSync(path));
  const video = await open(copy);
  copyFileSync(encode('b.mkv', LOSSLESS, { frames: 30 }), copy);
  await expect(windowOf(video, 0, 1)).rejects.toThrow(/changed since it was opened/);
});

test('without a temporary folder, as on Windows, frames come through an ordinary pipe', async () => {
  const expected = await windowOf(await open(path), 1, 4);
  vi.stubEnv('TMPDIR', join(newFolder(), 'none'));
  expect(await windowOf(await open(path), 1, 4).finally(vi.unstubAllEnvs)).toEqual(expected);
});

test('cancelling or closing ends a request', async () => {
  const video = await open(path);
  const cancel = new AbortController();
  const request = {
    spans: [0, 1, 2].map((start) => ({ start, end: start + 1 })),
    rois: [BOX],
    needs: NEEDS,
    exact: true,
  };
  const [cancelled, closed] = [cancel.signal, undefined].map((signal) =>
    video.windows({ ...request, signal })[Symbol.asyncIterator](),
  );
  await Promise.all([cancelled.next(), closed.next()]);
  cancel.abort();
  await expect(cancelled.next()).rejects.toMatchObject({ name: 'AbortError' });
  await video.close();
  await expect(closed.next()).rejects.toMatchObject({ name: 'AbortError' });
});
