import { create } from 'zustand';
import type { RecordingSpec } from '../../shared/contract/recording.ts';
import { modalitiesOf } from '../../shared/review/roles.ts';
import { call } from '../service/call.ts';
import { choosePaths } from './files.ts';
import { openRecording, refreshReview } from './review/sync.ts';

export const BUNDLE_EXTENSION = '.pulsesift';

/** The files in the import preview, while it is open. */
export const useImport = create<{ spec: RecordingSpec | null }>(() => ({ spec: null }));

export async function importPaths(paths: string[]): Promise<void> {
  const bundles = paths.filter((path) => path.toLowerCase().endsWith(BUNDLE_EXTENSION));
  for (const path of bundles) await openRecording((await call('importBundle', { path })).recording.id);
  const files = paths.filter((path) => !bundles.includes(path));
  if (files.length > 0) useImport.setState({ spec: { files, options: {} } });
}

export async function chooseRecording(kind: 'files' | 'folder'): Promise<void> {
  await importPaths(await choosePaths(kind === 'files' ? 'Open recording' : 'Open a folder of frames', kind));
}

export async function openNewRecording(recordingId: string, analyse: boolean): Promise<void> {
  const { recording, review } = await openRecording(recordingId);
  if (!analyse) return;
  for (const modality of modalitiesOf(recording, review.roles))
    await call('startAnalysis', { recordingId, parameters: { modality } });
  await refreshReview();
}
