import * as z from 'zod';
import { isTimeZone } from '../time/zones.ts';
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

const path = z.string().min(1).max(4096);

/** Answers to what a file leaves open. */
export const readOptionsSchema = z.object({
  fs: z.number().positive().optional(),
  frameRate: z.number().positive().optional(),
  frameTimes: path.optional(),
  encoding: z.string().max(40).optional(),
  decimal: z.enum(['.', ',']).optional(),
  timeUnit: z.enum(['s', 'ms', 'us', 'ns']).optional(),
  /** Of local times that name no zone. Left out, it is this computer's. */
  timeZone: z
    .string()
    .max(64)
    .refine(isTimeZone, 'Use a name such as Europe/Berlin, or an offset such as +02:00.')
    .optional(),
});
export type ReadOptions = z.infer<typeof readOptionsSchema>;

/** The files that make one recording. */
export const recordingSpecSchema = z.object({
  files: z.array(path).min(1).max(64),
  reference: path.optional(),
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
export interface WallClock {
  /** Of second 0. Without a date it is the time of day on the first day of 1970, in UTC. */
  startUnixS: number;
  timeZone: string;
  hasDate: boolean;
  /** No file and no option named the zone, so it is that of the computer which read the files. */
  isZoneAssumed: boolean;
}

/** What the files hold. The import preview shows it before anything is stored. */
export interface RecordingDescription {
  durationS: number;
  startUnixS: number | null;
  /** Absent where no file tells the time of day, and in de-identified data. */
  clock?: WallClock;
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
