import { type DecodeJob, decode } from '../ffmpeg/decode.ts';
import { UnfitOutput } from '../ffmpeg/matroska.ts';
import { Refusal } from '../ffmpeg/process.ts';
import type { Layout } from '../frames/layout.ts';
import { planesOf } from '../frames/planes.ts';
import { type Clock, LISTED_STRETCH_S } from './clock.ts';
import type { Frame, TiledFrame } from './frame-source.ts';
import type { Survey } from './survey.ts';
import { tileReader, tileSide } from './tiles.ts';

export interface VideoFile {
  survey: Survey;
  layout: Layout;
  clock: Clock;
}

type Read<Bytes> = (job: DecodeJob) => AsyncGenerator<{ tick: number; bytes: Bytes | null }>;

/** A seek that lands too late is tried again this much earlier. */
const SEEK_LEADS_S = [0, 2, 12, 60, Number.POSITIVE_INFINITY];
const JUST_AFTER_S = 1e-9;

/** The frames from a time on, each later than the last. Containers seek loosely, so each landing is checked. */
async function* readFrom<Bytes, Result>(
  { survey: { firstTick, tickS, isBare, statedRate }, clock }: VideoFile,
  job: DecodeJob,
  fromS: number,
  read: Read<Bytes>,
  frameOf: (timeS: number, bytes: Bytes) => Result,
): AsyncGenerator<Result> {
  const containerS = clock.containerTimeOf(fromS);
  // A bare stream's frames can only be counted from its start.
  const fromTick = isBare ? undefined : firstTick + Math.max(0, Math.floor(containerS / tickS));
  let [count, lastS] = [0, Number.NEGATIVE_INFINITY];
  for (const leadS of SEEK_LEADS_S) {
    const seekS = fromTick !== undefined && containerS > leadS ? fromTick * tickS - leadS : undefined;
    let hasLanded = seekS === undefined;
    for await (const { tick, bytes } of read({ ...job, seekS, fromTick })) {
      hasLanded ||= tick <= Number(fromTick);
      if (!hasLanded) break;
      if (!bytes) continue;
      const timeS = clock.timeOf(isBare ? count++ / statedRate : (tick - firstTick) * tickS);
      if (timeS < fromS || timeS <= lastS) continue;
      lastS = timeS;
      yield frameOf(timeS, bytes);
    }
    if (hasLanded) return;
  }
}

export function wholeFrames(file: VideoFile, job: DecodeJob, fromS: number): AsyncGenerator<Frame> {
  return readFrom(file, job, fromS, decode, (timeS, bytes) => ({ timeS, planes: planesOf(bytes, file.layout) }));
}

/** Where tiles give out, whole frames carry on after the last of them. */
export async function* tiledFrames(
  file: VideoFile,
  job: DecodeJob,
  fromS: number,
  wantedPx?: number,
): AsyncGenerator<Frame | TiledFrame> {
  const { survey, layout, clock } = file;
  const tilePx = tileSide(survey, layout, wantedPx);
  let restS = fromS;
  while (tilePx) {
    const startS = restS;
    const { read, frameOf } = tileReader(survey, layout, clock, tilePx, startS);
    try {
      for await (const frame of readFrom(file, job, startS, read, frameOf)) {
        restS = frame.timeS + JUST_AFTER_S;
        yield frame;
      }
      return;
    } catch (error) {
      if (!(error instanceof UnfitOutput || error instanceof Refusal)) throw error;
      // A decoder that got this far has only come to the end of the times that it was told.
      if (restS - startS < LISTED_STRETCH_S / 2) break;
    }
  }
  yield* wholeFrames(file, job, restS);
}
