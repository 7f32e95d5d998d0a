import * as z from 'zod';
import { isTimeZone } from '../time/zones.ts';
import { ALIGN_RULES } from './align-rules.ts';
import type { Span } from './time.ts';

/** `camera` is one colour of an extracted camera trace; `reference-rate` is a monitor's number in bpm. */
export const CHANNEL_ROLES = [
  'cecg',
  'tecg',
  'ecg',
  'camera',
  'reference-ecg',
  'reference-ppg',
  'reference-rate',
  'ignored',
] as const;
export const channelRoleSchema = z.enum(CHANNEL_ROLES);
export type ChannelRole = z.infer<typeof channelRoleSchema>;

const MAX_FILES = 256;
const path = z.string().min(1).max(4096);

const timeZoneSchema = z
  .string()
  .max(64)
  .refine(isTimeZone, 'Use a name such as Europe/Berlin, or an offset such as +02:00.');

/** Answers to what a file leaves open. */
export const readOptionsSchema = z.object({
  fs: z.number().positive().optional(),
  frameRate: z.number().positive().optional(),
  frameTimes: path.optional(),
  encoding: z.string().max(40).optional(),
  decimal: z.enum(['.', ',']).optional(),
  timeUnit: z.enum(['s', 'ms', 'us', 'ns']).optional(),
  /** Of local times that name no zone. Left out, it is this computer's. */
  timeZone: timeZoneSchema.optional(),
  /** Left out, it is `stated`. `together` and `follow` overrule the start times that the files state. */
  align: z.enum(ALIGN_RULES).optional(),
  /** The name of the channel that is the reference, or its number from 1. */
  referenceChannel: z.string().min(1).max(200).optional(),
});
export type ReadOptions = z.infer<typeof readOptionsSchema>;

/** The files that make one recording. */
export const recordingSpecSchema = z.object({
  files: z.array(path).min(1).max(MAX_FILES),
  reference: path.optional(),
  /** The other files of a reference that is in parts. */
  referenceParts: z.array(path).max(MAX_FILES).optional(),
  options: readOptionsSchema.default({}),
});
export type RecordingSpec = z.infer<typeof recordingSpecSchema>;

export interface ChannelInfo {
  name: string;
  unit: string;
  fs: number;
  samples: number;
}

export interface Channel extends ChannelInfo {
  /** `<index of the source>:<index in that file>`: names may repeat. */
  id: string;
  guessedRole: ChannelRole;
}

export interface VideoInfo {
  /** Of the upright frame, after any rotation flag. */
  width: number;
  height: number;
  frameRate: number;
  durationS: number;
  bitDepth: number;
  /** `R`, `G`, `B`, or a single `Y` for grey and infrared. */
  colours: string[];
  codec: string;
  /** Unix time of the first frame, where a table of frame times gives it. */
  startUnixS: number | null;
  /** Of a video in chapters: where each begins, in the order of the sources. */
  chapterStartsS?: number[];
  warnings: string[];
}

export interface Source {
  path: string;
  kind: 'video' | 'signals' | 'reference';
  format: string;
  bytes: number;
  /** Content hash over the file and its companions. */
  hash: string;
}

/** What a clock on the wall read during the recording. */
export const wallClockSchema = z.object({
  /** Of second 0, up to the year 9999. Without a date it is the time of day on the first day of 1970, in UTC. */
  startUnixS: z.number().min(-6e10).max(2.5e11),
  timeZone: timeZoneSchema,
  hasDate: z.boolean(),
  /** No file and no option named the zone. */
  isZoneAssumed: z.boolean(),
  /** It rests on a video's own stamp alone, which may as well tell when the file was finished or copied. */
  isDoubtful: z.boolean().optional(),
});
export type WallClock = z.infer<typeof wallClockSchema>;

/** How the signal files were put on the recording's clock. It is stored, so that they lie the same on any computer. */
export const alignmentSchema = z.object({
  /** Each is one file, or consecutive ones in time order. `shiftS` is where a file's own second 0 lies. */
  streams: z.array(z.array(z.object({ source: z.number().int().min(0), shiftS: z.number() })).min(1)),
  /** The same in plain words, without names or dates. What had to be guessed is among the recording's warnings. */
  notes: z.array(z.string()),
});
export type Alignment = z.infer<typeof alignmentSchema>;

/** What the files hold. The import preview shows it before anything is stored. */
export interface RecordingDescription {
  durationS: number;
  startUnixS: number | null;
  /** Absent where no file tells the time of day, and in de-identified data. */
  clock?: WallClock;
  /** Absent where an earlier version stored the recording. */
  alignment?: Alignment;
  sources: Source[];
  video: VideoInfo | null;
  channels: Channel[];
  /** Annotated beats that came with the files, used as the reference. */
  annotatedBeats: number;
  /** The reference's extent, before the reviewer's offset is added to its times. */
  referenceSpan: Span | null;
  gaps: Span[];
  warnings: string[];
}

export const studyCodeSchema = z.string().regex(/^PS(-[0-9A-F]{4}){3}$/);

export interface Recording extends RecordingDescription {
  id: string;
  spec: RecordingSpec;
  synthetic: boolean;
  importedAt: string;
  /** Left out, it follows from the id. Read it with `studyCodeOf`. */
  studyCode?: string;
}

export type SourceStatus = 'present' | 'missing' | 'changed';

/** One video frame for display: 8-bit RGBA, upright, possibly scaled down. */
export interface Picture {
  timeS: number;
  /** Times of the neighbouring frames, for stepping; null at either end. */
  previousS: number | null;
  nextS: number | null;
  width: number;
  height: number;
  rgba: Uint8Array;
}
