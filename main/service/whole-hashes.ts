import { InputError } from '../../shared/errors.ts';
import { getRecording } from '../store/recordings.ts';
import type { Context } from './context.ts';
import { completePin, pinOf } from './video-pin.ts';

/**
 * For each source of a recording, in order, the SHA-256 of all the bytes that these analyses read: of the file, or of
 * its companions or frames joined end to end. A video with a table of frame times has a second one, for the table.
 *
 * It waits for the background work, which takes minutes on a very large video. It throws an InputError if a file has
 * changed since it was analysed, or if that cannot be ruled out. A source that is merely out of reach gives its stored
 * hashes; those are none for a video that only an earlier version has opened.
 */
export async function wholeHashes(context: Context, recordingId: string, analysisIds: string[]): Promise<string[][]> {
  const recording = getRecording(context.database, recordingId);
  const video = await context.openRecordings.unchangedVideo(recording);
  if (video) await completePin(() => context.database, recordingId, video.files);
  const pin = pinOf(context.database, recordingId);
  return recording.sources.map(({ kind, path, hash }) => {
    if (kind !== 'video') return [hash];
    if (!pin) return [];
    if (pin.hashes && !analysisIds.some((id) => pin.unproven.includes(id))) return pin.hashes;
    throw new InputError({
      file: path,
      cause: 'It was moved or touched before all of it had been hashed, so it may not be what was analysed.',
      remedy: video ? 'Analyse it again.' : 'Put it back, or relink it and analyse it again.',
    });
  });
}
