import { InputError } from '../../../shared/errors.ts';
import { type DecodeJob, peek } from '../ffmpeg/decode.ts';
import { BARE_STREAMS, fileInput } from '../ffmpeg/input.ts';
import { fraction, type Packet, type Probe, probe, type Stream } from '../ffmpeg/probe.ts';
import { CAPTURE_RATE_TAG } from './capture-rate.ts';
import type { ContainerTimes } from './clock.ts';
import { type Creation, creationOf } from './creation.ts';
import { decodeOne, frameFormatOf, isGreyInColour } from './format.ts';
import { MAX_DURATION_H, MAX_PIXELS } from './limits.ts';

/** All that opening a video file learns from it. It is cached as JSON. */
export interface Survey extends ContainerTimes {
  stream: Stream;
  isBare: boolean;
  isGrey: boolean;
  firstTick: number;
  bytesPerFrame: number;
  /** The mean time between key frames, among those listed. */
  keyIntervalS: number;
  /** Their times; none if every frame is one. */
  keyTimes: number[];
  /** The frames taken each second, where a tag says so. */
  taggedRate: number | null;
  creation: Creation | null;
}

export interface Surveyed {
  path: string;
  ffmpeg: string;
  ffprobe: string;
}

/** Raise it when a survey comes to hold more, so that cached ones are made again. */
export const SURVEY_FORMAT = 2;
const HEAD_PACKETS = 120;
const TAIL_S = 0.5;

/** Presentation times; an AVI with reordered frames has only decoding times, which lie as far apart. */
function ticksOf(packets: Packet[]): { ticks: number[]; arePresentation: boolean } {
  const arePresentation = packets.every(({ pts }) => pts !== undefined);
  const ticks = packets.map(({ pts, dts }) => (arePresentation ? pts : dts)).filter((tick) => tick !== undefined);
  return { ticks: ticks.sort((a, b) => a - b), arePresentation };
}

function refuseRestartingClock(path: string, packets: Packet[], tickS: number): void {
  const ticks = packets.map(({ dts }) => dts).filter((tick) => tick !== undefined);
  if (!ticks.some((tick, i) => (ticks[i - 1] - tick) * tickS > 1)) return;
  const cause = 'Its frame times run backwards, as when recordings are joined end to end.';
  throw new InputError({ file: path, cause, remedy: 'Open the recordings one at a time.' });
}

/** The last tick of a file that is too large to list; undefined if its end is not where its header says. */
async function lastTickOf({ path, ffprobe }: Surveyed, { stream, format }: Probe): Promise<number | undefined> {
  const endS = Number(stream.start_time ?? 0) + Number(stream.duration) || Number(format.duration);
  if (!(endS > 0)) return undefined;
  // An interval with no end makes ffprobe read uninitialised memory, and then it may list nothing.
  const interval = `${Math.max(0, endS - TAIL_S)}%+${MAX_DURATION_H * 3600}`;
  const tail = await probe(ffprobe, fileInput(path), path, interval).catch(() => null);
  return ticksOf(tail?.packets ?? []).ticks.at(-1);
}

const isUnconverted = (stream: Stream, job: DecodeJob): boolean =>
  stream.pix_fmt === job.pixelFormat && job.turn.length === 0;

/** Lists every frame's time if `whole`, and otherwise looks only at both ends. */
export async function surveyFile(file: Surveyed, whole: boolean): Promise<Survey> {
  const { path, ffmpeg, ffprobe } = file;
  const input = fileInput(path);
  const [probed, peeked] = await Promise.all([
    probe(ffprobe, input, path, whole ? undefined : `%+#${HEAD_PACKETS}`),
    peek({ ffmpeg, file: path, input }, MAX_PIXELS),
  ]);
  const { stream } = probed;
  const { layout, job } = frameFormatOf(stream, ffmpeg, path, input);
  const isBare = BARE_STREAMS.includes(probed.format.format_name);
  const isComplete = whole || probed.packets.length < HEAD_PACKETS;
  const [first, lastTick] = await Promise.all([
    isUnconverted(stream, job) && peeked?.bytes.length === job.frameBytes ? peeked : decodeOne(job),
    isComplete || isBare ? undefined : lastTickOf(file, probed),
  ]);
  if (!isComplete && lastTick === undefined) return surveyFile(file, true);

  const tickS = fraction(stream.time_base);
  const statedRate = fraction(stream.r_frame_rate) || fraction(stream.avg_frame_rate);
  // Some containers deliver the stump of a last uncompressed frame, which no decoder takes.
  const packets = probed.packets.filter(
    ({ size }, _, [{ size: full }]) => stream.codec_name !== 'rawvideo' || +size >= +full,
  );
  refuseRestartingClock(path, packets, tickS);
  const { ticks, arePresentation } = ticksOf(packets);
  const zeroTick = arePresentation ? first.tick : ticks[0];
  const listed = isBare
    ? packets.map((_, i) => i / statedRate)
    : ticks.filter((tick, i) => tick >= zeroTick && tick !== ticks[i - 1]).map((tick) => (tick - zeroTick) * tickS);
  // Where the list stops, frames are missing that come later in the file but are shown earlier.
  const times = isComplete ? listed : listed.slice(0, Math.ceil(0.75 * listed.length));
  const lastS = lastTick === undefined ? (times.at(-1) ?? 0) : (lastTick - zeroTick) * tickS;
  const keys = packets.filter(({ flags }) => flags.includes('K'));
  const keyTicks =
    keys.length < packets.length && !isBare ? keys.map(({ pts, dts }) => (arePresentation ? pts : dts)) : [];
  const taggedRate = Number(probed.format.tags?.[CAPTURE_RATE_TAG]);
  const later = [0.4, 0.8].map((share) => ({ ...job, seekS: first.tick * tickS + share * lastS }));
  return {
    stream,
    times,
    isComplete,
    lastS,
    statedRate,
    tickS,
    isBare,
    isGrey: await isGreyInColour(layout, first, isBare ? [] : later),
    firstTick: first.tick,
    bytesPerFrame: packets.reduce((sum, { size }) => sum + Number(size), 0) / packets.length,
    keyIntervalS: (listed.at(-1) ?? 0) / Math.max(1, keys.length),
    keyTimes: keyTicks.flatMap((tick) => (tick === undefined ? [] : (tick - zeroTick) * tickS)),
    taggedRate: taggedRate > 0 && Number.isFinite(taggedRate) ? taggedRate : null,
    creation: creationOf(probed.format.tags),
  };
}
