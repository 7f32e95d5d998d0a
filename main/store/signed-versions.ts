import type { Database } from './database.ts';

/** `content` is the canonical text whose hash the signature holds. */
export interface SignedVersion {
  version: number;
  content: string;
}

export function signedVersionsOf(database: Database, recordingId: string): SignedVersion[] {
  // A backup of format 1 is checked as it lies, without the table.
  if (!database.prepare("SELECT 1 FROM sqlite_schema WHERE name = 'signed_versions'").get()) return [];
  const sql = 'SELECT version, content FROM signed_versions WHERE recording_id = ? ORDER BY version';
  return database.prepare(sql).all(recordingId) as SignedVersion[];
}

export function findSignedContent(database: Database, recordingId: string, version: number): string | undefined {
  const sql = 'SELECT content FROM signed_versions WHERE recording_id = ? AND version = ?';
  return database.prepare(sql).pluck().get(recordingId, version) as string | undefined;
}

export function insertSignedVersion(
  database: Database,
  recordingId: string,
  { version, content }: SignedVersion,
): void {
  database.prepare('INSERT INTO signed_versions VALUES (?, ?, ?)').run(recordingId, version, content);
}
