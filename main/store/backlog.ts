import type { Problem } from '../../shared/errors.ts';
import type { Database } from './database.ts';

/** In their order, with the failure of each that has had its turn. */
export function backlogOf(database: Database): Map<string, Problem | null> {
  const rows = database.prepare('SELECT recording_id, failure FROM backlog ORDER BY rowid').raw().all();
  return new Map((rows as [string, string | null][]).map(([id, failure]) => [id, failure && JSON.parse(failure)]));
}

/** One that waits already keeps its place. */
export function joinBacklog(database: Database, recordingIds: string[]): void {
  const put = database.prepare(
    'INSERT INTO backlog SELECT id, NULL FROM recordings WHERE id = ? ON CONFLICT DO UPDATE SET failure = NULL',
  );
  database.transaction(() => {
    for (const id of recordingIds) put.run(id);
  })();
}

export function leaveBacklog(database: Database, recordingIds: string[]): void {
  const remove = database.prepare('DELETE FROM backlog WHERE recording_id = ?');
  database.transaction(() => {
    for (const id of recordingIds) remove.run(id);
  })();
}

export function putFailure(database: Database, recordingId: string, failure: Problem): void {
  database.prepare('UPDATE backlog SET failure = ? WHERE recording_id = ?').run(JSON.stringify(failure), recordingId);
}
