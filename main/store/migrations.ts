/** Entry `i` takes the schema from version `i` to `i + 1`. A released entry never changes: add one. */
export const MIGRATIONS: string[] = [
  `
  CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  CREATE TABLE recordings (id TEXT PRIMARY KEY, recording TEXT NOT NULL) STRICT;

  CREATE TABLE events (
    recording_id TEXT NOT NULL REFERENCES recordings ON DELETE CASCADE,
    sequence INTEGER NOT NULL,
    event TEXT NOT NULL,
    PRIMARY KEY (recording_id, sequence)
  ) STRICT;
  CREATE TRIGGER events_never_change BEFORE UPDATE ON events
    BEGIN SELECT RAISE(ABORT, 'audit events are append-only'); END;
  CREATE TRIGGER events_go_only_with_their_recording BEFORE DELETE ON events
    WHEN EXISTS (SELECT 1 FROM recordings WHERE id = OLD.recording_id)
    BEGIN SELECT RAISE(ABORT, 'audit events are append-only'); END;

  CREATE TABLE analyses (
    id TEXT PRIMARY KEY,
    recording_id TEXT NOT NULL REFERENCES recordings ON DELETE CASCADE,
    analysis TEXT NOT NULL,
    complete INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX analyses_by_recording ON analyses (recording_id);

  CREATE TABLE windows (
    analysis_id TEXT NOT NULL REFERENCES analyses ON DELETE CASCADE,
    position INTEGER NOT NULL,
    estimate TEXT NOT NULL,
    evidence TEXT NOT NULL,
    carry TEXT NOT NULL,
    reference TEXT NOT NULL,
    reference_key TEXT NOT NULL,
    PRIMARY KEY (analysis_id, position)
  ) STRICT;

  CREATE TABLE waveforms (
    analysis_id TEXT NOT NULL REFERENCES analyses ON DELETE CASCADE,
    position INTEGER NOT NULL,
    component TEXT NOT NULL,
    header TEXT NOT NULL,
    samples BLOB NOT NULL,
    PRIMARY KEY (analysis_id, position, component)
  ) STRICT;
  `,
  `
  CREATE TABLE signed_versions (
    recording_id TEXT NOT NULL REFERENCES recordings ON DELETE CASCADE,
    version INTEGER NOT NULL,
    content TEXT NOT NULL,
    PRIMARY KEY (recording_id, version)
  ) STRICT;
  `,
  `
  CREATE TABLE backlog (
    recording_id TEXT PRIMARY KEY REFERENCES recordings ON DELETE CASCADE,
    failure TEXT
  ) STRICT;

  CREATE TABLE recent (recording_id TEXT PRIMARY KEY REFERENCES recordings ON DELETE CASCADE) STRICT;

  CREATE TABLE overviews (
    recording_id TEXT PRIMARY KEY REFERENCES recordings ON DELETE CASCADE,
    key TEXT NOT NULL,
    signals TEXT NOT NULL
  ) STRICT;
  `,
];
