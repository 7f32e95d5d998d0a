import { InputError } from '../../shared/errors.ts';
import { getRecording } from '../store/recordings.ts';
import type { Context } from './context.ts';
import { completePin, hashesOfChapter, pinOf } from './video-pin.ts';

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
  if (video) await completePin(() => context.database, recordingId, video);
  const pin = pinOf(context.database, recordingId);
  const videos = recording.sources.filter(({ kind }) => kind === 'video');
  return recording.sources.map((source) => {
    const { kind, path, hash } = source;
    if (kind !== 'video') return [hash];
    if (!pin) return [];
    const hashes = hashesOfChapter(pin, videos.indexOf(source));
    if (hashes && !analysisIds.some((id) => pin.unproven.includes(id))) return hashes;
    throw new InputError({
      file: path,
      cause: 'It was moved or touched before all of it had been hashed, so it may not be what was analysed.',
      remedy: video ? 'Analyse it again.' : 'Put it back, or relink it and analyse it again.',
    });
  });
}
