import type { Stats } from 'node:fs';
import { brokeOff, changedInUse } from '../../files/errors.ts';
import { findProgram } from '../../files/programs.ts';
import { readThrough } from '../../files/read-through.ts';
import { Stamps } from '../../files/stamps.ts';
import { watchAndCache } from '../cache/watched-cache.ts';
import type { DecodeJob } from '../ffmpeg/decode.ts';
import { fileInput } from '../ffmpeg/input.ts';
import { asGrey } from '../frames/layout.ts';
import type { VideoOptions } from '../video.ts';
import { captureRate } from './capture-rate.ts';
import { containerClock, listedClock } from './clock.ts';
import { compressionWarnings, LOSSLESS_CODEC } from './compression.ts';
import { tiledFrames, type VideoFile, wholeFrames } from './file-frames.ts';
import { frameFormatOf } from './format.ts';
import type { FrameSource } from './frame-source.ts';
import { hashCoversFile, hashFile, withTable } from './hash.ts';
import { askForRate } from './limits.ts';
import { SURVEY_FORMAT, type Survey, surveyFile } from './survey.ts';
import { timeTableFor } from './time-table.ts';
import { type FrameWatch, watchedFrames } from './watched-frames.ts';

/** Listing a file's frames reads all of it. */
const LISTED_UP_TO_BYTES = 256 << 20;
/** Where in a file a frame lies is only estimated from its time, so this much is read on either side. */
const CHECKED_AROUND_BYTES = 64 << 20;

/** A bare stream cannot seek. Lossless decoding is so slow that the threads of one decoder lose nothing to waiting. */
function seekCostS({ stream: { codec_name: codec = '' }, isBare, keyIntervalS }: Survey): number {
  return isBare || (codec !== 'rawvideo' && LOSSLESS_CODEC.test(codec)) ? Number.POSITIVE_INFINITY : keyIntervalS;
}

/** The times of all frames of a large file, if its rate is even and that gives the expected number. */
function evenTimes(survey: Survey, expected: number): number[] | null {
  const { frameRate } = containerClock(survey);
  if (Math.round(survey.lastS * frameRate) + 1 !== expected) return null;
  return Array.from({ length: expected }, (_, i) => i / frameRate);
}

/** By the length that its header states, else by the share of its bytes that the listed frames take up. */
function seemsCutOff({ stream, lastS, times, bytesPerFrame }: Survey, bytes: number): boolean {
  const statedS = Number(stream.duration);
  return statedS > 0 ? lastS < statedS - 1 : bytesPerFrame * times.length < 0.9 * bytes;
}

export async function openFile(path: string, { size: bytes }: Stats, options: VideoOptions): Promise<FrameSource> {
  const stamps = new Stamps([path]);
  if (stamps.bytes !== bytes) throw changedInUse(path);
  const [hash, ffmpeg] = await Promise.all([hashFile(path), findProgram('ffmpeg', options.ffmpegPath)]);
  const coversAll = hashCoversFile(bytes);
  const { files, cache } = await watchAndCache(stamps, { hash, coversAll }, options.cache);
  const surveyNow = async (whole: boolean): Promise<Survey> =>
    surveyFile({ path, ffmpeg, ffprobe: await findProgram('ffprobe', options.ffmpegPath) }, whole);
  /** ffprobe ends its list at a failed read as it does at the file's end. */
  const checkListed = async ({ times }: Survey): Promise<void> => {
    if ((await surveyNow(true)).times.length !== times.length) throw brokeOff(path);
  };
  const checkedSurvey = async (whole: boolean): Promise<Survey> => {
    const found = await surveyNow(whole);
    if (!found.isComplete || !seemsCutOff(found, bytes)) return found;
    await Promise.all([files.wholeHash(), checkListed(found)]);
    return found;
  };
  const surveyed = (whole: boolean): Promise<Survey> =>
    cache.remember(`${whole ? 'survey' : 'survey-of-ends'}-${SURVEY_FORMAT}`, () =>
      checkedSurvey(whole).finally(() => {
        if (stamps.touched()) throw changedInUse(path);
      }),
    );
  const survey = await surveyed(bytes <= LISTED_UP_TO_BYTES);
  const allTimes = async (expected: number): Promise<number[]> =>
    survey.isComplete ? survey.times : (evenTimes(survey, expected) ?? (await surveyed(true)).times);
  const countFrames = async (expected: number): Promise<number> => (await allTimes(expected)).length;
  const { table, warnings } = await timeTableFor({ path, isFolder: false, countFrames }, options);
  const untagged = table
    ? listedClock(await allTimes(table.times.length), table, survey.statedRate)
    : containerClock(survey, options.frameRate);
  const capture = captureRate(survey.taggedRate, untagged.frameRate, table !== null || options.frameRate !== undefined);
  const clock = capture.rate ? containerClock(survey, capture.rate) : untagged;
  // What such a stream seems to state is often a default, or twice the truth.
  if (survey.isBare && !table && !options.frameRate) throw askForRate(path, 'It holds no frame times.');
  const format = frameFormatOf(survey.stream, ffmpeg, path, fileInput(path));
  const layout = survey.isGrey ? asGrey(format.layout) : format.layout;

  const codec = survey.stream.codec_name ?? 'unknown';
  const file = { survey, layout, clock };
  const watch: FrameWatch = {
    path,
    files,
    clock,
    pathsBetween: () => stamps.paths,
    async checkReadable(fromS, toS) {
      const at = Math.round((bytes * fromS) / clock.durationS);
      const reach = files.areQuickToHash ? bytes : CHECKED_AROUND_BYTES;
      await readThrough(path, Math.max(0, at - reach), at + reach);
      if (toS >= clock.durationS && survey.isComplete && files.areQuickToHash) await checkListed(survey);
    },
  };
  const checked = <Item extends { timeS: number }>(
    read: (file: VideoFile, job: DecodeJob, fromS: number) => AsyncGenerator<Item>,
  ) => watchedFrames(watch, (fromS, signal, threads) => read(file, { ...format.job, signal, threads }, fromS));

  return {
    files: table ? [files, table.files] : [files],
    hash: table ? withTable(hash, table.hash) : hash,
    hashCoversAll: coversAll && table?.hashCoversAll !== false,
    cache,
    codec,
    layout,
    clock,
    creation: survey.creation,
    keyFramesS: LOSSLESS_CODEC.test(codec) ? [] : survey.keyTimes.map(clock.timeOf),
    clockDoubts: capture.doubts,
    warnings: [
      ...warnings,
      ...capture.notes,
      ...capture.doubts,
      ...compressionWarnings(codec, survey.bytesPerFrame, layout),
    ],
    seekCostS: seekCostS(survey),
    frames: checked(wholeFrames),
    tiledFrames: (tilePx) => checked((video, job, fromS) => tiledFrames(video, job, fromS, tilePx)),
  };
}
