import * as z from 'zod';
import type { Recording } from '../../shared/contract/recording.ts';
import type { WatchedFiles } from '../files/watched-files.ts';
import type { Database } from '../store/database.ts';
import { findRecording, putRecording } from '../store/recordings.ts';
import type { Video } from '../video/video.ts';

/** Ties a recording to every byte of its video. The source's own hash covers only a sample of a large one. */
const videoPinSchema = z.object({
  /** Stands for the files until `hashes` are known, and spares working those out again afterwards. */
  stamp: z.string(),
  /** For each chapter, of the pictures and then of any table of frame times. */
  hashes: z.array(z.string()).nullable(),
  /** How many of them belong to each chapter, where there are several. */
  counts: z.array(z.number()).optional(),
  /** Analyses of files that were touched before their hashes were known. */
  unproven: z.array(z.string()),
});
export type VideoPin = z.infer<typeof videoPinSchema>;

type Pinned = Recording & { videoPin?: unknown };

/** Null until the video is first opened by a version that pins it. */
export function pinOf(database: Database, recordingId: string): VideoPin | null {
  const recording: Pinned | undefined = findRecording(database, recordingId);
  return videoPinSchema.safeParse(recording?.videoPin).data ?? null;
}

export function putPin(database: Database, recordingId: string, videoPin: VideoPin): void {
  const recording = findRecording(database, recordingId);
  const pinned: Pinned | undefined = recording && { ...recording, videoPin };
  if (pinned) putRecording(database, pinned);
}

export function stampOf(files: WatchedFiles[]): string {
  return files.map(({ stamps }) => stamps.key).join();
}

/** One after the other, since chapters lie on the same disk. */
async function wholeHashesOf(files: WatchedFiles[]): Promise<string[]> {
  const hashes: string[] = [];
  for (const watched of files) hashes.push(await watched.wholeHash());
  return hashes;
}

/** Those of the recording's video source with this number, counted among its video sources. */
export function hashesOfChapter({ hashes, counts }: VideoPin, chapter: number): string[] | null {
  if (!hashes || !counts) return hashes;
  const first = counts.slice(0, chapter).reduce((sum, count) => sum + count, 0);
  return hashes.slice(first, first + counts[chapter]);
}

/** False only where the pin proves that these, a video's or a chapter's, are other files. It may take reading them. */
export async function fitsPin(pin: VideoPin | null, files: WatchedFiles[]): Promise<boolean> {
  if (!pin?.hashes) return true;
  const { stamp, hashes } = pin;
  const touched = files.filter(({ stamps }) => !stamp.split(',').includes(stamps.key));
  return (await wholeHashesOf(touched)).every((hash) => hashes.includes(hash));
}

/** Works out the hashes that the pin still lacks, if these are the files that it stands for. */
export async function completePin(
  database: () => Database,
  recordingId: string,
  { files, chapters }: Video,
): Promise<void> {
  const stamp = stampOf(files);
  const counts = chapters.length > 1 ? chapters.map(({ source }) => source.files.length) : undefined;
  if (!pinOf(database(), recordingId)) putPin(database(), recordingId, { stamp, hashes: null, unproven: [] });
  const waiting = (): VideoPin | null => {
    const pin = pinOf(database(), recordingId);
    return pin?.stamp === stamp && !pin.hashes ? pin : null;
  };
  if (!waiting()) return;
  const hashes = await wholeHashesOf(files);
  const pin = waiting();
  if (pin) putPin(database(), recordingId, { ...pin, hashes, counts });
}

/** For a copy that leaves: the hashes still tie it to the video, while the stamp would tell when the file was made. */
export function withHashesOf(pin: VideoPin | null, recording: Recording): Pinned {
  return pin?.hashes ? { ...recording, videoPin: { ...pin, stamp: '' } } : recording;
}
