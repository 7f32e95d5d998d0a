import { setMaxListeners } from 'node:events';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { InputError } from '../../shared/errors.ts';
import { onFile } from '../files/errors.ts';
import { colourNames } from './frames/layout.ts';
import { toBitmap } from './frames/picture.ts';
import { Player } from './player.ts';
import { openFile } from './source/file.ts';
import { openFolder } from './source/folder.ts';
import type { FrameSource } from './source/frame-source.ts';
import { checkClock } from './source/limits.ts';
import type { Video, VideoOptions } from './video.ts';
import { joinSpans } from './windows/gaps.ts';
import { headFinder } from './windows/heads.ts';
import { readWindows } from './windows/read.ts';

/** A shorter stretch does not make up for starting another decoder. */
const LANE_START_S = 20;

async function openSource(path: string, options: VideoOptions): Promise<FrameSource> {
  const found = await stat(path);
  if (found.isDirectory()) return openFolder(path, options);
  if (found.isFile() && found.size > 0) return openFile(path, found, options);
  const cause = found.isFile() ? 'It is empty.' : 'It is neither a file nor a folder.';
  throw new InputError({ file: path, cause, remedy: 'Choose a video file or a folder of frames.' });
}

/** Runs a generator with a signal that follows all of these. Node 18 has no `AbortSignal.any`. */
async function* untilAny<Item>(
  signals: (AbortSignal | undefined)[],
  generate: (signal: AbortSignal) => AsyncGenerator<Item>,
): AsyncGenerator<Item> {
  const any = new AbortController();
  const follow = (): void => any.abort(signals.find((signal) => signal?.aborted)?.reason);
  for (const signal of signals) signal?.throwIfAborted();
  for (const signal of signals) signal?.addEventListener('abort', follow);
  try {
    yield* generate(any.signal);
  } finally {
    for (const signal of signals) signal?.removeEventListener('abort', follow);
  }
}

export async function openVideo(path: string, options: VideoOptions): Promise<Video> {
  const source = await onFile(path, () => openSource(resolve(path), options));
  const { layout, clock, cache, files } = source;
  const warnings = [...source.warnings, ...checkClock(path, clock)];
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const player = new Player(source, closing.signal);
  const headAt = headFinder(source, closing.signal);
  let gaps = clock.gaps;
  return {
    start: clock.start,
    info: {
      width: layout.width,
      height: layout.height,
      frameRate: clock.frameRate,
      durationS: clock.durationS,
      bitDepth: layout.bitDepth,
      colours: colourNames(layout),
      codec: source.codec,
      startUnixS: clock.startUnixS,
      warnings,
    },
    paths: files.flatMap(({ stamps }) => stamps.paths),
    files,
    hash: source.hash,
    hashCoversAll: source.hashCoversAll,
    shortestLaneS: LANE_START_S + source.seekCostS,
    gaps: () => gaps,
    windows: (request) =>
      untilAny([closing.signal, request.signal], async function* (signal) {
        // It lets a moved or copied file find its entries. Uncompressed frames are read again as quickly as hashed.
        if (options.cache && source.codec !== 'rawvideo') files[0].wholeHash().catch(() => {});
        for await (const { gaps: met, ...result } of readWindows(source, cache, headAt, { ...request, signal })) {
          if (met.length > 0) gaps = joinSpans([...gaps, ...met]);
          yield result;
        }
      }),
    picture: (timeS, maxWidth, gain) => player.picture(timeS, maxWidth, gain),
    pictures: ({ fromS, everyS, maxWidth, signal }) =>
      untilAny([closing.signal, signal], async function* (either) {
        let dueS = fromS;
        for await (const { timeS, planes } of source.frames(fromS, either)) {
          if (timeS < dueS) continue;
          dueS = timeS + everyS - 0.5 / clock.frameRate;
          yield { timeS, ...toBitmap(planes, layout, maxWidth, 1) };
        }
      }),
    async close() {
      closing.abort();
      await Promise.all(files.map((watched) => watched.close()));
    },
  };
}
