import type { RecordingDescription, RecordingSpec } from '../../shared/contract/recording.ts';
import type { Span } from '../../shared/contract/time.ts';
import type { WatchedFiles } from '../files/watched-files.ts';
import type { Video } from '../video/video.ts';
import type { OpenChannel } from './channel.ts';
import { videoOf } from './chapters.ts';
import { alignSources } from './clock/align.ts';
import { earlierStreams } from './clock/earlier.ts';
import { givenRateWarnings } from './given-rate.ts';
import { patientWarnings } from './patients.ts';
import { allChannels, channelsIn, placedFiles, type Settled } from './placed.ts';
import { type DecodingOptions, type OpenSource, openSource, sourcePaths } from './source.ts';

/** The files of one recording, on one clock. */
export interface OpenRecording {
  spec: RecordingSpec;
  description: RecordingDescription;
  /** Every file that is read, companions included. */
  paths: string[];
  /** The watch on them. */
  files: WatchedFiles[];
  video: Video | null;
  channels: OpenChannel[];
  annotatedBeats: Float64Array | null;
  annotatedFlutter: Span[];
  /** As they were opened, each on its own clock. */
  sources: OpenSource[];
  /** As far as they are known now: those of a video may come to light only by decoding it. */
  gaps(): Span[];
  /** Throws unless every file is still as it was when it was opened, those that are held in memory too. */
  confirm(): Promise<void>;
  close(): Promise<void>;
}

export function extentOf(spans: Span[]): Span | null {
  if (spans.length === 0) return null;
  return { start: Math.min(...spans.map((span) => span.start)), end: Math.max(...spans.map((span) => span.end)) };
}

/** Among several files, each warning says which it is of. */
function readersWarnings(sources: OpenSource[]): string[] {
  const ofFile = (index: number): string => (sources.length > 1 ? ` (File ${index + 1})` : '');
  return sources.flatMap(({ signals }, index) => signals?.warnings.map((warning) => warning + ofFile(index)) ?? []);
}

async function assemble(
  spec: RecordingSpec,
  sources: OpenSource[],
  close: () => Promise<void>,
  settled?: Settled,
): Promise<OpenRecording> {
  const video = videoOf(sources);
  const { alignment, clock, warnings } = settled
    ? { ...settled, warnings: [] }
    : alignSources(sources, video, spec.options);
  const files = placedFiles(sources, alignment?.streams ?? earlierStreams(sources));
  const channels = await allChannels(spec, files, settled);
  const recorded = files.filter((file) => !file.isReference);
  const references = files.filter((file) => file.isReference);
  // A reference that was named stands before annotations that merely lie beside a record.
  const annotated = files.find(({ file, isReference }) => file.beats?.length && (isReference || !spec.reference));
  const hasBeats = settled
    ? settled.annotatedBeats > 0
    : !(spec.options.referenceChannel && annotated?.file.channels.length);
  const annotatedBeats = (hasBeats && annotated?.file.beats) || null;
  const referenceSpans: Span[] = channels.filter((channel) => channel.guessedRole.startsWith('reference'));
  // The user may yet give one of these a role.
  if (referenceSpans.length === 0) referenceSpans.push(...channelsIn(channels, references));
  if (annotatedBeats) referenceSpans.push({ start: annotatedBeats[0], end: annotatedBeats[annotatedBeats.length - 1] });
  const gaps = (): Span[] => [...(video?.gaps() ?? []), ...recorded.flatMap(({ file }) => file.gaps)];

  const description: RecordingDescription = {
    durationS: Math.max(video?.info.durationS ?? 0, extentOf(channelsIn(channels, recorded))?.end ?? 0),
    startUnixS: clock?.hasDate && !clock.isDoubtful ? clock.startUnixS : null,
    clock,
    alignment,
    sources: sources.map(({ source }) => source),
    video: video?.info ?? null,
    channels: channels.map(({ id, name, unit, fs, samples, guessedRole }) => ({
      id,
      name,
      unit,
      fs,
      samples,
      guessedRole,
    })),
    annotatedBeats: annotatedBeats?.length ?? 0,
    referenceSpan: extentOf(referenceSpans),
    gaps: gaps(),
    warnings: [
      ...(video?.info.warnings ?? []),
      ...readersWarnings(sources),
      ...patientWarnings(sources),
      ...givenRateWarnings(sources, spec.options.fs),
      ...warnings,
    ],
  };
  const watched = sources.flatMap((source) => source.files);
  return {
    spec,
    description,
    paths: watched.flatMap(({ stamps }) => stamps.paths),
    files: watched,
    video,
    channels,
    annotatedBeats,
    annotatedFlutter: annotated?.file.flutter ?? [],
    sources,
    gaps,
    confirm: async () => void (await Promise.all(watched.map((one) => one.confirm()))),
    close,
  };
}

export async function openRecording(
  spec: RecordingSpec,
  decoding: DecodingOptions,
  settled?: Settled,
): Promise<OpenRecording> {
  const sources: OpenSource[] = [];
  const close = async (): Promise<void> => void (await Promise.all(sources.map((source) => source.close())));
  try {
    for (const { path, isReference } of sourcePaths(spec)) {
      sources.push(await openSource(path, isReference, spec.options, decoding));
    }
    return await assemble(spec, sources, close, settled);
  } catch (error) {
    await close();
    throw error;
  }
}
