import * as z from 'zod';
import type { Recording } from '../../shared/contract/recording.ts';
import type { WatchedFiles } from '../files/watched-files.ts';
import type { Database } from '../store/database.ts';
import { findRecording, putRecording } from '../store/recordings.ts';

/** Ties a recording to every byte of its video. The source's own hash covers only a sample of a large one. */
const videoPinSchema = z.object({
  /** Stands for the files until `hashes` are known, and spares working those out again afterwards. */
  stamp: z.string(),
  /** Of the pictures, then of any table of frame times. */
  hashes: z.array(z.string()).nullable(),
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

export function wholeHashesOf(files: WatchedFiles[]): Promise<string[]> {
  return Promise.all(files.map((watched) => watched.wholeHash()));
}

/** False only where the pin proves that these are other files. It may take reading all of them. */
export async function fitsPin(pin: VideoPin | null, files: WatchedFiles[]): Promise<boolean> {
  if (!pin?.hashes || pin.stamp === stampOf(files)) return true;
  return (await wholeHashesOf(files)).join() === pin.hashes.join();
}

/** Works out the hashes that the pin still lacks, if these are the files that it stands for. */
export async function completePin(database: () => Database, recordingId: string, files: WatchedFiles[]): Promise<void> {
  const stamp = stampOf(files);
  if (!pinOf(database(), recordingId)) putPin(database(), recordingId, { stamp, hashes: null, unproven: [] });
  const waiting = (): VideoPin | null => {
    const pin = pinOf(database(), recordingId);
    return pin?.stamp === stamp && !pin.hashes ? pin : null;
  };
  if (!waiting()) return;
  const hashes = await wholeHashesOf(files);
  const pin = waiting();
  if (pin) putPin(database(), recordingId, { ...pin, hashes });
}

/** For a copy that leaves: the hashes still tie it to the video, while the stamp would tell when the file was made. */
export function withHashesOf(pin: VideoPin | null, recording: Recording): Pinned {
  return pin?.hashes ? { ...recording, videoPin: { ...pin, stamp: '' } } : recording;
}
