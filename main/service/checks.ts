import { flawsInLibrary } from '../signature/check.ts';
import type { Database } from '../store/database.ts';
import { lastEvent } from '../store/recordings.ts';
import type { Context } from './context.ts';

const verdicts = new WeakMap<Database, Map<string, { state: string; flaws: string[] }>>();

/** Hashing a long review takes a while, so a verdict stands until its trail grows or another program writes. */
export function checkReview({ database }: Context, recordingId: string): string[] {
  const known = verdicts.get(database) ?? new Map();
  verdicts.set(database, known);
  const state = `${database.pragma('data_version', { simple: true })} ${lastEvent(database, recordingId)?.hash}`;
  if (known.get(recordingId)?.state !== state)
    known.set(recordingId, { state, flaws: flawsInLibrary(database, recordingId) });
  return known.get(recordingId).flaws;
}

/** For a review that is deleted: another with its id and trail may come in a bundle. */
export function forgetCheck({ database }: Context, recordingId: string): void {
  verdicts.get(database)?.delete(recordingId);
}
