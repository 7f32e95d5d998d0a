import { flawsInLibrary } from '../signature/check.ts';
import { lastEvent } from '../store/recordings.ts';
import type { Context } from './context.ts';
import { Memory } from './memory.ts';

const verdicts = new Memory<string[]>();

/** Hashing a long review takes a while, so a verdict stands until its trail grows or another program writes. */
export function checkReview({ database }: Context, recordingId: string): string[] {
  const lastHash = lastEvent(database, recordingId)?.hash ?? '';
  return verdicts.get(database, recordingId, lastHash, () => flawsInLibrary(database, recordingId));
}
