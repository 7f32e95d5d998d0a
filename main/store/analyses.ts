import type { Analysis, Estimate } from '../../shared/contract/analysis.ts';
import { InputError } from '../../shared/errors.ts';
import type { EstimatedWindow } from '../../shared/review/windows.ts';
import type { WindowMemo } from '../../shared/window.ts';
import type { Database } from './database.ts';
import { column } from './recordings.ts';
import type { PackedWaveform } from './waveform.ts';

export interface StoredWindow extends EstimatedWindow, WindowMemo {
  /** Stands for the roles and offset with which the reference was read. */
  referenceKey: string;
}

/** The `component` under which a window's automatic choice is stored. */
export const AUTOMATIC = '';

export interface StoredWaveform extends PackedWaveform {
  index: number;
  component: string;
}

const SELECT_ANALYSIS = `SELECT json_set(analysis, '$.complete', json(iif(complete, 'true', 'false'))) FROM analyses`;

export function analysesOf(database: Database, recordingId: string): Analysis[] {
  return column(database, `${SELECT_ANALYSIS} WHERE recording_id = ? ORDER BY rowid DESC`, recordingId);
}

export function findAnalysis(database: Database, id: string): Analysis | undefined {
  return column<Analysis>(database, `${SELECT_ANALYSIS} WHERE id = ?`, id)[0];
}

export function getAnalysis(database: Database, id: string): Analysis {
  const analysis = findAnalysis(database, id);
  if (!analysis) throw new InputError({ cause: `There is no analysis ${id}.`, remedy: 'Choose one from the list.' });
  return analysis;
}

export function insertAnalysis(database: Database, { complete, ...analysis }: Analysis): void {
  database
    .prepare('INSERT INTO analyses VALUES (?, ?, ?, ?)')
    .run(analysis.id, analysis.recordingId, JSON.stringify(analysis), Number(complete));
}

/** With its windows and waveforms. */
export function deleteAnalysis(database: Database, id: string): void {
  database.prepare('DELETE FROM analyses WHERE id = ?').run(id);
}

/** Stores the estimates as the pass over the whole series left them. Nothing changes them afterwards. */
export function completeAnalysis(database: Database, id: string, estimates: Estimate[]): void {
  const update = database.prepare(
    `UPDATE windows SET estimate = ?, evidence = 'null' WHERE analysis_id = ? AND position = ?`,
  );
  database.transaction(() => {
    for (const [index, estimate] of estimates.entries()) update.run(JSON.stringify(estimate), id, index);
    database.prepare('UPDATE analyses SET complete = 1 WHERE id = ?').run(id);
  })();
}

type WindowRow = [number, string, string, string, string, string];

function selectWindows(database: Database, where: string, ...values: unknown[]): StoredWindow[] {
  const sql = `SELECT position, estimate, evidence, carry, reference, reference_key FROM windows WHERE ${where} ORDER BY position`;
  return (
    database
      .prepare(sql)
      .raw()
      .all(...values) as WindowRow[]
  ).map(([index, estimate, evidence, carry, reference, referenceKey]) => ({
    index,
    estimate: JSON.parse(estimate),
    evidence: JSON.parse(evidence),
    carry: JSON.parse(carry),
    reference: JSON.parse(reference),
    referenceKey,
  }));
}

export function windowsOf(database: Database, analysisId: string): StoredWindow[] {
  return selectWindows(database, 'analysis_id = ?', analysisId);
}

export function findWindow(database: Database, analysisId: string, index: number): StoredWindow | undefined {
  return selectWindows(database, 'analysis_id = ? AND position = ?', analysisId, index)[0];
}

export function insertWindows(database: Database, analysisId: string, windows: StoredWindow[]): void {
  const insert = database.prepare('INSERT INTO windows VALUES (?, ?, ?, ?, ?, ?, ?)');
  for (const { index, estimate, evidence, carry, reference, referenceKey } of windows) {
    const texts = [estimate, evidence, carry, reference].map((value) => JSON.stringify(value ?? null));
    insert.run(analysisId, index, ...texts, referenceKey);
  }
}

/** Of an unfinished analysis that has to start over. What a reviewer chose there stays with their decision. */
export function deleteWindows(database: Database, analysisId: string): void {
  database.prepare('DELETE FROM windows WHERE analysis_id = ?').run(analysisId);
  database.prepare('DELETE FROM waveforms WHERE analysis_id = ? AND component = ?').run(analysisId, AUTOMATIC);
}

export function updateReferences(database: Database, analysisId: string, windows: StoredWindow[]): void {
  const update = database.prepare(
    'UPDATE windows SET reference = ?, reference_key = ? WHERE analysis_id = ? AND position = ?',
  );
  database.transaction(() => {
    for (const window of windows)
      update.run(JSON.stringify(window.reference), window.referenceKey, analysisId, window.index);
  })();
}

export function putWaveforms(database: Database, analysisId: string, waveforms: StoredWaveform[]): void {
  const put = database.prepare('INSERT OR REPLACE INTO waveforms VALUES (?, ?, ?, ?, ?)');
  for (const { index, component, header, samples } of waveforms) {
    put.run(
      analysisId,
      index,
      component,
      JSON.stringify(header),
      Buffer.from(samples.buffer, samples.byteOffset, samples.byteLength),
    );
  }
}

function selectWaveforms(database: Database, where: string, ...values: unknown[]): StoredWaveform[] {
  const sql = `SELECT position, component, header, samples FROM waveforms WHERE ${where}`;
  return (
    database
      .prepare(sql)
      .raw()
      .all(...values) as [number, string, string, Uint8Array][]
  ).map(([index, component, header, samples]) => ({ index, component, header: JSON.parse(header), samples }));
}

export function waveformsOf(database: Database, analysisId: string): StoredWaveform[] {
  return selectWaveforms(database, 'analysis_id = ?', analysisId);
}

/** The automatic one first, then every one that a reviewer has chosen there. */
export function waveformsAt(database: Database, analysisId: string, index: number): StoredWaveform[] {
  return selectWaveforms(database, 'analysis_id = ? AND position = ? ORDER BY component', analysisId, index);
}

export function findWaveform(
  database: Database,
  analysisId: string,
  index: number,
  component: string,
): StoredWaveform | undefined {
  return selectWaveforms(
    database,
    'analysis_id = ? AND position = ? AND component = ?',
    analysisId,
    index,
    component,
  )[0];
}
