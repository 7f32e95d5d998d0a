import type { SignalOverview } from '../../shared/contract/review.ts';
import type { Database } from './database.ts';
import { column } from './recordings.ts';

/** What the list says of a recording's findings. It holds for as long as `key` does, and can always be made again. */
export interface StoredOverview {
  recordingId: string;
  key: string;
  signals: SignalOverview[];
}

export function findOverview(database: Database, recordingId: string, key: string): SignalOverview[] | undefined {
  const sql = 'SELECT signals FROM overviews WHERE recording_id = ? AND key = ?';
  return column<SignalOverview[]>(database, sql, recordingId, key)[0];
}

/** Leaves out those whose recordings have been deleted meanwhile. */
export function putOverviews(database: Database, overviews: StoredOverview[]): void {
  const put = database.prepare('INSERT OR REPLACE INTO overviews SELECT id, ?, ? FROM recordings WHERE id = ?');
  database.transaction(() => {
    for (const { recordingId, key, signals } of overviews) put.run(key, JSON.stringify(signals), recordingId);
  })();
}
