import { open, stat } from 'node:fs/promises';
import type { Recording } from '../../shared/contract/recording.ts';
import type { AuditEvent, Signature } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { replay, reviewOf } from '../../shared/review/state.ts';
import { studyCodeOf } from '../../shared/review/study-code.ts';
import { parseBundle } from '../bundle/bundle.ts';
import { onFile } from '../files/errors.ts';
import { checkedVersion, connect } from '../store/database.ts';
import { databasePath } from '../store/location.ts';
import { allRecordings, eventsOf } from '../store/recordings.ts';
import { flawsInLibrary, flawsOf } from './check.ts';

export interface Verified {
  id: string;
  studyCode: string;
  name: string;
  /** As the trail has it. It holds only where there are no flaws. */
  signature: Signature | null;
  flaws: string[];
}

const SQLITE_MARK = 'SQLite format 3';

function verified(recording: Recording, events: AuditEvent[], flaws: string[]): Verified {
  const { details, signature } = reviewOf(replay(events));
  return { id: recording.id, studyCode: studyCodeOf(recording), name: details.name, signature, flaws };
}

function verifyDatabase(path: string): Verified[] {
  const database = connect(path, {}, true);
  try {
    if (checkedVersion(database, {}) === 0) return [];
    return allRecordings(database).map((recording) =>
      verified(recording, eventsOf(database, recording.id), flawsInLibrary(database, recording.id)),
    );
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new InputError({ file: path, cause: 'Part of it cannot be read.', remedy: 'Restore a sound backup.' });
  } finally {
    database.close();
  }
}

async function isDatabase(path: string): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(SQLITE_MARK.length)).finally(() => file.close());
  return buffer.toString() === SQLITE_MARK;
}

/** Checks every review in a library's folder, a database file or a bundle. It only reads. */
export async function verifyPath(given: string): Promise<Verified[]> {
  const path = (await onFile(given, () => stat(given))).isDirectory() ? databasePath(given) : given;
  return onFile(path, async () => {
    if (await isDatabase(path)) return verifyDatabase(path);
    const { bundle } = await parseBundle(path);
    return [verified(bundle.recording, bundle.events, flawsOf(bundle))];
  });
}
