import { lengthOf, shifted } from '../../shared/beats/spans.ts';
import type { Review } from '../../shared/contract/review.ts';
import type { Span, Trace } from '../../shared/contract/time.ts';
import { firstWhere } from '../../shared/dsp/search.ts';
import { isReading } from '../../shared/reference/nature.ts';
import type { ReferenceInput } from '../../shared/reference/read.ts';
import { type ReferenceKind, referenceAmong } from '../../shared/review/reference.ts';
import { gridOver, type OpenChannel } from './channel.ts';
import type { OpenRecording } from './open.ts';

export type ReferenceChoice = Pick<Review, 'roles' | 'referenceOffsetS'>;

const CONTEXT_S = 1;
const PIECE_S = 10;
/** A monitor may give its rate less often than once a window, so it is interpolated. */
const RATE_FS = 4;

/** Changes whenever the reference would be read differently. */
export function referenceKey({ roles, referenceOffsetS }: ReferenceChoice): string {
  const channels = Object.entries(roles).filter(([, role]) => role.startsWith('reference'));
  return JSON.stringify([referenceOffsetS, ...channels.sort().flat()]);
}

function referenceChannel(
  recording: OpenRecording,
  choice: ReferenceChoice,
): { channel: OpenChannel; kind: ReferenceKind } | null {
  const found = referenceAmong(recording.channels, choice.roles);
  return found && { ...found, channel: { ...found.channel, start: found.channel.start + choice.referenceOffsetS } };
}

/** Interpolated between two readings. Beside a value that stands for none, a reading holds half of the way. */
async function readRates({ file, indexInFile, start, fs }: OpenChannel, span: Span): Promise<Float64Array> {
  const positionAt = (timeS: number): number => (timeS - start) * fs;
  const first = Math.floor(positionAt(span.start));
  const own = await file.read(indexInFile, first, Math.ceil(positionAt(span.end)) - first + 2);
  return Float64Array.from({ length: Math.round(lengthOf(span) * RATE_FS) }, (_, i) => {
    const at = positionAt(span.start + i / RATE_FS) - first;
    const [before, after] = [own[Math.floor(at)], own[Math.floor(at) + 1]];
    if (isReading(before) && isReading(after)) return before + (at % 1) * (after - before);
    return own[Math.round(at)];
  });
}

async function readAround(
  channel: OpenChannel,
  span: Span,
  contextS: number,
): Promise<{ fs: number; firstSampleS: number; samples: Float64Array }> {
  const { fs, firstSampleS, sampleCount } = gridOver(channel, span, contextS);
  const samples = await channel.file.read(
    channel.indexInFile,
    Math.round((firstSampleS - channel.start) * fs),
    sampleCount,
  );
  return { fs, firstSampleS, samples };
}

function beatsAround(beats: Float64Array, { start, end }: Span, offsetS: number): number[] {
  const [from, to] = [start - CONTEXT_S, end + CONTEXT_S].map((timeS) =>
    firstWhere(beats.length, (i) => beats[i] + offsetS >= timeS),
  );
  return Array.from(beats.subarray(from, to), (beatS) => beatS + offsetS);
}

/** Annotated beats where there are any, else the best reference channel. */
export async function referenceInput(
  recording: OpenRecording,
  choice: ReferenceChoice,
  { start, end }: Span,
): Promise<ReferenceInput | null> {
  const { annotatedBeats, annotatedFlutter } = recording;
  const { referenceOffsetS: offsetS } = choice;
  if (annotatedBeats) {
    const flutter = annotatedFlutter.map((span) => shifted(span, offsetS));
    return { kind: 'beats', start, end, beats: beatsAround(annotatedBeats, { start, end }, offsetS), flutter };
  }
  const found = referenceChannel(recording, choice);
  if (found?.kind !== 'rate')
    return found && { kind: found.kind, start, end, ...(await readAround(found.channel, { start, end }, CONTEXT_S)) };
  return {
    kind: 'rate',
    start,
    end,
    fs: RATE_FS,
    firstSampleS: start,
    samples: await readRates(found.channel, { start, end }),
  };
}

export async function referenceTrace(
  recording: OpenRecording,
  choice: ReferenceChoice,
  span: Span,
): Promise<Trace | null> {
  const channel = referenceChannel(recording, choice)?.channel;
  if (!channel) return null;
  const { fs, firstSampleS, samples } = await readAround(channel, span, 0);
  return { name: channel.name, unit: channel.unit, fs, startS: firstSampleS, samples: Float32Array.from(samples) };
}

/** The whole reference on its own clock, cut into pieces that can each be read for a rate. */
export function referenceSpans(recording: OpenRecording, choice: ReferenceChoice): Span[] {
  const beats = recording.annotatedBeats;
  const extent = beats
    ? { start: beats[0], end: beats[beats.length - 1] }
    : referenceChannel(recording, choice)?.channel;
  if (!extent) return [];
  const count = Math.max(1, Math.round((extent.end - extent.start) / PIECE_S));
  const lengthS = (extent.end - extent.start) / count;
  return Array.from({ length: count }, (_, i) => ({
    start: extent.start + i * lengthS,
    end: extent.start + (i + 1) * lengthS,
  }));
}
