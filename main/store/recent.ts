import type { Database } from './database.ts';

const MOST_RECENT = 10;

/** Newest first. */
export function recentIds(database: Database): string[] {
  return database.prepare('SELECT recording_id FROM recent ORDER BY rowid DESC').pluck().all() as string[];
}

export function putRecent(database: Database, recordingId: string): void {
  database.transaction(() => {
    database.prepare('INSERT OR REPLACE INTO recent SELECT id FROM recordings WHERE id = ?').run(recordingId);
    database
      .prepare('DELETE FROM recent WHERE rowid NOT IN (SELECT rowid FROM recent ORDER BY rowid DESC LIMIT ?)')
      .run(MOST_RECENT);
  })();
}

export function clearRecent(database: Database): void {
  database.exec('DELETE FROM recent');
}
