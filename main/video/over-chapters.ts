import { shifted } from '../../shared/beats/spans.ts';
import type { Span } from '../../shared/contract/time.ts';
import { type Chapter, endOf, framesAcross } from './chapter.ts';
import { colourNames } from './frames/layout.ts';
import { toBitmap } from './frames/picture.ts';
import { Player } from './player.ts';
import { isGap } from './source/clock.ts';
import { hashText } from './source/hash.ts';
import type { Video } from './video.ts';
import { joinSpans } from './windows/gaps.ts';
import { readWindows } from './windows/read.ts';

/** A shorter stretch does not make up for starting another decoder. */
const LANE_START_S = 20;
/** Chapters whose rates differ by more are read at the highest, so that none loses frames. */
const SAME_RATE_RATIO = 1.02;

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

function clockOf(chapters: Chapter[]): { frameRate: number; durationS: number; gaps: Span[] } {
  const rates = chapters.map(({ source }) => source.clock.frameRate);
  const frameRate = Math.max(...rates) > SAME_RATE_RATIO * rates[0] ? Math.max(...rates) : rates[0];
  const gaps = chapters.flatMap(({ source, startS }, i) => {
    const hole = { start: i > 0 ? endOf(chapters[i - 1]) : 0, end: startS };
    const own = source.clock.gaps.map((gap) => shifted(gap, startS));
    return isGap(hole.end - hole.start + 1 / frameRate, frameRate) ? [hole, ...own] : own;
  });
  return { frameRate, durationS: Math.max(...chapters.map(endOf)), gaps };
}

/** The video that these chapters make, which share one layout and do not overlap. Its files keep the given order. */
export function videoOver(
  given: Chapter[],
  { start, close, warnings }: Pick<Video, 'start' | 'close'> & { warnings: string[] },
): Video {
  const chapters = [...given].sort((a, b) => a.startS - b.startS);
  const [{ source: first, closed }] = chapters;
  const { layout } = first;
  const clock = clockOf(chapters);
  const sources = given.map(({ source }) => source);
  const files = sources.flatMap((source) => source.files);
  const frames = framesAcross.bind(null, chapters);
  const player = new Player({ layout, clock, files, frames }, closed);
  const isJoined = chapters.length > 1;
  let gaps = clock.gaps;
  return {
    start,
    info: {
      width: layout.width,
      height: layout.height,
      frameRate: clock.frameRate,
      durationS: clock.durationS,
      bitDepth: layout.bitDepth,
      colours: colourNames(layout),
      codec: first.codec,
      startUnixS: first.clock.startUnixS,
      ...(isJoined && { chapterStartsS: given.map(({ startS }) => startS) }),
      warnings,
    },
    chapters: given,
    paths: files.flatMap(({ stamps }) => stamps.paths),
    files,
    hash: isJoined ? hashText(...chapters.map(({ source }) => source.hash)) : first.hash,
    hashCoversAll: sources.every((source) => source.hashCoversAll),
    shortestLaneS: LANE_START_S + Math.max(...sources.map((source) => source.seekCostS)),
    gaps: () => gaps,
    windows: (request) =>
      untilAny([closed, request.signal], async function* (signal) {
        for await (const { gaps: met, ...result } of readWindows(chapters, clock, { ...request, signal })) {
          if (met.length > 0) gaps = joinSpans([...gaps, ...met]);
          yield result;
        }
      }),
    picture: (timeS, maxWidth, gain) => player.picture(timeS, maxWidth, gain),
    pictures: ({ fromS, everyS, maxWidth, signal }) =>
      untilAny([closed, signal], async function* (either) {
        let dueS = fromS;
        for await (const { timeS, planes } of frames(fromS, either)) {
          if (timeS < dueS) continue;
          dueS = timeS + everyS - 0.5 / clock.frameRate;
          yield { timeS, ...toBitmap(planes, layout, maxWidth, 1) };
        }
      }),
    close,
  };
}
