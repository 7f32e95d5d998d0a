import type { Recording } from '../../shared/contract/recording.ts';
import type { AuditEvent } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import type { Database } from './database.ts';

export function column<Value>(database: Database, sql: string, ...values: unknown[]): Value[] {
  return (
    database
      .prepare(sql)
      .pluck()
      .all(...values) as string[]
  ).map((json) => JSON.parse(json));
}

export function allRecordings(database: Database): Recording[] {
  return column(database, 'SELECT recording FROM recordings ORDER BY rowid DESC');
}

/** Newest first. A stamp changes with each event, and with each analysis that finishes. */
export function recordingStamps(database: Database): [id: string, stamp: string][] {
  const sql = `SELECT id,
      json_array((SELECT max(sequence) FROM events WHERE recording_id = recordings.id),
        (SELECT sum(complete) FROM analyses WHERE recording_id = recordings.id))
    FROM recordings ORDER BY rowid DESC`;
  return database.prepare(sql).raw().all() as [string, string][];
}

export function findRecording(database: Database, id: string): Recording | undefined {
  return column<Recording>(database, 'SELECT recording FROM recordings WHERE id = ?', id)[0];
}

export function getRecording(database: Database, id: string): Recording {
  const recording = findRecording(database, id);
  if (!recording) throw new InputError({ cause: `There is no recording ${id}.`, remedy: 'Choose one from the list.' });
  return recording;
}

export function putRecording(database: Database, recording: Recording): void {
  database
    .prepare('INSERT INTO recordings VALUES (?, ?) ON CONFLICT DO UPDATE SET recording = excluded.recording')
    .run(recording.id, JSON.stringify(recording));
}

export function deleteRecording(database: Database, id: string): void {
  database.prepare('DELETE FROM recordings WHERE id = ?').run(id);
  // The write-ahead log would otherwise keep the deleted pages.
  database.pragma('wal_checkpoint(TRUNCATE)');
}

/** One that cannot be read stands as an event that breaks the chain, so that the library still opens and says so. */
function parseEvent([sequence, json]: [number, string]): AuditEvent {
  try {
    const event: AuditEvent = JSON.parse(json);
    if (event.changes.every(({ key }) => key.length > 0) && event.summary.length > 0) return event;
  } catch {}
  const blank = { at: '', reviewer: '', changes: [], previousHash: '', hash: '' };
  return { ...blank, sequence, action: 'import', summary: 'This event cannot be read' };
}

function selectEvents(database: Database, recordingId: string, order: string): AuditEvent[] {
  const sql = `SELECT sequence, event FROM events WHERE recording_id = ? ORDER BY ${order}`;
  return (database.prepare(sql).raw().all(recordingId) as [number, string][]).map(parseEvent);
}

export function eventsOf(database: Database, recordingId: string): AuditEvent[] {
  return selectEvents(database, recordingId, 'sequence');
}

export function lastEvent(database: Database, recordingId: string): AuditEvent | undefined {
  return selectEvents(database, recordingId, 'sequence DESC LIMIT 1')[0];
}

export function insertEvent(database: Database, recordingId: string, event: AuditEvent): void {
  database.prepare('INSERT INTO events VALUES (?, ?, ?)').run(recordingId, event.sequence, JSON.stringify(event));
}
