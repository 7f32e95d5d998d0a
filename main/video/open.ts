import { setMaxListeners } from 'node:events';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { onFile } from '../files/errors.ts';
import type { Chapter } from './chapter.ts';
import { videoOver } from './over-chapters.ts';
import { startOf } from './source/creation.ts';
import { openFile } from './source/file.ts';
import { openFolder } from './source/folder.ts';
import type { FrameSource } from './source/frame-source.ts';
import { checkClock } from './source/limits.ts';
import type { Video, VideoOptions } from './video.ts';
import { headFinder } from './windows/heads.ts';

async function openSource(path: string, options: VideoOptions): Promise<FrameSource> {
  const found = await stat(path);
  if (found.isDirectory()) return openFolder(path, options);
  if (found.isFile() && found.size > 0) return openFile(path, found, options);
  const cause = found.isFile() ? 'It is empty.' : 'It is neither a file nor a folder.';
  throw new InputError({ file: path, cause, remedy: 'Choose a video file or a folder of frames.' });
}

export async function openVideo(path: string, options: VideoOptions): Promise<Video> {
  const source = await onFile(path, () => openSource(resolve(path), options));
  const { clock, files, creation } = source;
  const warnings = [...source.warnings, ...checkClock(path, clock)];
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const chapter: Chapter = {
    source,
    startS: 0,
    headAt: headFinder(source, closing.signal),
    onRead() {
      // It lets a moved or copied file find its entries. Uncompressed frames are read again as quickly as hashed.
      if (options.cache && source.codec !== 'rawvideo') files[0].wholeHash().catch(() => {});
    },
    closed: closing.signal,
  };
  return videoOver([chapter], {
    start: clock.startUnixS === null ? startOf(creation, clock.durationS) : { kind: 'unix', seconds: clock.startUnixS },
    warnings,
    async close() {
      closing.abort();
      await Promise.all(files.map((watched) => watched.close()));
    },
  });
}
