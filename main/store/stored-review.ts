import type { Analysis } from '../../shared/contract/analysis.ts';
import type { Recording } from '../../shared/contract/recording.ts';
import type { AuditEvent } from '../../shared/contract/review.ts';
import {
  analysesOf,
  insertAnalysis,
  insertWindows,
  putWaveforms,
  type StoredWaveform,
  type StoredWindow,
  waveformsOf,
  windowsOf,
} from './analyses.ts';
import type { Database } from './database.ts';
import { eventsOf, getRecording, insertEvent, putRecording } from './recordings.ts';
import { insertSignedVersion, type SignedVersion, signedVersionsOf } from './signed-versions.ts';

export interface StoredAnalysis {
  analysis: Analysis;
  windows: StoredWindow[];
  waveforms: StoredWaveform[];
}

/** A whole review without its source files, as a library or a bundle holds it. */
export interface StoredReview {
  recording: Recording;
  events: AuditEvent[];
  /** Oldest first. */
  analyses: StoredAnalysis[];
  signedVersions: SignedVersion[];
}

/** Windows and waveforms are read at each use, so that a check pays only for the signed ones. */
export function storedReview(database: Database, recordingId: string): StoredReview {
  return {
    recording: getRecording(database, recordingId),
    events: eventsOf(database, recordingId),
    analyses: analysesOf(database, recordingId)
      .reverse()
      .map((analysis) => ({
        analysis,
        get windows() {
          return windowsOf(database, analysis.id);
        },
        get waveforms() {
          return waveformsOf(database, analysis.id);
        },
      })),
    signedVersions: signedVersionsOf(database, recordingId),
  };
}

export function insertReview(database: Database, { recording, events, analyses, signedVersions }: StoredReview): void {
  database.transaction(() => {
    putRecording(database, recording);
    for (const event of events) insertEvent(database, recording.id, event);
    for (const signed of signedVersions) insertSignedVersion(database, recording.id, signed);
    for (const { analysis, windows, waveforms } of analyses) {
      insertAnalysis(database, analysis);
      insertWindows(database, analysis.id, windows);
      putWaveforms(database, analysis.id, waveforms);
    }
  })();
}
