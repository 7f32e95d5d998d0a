import { InputError } from '../../../shared/errors.ts';
import { findProgram } from '../../files/programs.ts';
import { readThrough } from '../../files/read-through.ts';
import { watchAndCache } from '../cache/watched-cache.ts';
import { type DecodeJob, decode } from '../ffmpeg/decode.ts';
import { imagesInput } from '../ffmpeg/input.ts';
import { probe } from '../ffmpeg/probe.ts';
import { asGrey } from '../frames/layout.ts';
import { planesOf } from '../frames/planes.ts';
import type { VideoOptions } from '../video.ts';
import { indexAtOrBefore, listedClock } from './clock.ts';
import { compressionWarnings } from './compression.ts';
import { decodeOne, frameFormatOf, isGreyInColour } from './format.ts';
import type { Frame, FrameSource } from './frame-source.ts';
import { hashCoversImages, hashImages, withTable } from './hash.ts';
import { type Image, isJpeg, listImages } from './image-list.ts';
import { refuseMixedSizes } from './jpeg-size.ts';
import { askForRate } from './limits.ts';
import { type TimeTable, timeTableFor } from './time-table.ts';
import { type FrameWatch, watchedFrames } from './watched-frames.ts';

/** ffmpeg gives still images a time base of 1/25 s, and our list gives each one second. */
const TICKS_PER_IMAGE = 25;
const IMAGES_PER_RUN = 3000;
/** Milli-, micro- and nanoseconds. */
const NAME_TICKS_PER_S = [1e3, 1e6, 1e9];
const isUnixS = (seconds: number): boolean => seconds > 1e9 && seconds < 4e9;

type Times = Pick<TimeTable, 'times' | 'start' | 'startUnixS' | 'key'>;

/** From the numbers in the names: Unix times, or a count in which a missing number is a dropped frame. */
function timesFromNames(folder: string, images: Image[], frameRate?: number): Times {
  const offsets = images.map(({ number }) => Number(number - images[0].number));
  const steps = offsets.slice(1).map((offset, i) => offset - offsets[i]);
  const rises = steps.every((step) => step > 0);
  const isCount = rises && steps.filter((step) => step === 1).length > steps.length / 2;
  if (frameRate) {
    const times = offsets.map((offset, i) => (isCount ? offset : i) / frameRate);
    return { times, start: null, startUnixS: null, key: String(frameRate) };
  }
  const ticksPerS = NAME_TICKS_PER_S.find((ticks) => isUnixS(Number(images[0].number) / ticks));
  if (!ticksPerS || !rises || isCount)
    throw askForRate(folder, 'A folder of frames does not say how fast they were recorded.');
  const startUnixS = Number(images[0].number) / ticksPerS;
  return {
    times: offsets.map((offset) => offset / ticksPerS),
    start: { kind: 'unix', seconds: startUnixS },
    startUnixS,
    key: 'names',
  };
}

export async function openFolder(path: string, options: VideoOptions): Promise<FrameSource> {
  const { images, stamps } = await listImages(path);
  const isLossy = isJpeg(images[0].path);
  if (isLossy) await refuseMixedSizes(images);
  const countFrames = async (): Promise<number> => images.length;
  const { table, warnings } = await timeTableFor({ path, isFolder: true, countFrames }, options);
  const listed = table ?? timesFromNames(path, images, options.frameRate);
  const indices = images.map((_, index) => index);
  const clock = listedClock(indices, listed, options.frameRate ?? Number.NaN);
  const readable = indices.filter((index) => images[index].bytes > 0);
  const readableTimes = readable.map(clock.timeOf);
  if (readable.length === 0)
    throw new InputError({ file: path, cause: 'Its frames are empty.', remedy: 'Copy them again.' });

  const ffmpeg = await findProgram('ffmpeg', options.ffmpegPath);
  const inputOf = (chosen: number[]): DecodeJob['input'] => imagesInput(chosen.map((index) => images[index].path));
  const firstImage = inputOf([readable[0]]);
  const { stream } = await probe(await findProgram('ffprobe', options.ffmpegPath), firstImage, path);
  const format = frameFormatOf(stream, ffmpeg, path, firstImage);
  const middle = { ...format.job, input: inputOf([readable[readable.length >> 1]]) };
  const isGrey = await isGreyInColour(format.layout, await decodeOne(format.job), [middle]);
  const layout = isGrey ? asGrey(format.layout) : format.layout;
  const hash = await hashImages(images);
  const coversAll = hashCoversImages(images);
  const { files, cache } = await watchAndCache(stamps, { hash, coversAll }, options.cache);

  const pathsBetween = (fromS: number, toS: number): string[] =>
    readable
      .slice(indexAtOrBefore(readableTimes, fromS) + 1, indexAtOrBefore(readableTimes, toS) + 1)
      .map((index) => images[index].path);
  const checkReadable = async (paths: string[]): Promise<void> => {
    for (const image of paths) await readThrough(image, 0, stamps.bytesOf(image));
  };

  async function* decoded(fromS: number, signal?: AbortSignal, threads?: number): AsyncGenerator<Frame> {
    let next = indexAtOrBefore(readableTimes, fromS - 1e-9) + 1;
    let due = next;
    // A single image that the system cannot read is no dropped frame.
    const skipTo = (position: number): Promise<void> =>
      checkReadable(readable.slice(due, position).map((index) => images[index].path));
    while (next < readable.length) {
      const first = next;
      const input = inputOf(readable.slice(first, first + IMAGES_PER_RUN));
      // ffmpeg stops at an image that it cannot open. The next run starts there, and then one further.
      next++;
      for await (const { tick, bytes } of decode({ ...format.job, input, signal, threads, mayRefuse: true })) {
        const position = first + Math.round(tick / TICKS_PER_IMAGE);
        next = position + 1;
        if (!bytes) continue;
        await skipTo(position);
        due = next;
        yield { timeS: readableTimes[position], planes: planesOf(bytes, layout) };
      }
      // Without this, a folder that has gone would cost a run for each of its images.
      await skipTo(next);
      due = next;
    }
  }
  const watch: FrameWatch = {
    path,
    files,
    clock,
    pathsBetween,
    checkReadable: (fromS, toS) => checkReadable(pathsBetween(fromS, toS)),
  };
  const frames = watchedFrames(watch, decoded);

  return {
    files: table ? [files, table.files] : [files],
    hash: table ? withTable(hash, table.hash) : hash,
    hashCoversAll: coversAll && table?.hashCoversAll !== false,
    cache,
    codec: `${isLossy ? 'jpeg' : stream.codec_name} frames`,
    layout,
    clock,
    warnings: [...warnings, ...(isLossy ? compressionWarnings('jpeg', stamps.bytes / readable.length, layout) : [])],
    seekCostS: 0,
    frames,
    tiledFrames: () => frames,
  };
}
