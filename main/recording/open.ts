import type { RecordingDescription, RecordingSpec } from '../../shared/contract/recording.ts';
import type { Span } from '../../shared/contract/time.ts';
import { DAY_S } from '../../shared/time/zones.ts';
import type { WatchedFiles } from '../files/watched-files.ts';
import { guessRoles } from '../formats/roles.ts';
import type { SignalFile } from '../formats/signal-file.ts';
import type { Video } from '../video/video.ts';
import type { OpenChannel } from './channel.ts';
import { videoOf } from './chapters.ts';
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
  /** As far as they are known now: those of a video may come to light only by decoding it. */
  gaps(): Span[];
  /** Throws unless every file is still as it was when it was opened, those that are held in memory too. */
  confirm(): Promise<void>;
  close(): Promise<void>;
}

interface PlacedFile {
  file: SignalFile;
  isReference: boolean;
  shiftS: number;
  channels: OpenChannel[];
}

type Clock = Pick<SignalFile, 'startUnixS' | 'startClockS'>;

/** Files with the same kind of clock are aligned by it. Null for others. */
function shiftOf(file: Clock, recording: Clock): number | null {
  if (file.startUnixS !== null && recording.startUnixS !== null) return file.startUnixS - recording.startUnixS;
  if (file.startClockS === undefined || recording.startClockS === undefined) return null;
  // Midnight may lie between the two starts.
  const shiftS = file.startClockS - recording.startClockS;
  return Math.abs(shiftS) < DAY_S ? shiftS - DAY_S * Math.round(shiftS / DAY_S) : shiftS;
}

function place(file: SignalFile, sourceIndex: number, isReference: boolean, clock: Clock): PlacedFile {
  const shiftS = shiftOf(file, clock) ?? 0;
  const start = file.startS + shiftS;
  const roles = guessRoles(file.channels, isReference);
  const channels = file.channels.map((info, indexInFile) => ({
    ...info,
    id: `${sourceIndex}:${indexInFile}`,
    guessedRole: roles[indexInFile],
    start,
    end: start + info.samples / info.fs,
    file,
    indexInFile,
  }));
  return { file, isReference, shiftS, channels };
}

export function extentOf(spans: Span[]): Span | null {
  if (spans.length === 0) return null;
  return { start: Math.min(...spans.map((span) => span.start)), end: Math.max(...spans.map((span) => span.end)) };
}

function clockWarnings(sources: OpenSource[], clock: Clock): string[] {
  return sources
    .filter(
      ({ signals }) =>
        signals && (signals.startUnixS ?? signals.startClockS) !== undefined && shiftOf(signals, clock) === null,
    )
    .map(
      ({ source }) =>
        `A ${source.kind} file has clock times but the recording has none like them, so a common start is assumed.`,
    );
}

function assemble(spec: RecordingSpec, sources: OpenSource[], close: () => Promise<void>): OpenRecording {
  const video = videoOf(sources);
  const startUnixS = video ? video.info.startUnixS : (sources[0].signals?.startUnixS ?? null);
  const clock = { startUnixS, startClockS: video ? undefined : sources[0].signals?.startClockS };
  const files = sources.flatMap(({ signals, source }, index) =>
    signals ? [place(signals, index, source.kind === 'reference', clock)] : [],
  );
  const channels = files.flatMap((file) => file.channels);
  const recorded = files.filter((file) => !file.isReference);
  // A reference that was named stands before annotations that merely lie beside a record.
  const annotated = files.find(({ file, isReference }) => file.beats?.length && (isReference || !spec.reference));
  const annotatedBeats = annotated?.file.beats?.map((beatS) => beatS + annotated.shiftS) ?? null;
  const referenceSpans: Span[] = channels.filter((channel) => channel.guessedRole.startsWith('reference'));
  if (annotatedBeats) referenceSpans.push({ start: annotatedBeats[0], end: annotatedBeats[annotatedBeats.length - 1] });
  const gaps = (): Span[] => [
    ...(video?.gaps() ?? []),
    ...recorded.flatMap(({ file, shiftS }) =>
      file.gaps.map(({ start, end }) => ({ start: start + shiftS, end: end + shiftS })),
    ),
  ];

  const description: RecordingDescription = {
    durationS: Math.max(video?.info.durationS ?? 0, extentOf(recorded.flatMap((file) => file.channels))?.end ?? 0),
    startUnixS,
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
      ...files.flatMap(({ file }) => file.warnings),
      ...clockWarnings(sources, clock),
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
    gaps,
    confirm: async () => void (await Promise.all(watched.map((one) => one.confirm()))),
    close,
  };
}

export async function openRecording(spec: RecordingSpec, decoding: DecodingOptions): Promise<OpenRecording> {
  const sources: OpenSource[] = [];
  const close = async (): Promise<void> => void (await Promise.all(sources.map((source) => source.close())));
  try {
    for (const { path, isReference } of sourcePaths(spec)) {
      sources.push(await openSource(path, isReference, spec.options, decoding));
    }
    return assemble(spec, sources, close);
  } catch (error) {
    await close();
    throw error;
  }
}
