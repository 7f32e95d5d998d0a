import { create } from 'zustand';
import { EXPORT_ENDINGS } from '../../shared/contract/export-formats.ts';
import type { RecordingSpec } from '../../shared/contract/recording.ts';
import { modalitiesOf } from '../../shared/review/roles.ts';
import { call, problemOf } from '../service/call.ts';
import { choosePaths } from './files.ts';
import { openRecording, refreshReview } from './review/sync.ts';

/** What an import's preview shows, while it is open: the files of one recording, or a folder or manifest of many. */
export const useImport = create<{ spec: RecordingSpec | null; many: string | null }>(() => ({
  spec: null,
  many: null,
}));

export async function importPaths(paths: string[]): Promise<void> {
  const bundles = paths.filter((path) => path.toLowerCase().endsWith(EXPORT_ENDINGS.bundle));
  for (const path of bundles) await openRecording((await call('importBundle', { path })).recording.id);
  const files = paths.filter((path) => !bundles.includes(path));
  if (files.length > 0) useImport.setState({ spec: { files, options: {} } });
}

export async function chooseRecording(kind: 'files' | 'folder'): Promise<void> {
  await importPaths(await choosePaths(kind === 'files' ? 'Open recording' : 'Open a folder of frames', kind));
}

export async function chooseMany(kind: 'folder' | 'file'): Promise<void> {
  const [many] = await choosePaths(kind === 'folder' ? 'Import a folder' : 'Import a manifest', kind);
  if (many) useImport.setState({ many });
}

/** A folder of frames is one recording. Any other is searched for many. */
export async function importFolder(path: string): Promise<void> {
  const spec = { files: [path], options: {} };
  const isFrames = await call('previewImport', spec).then(
    () => true,
    (error) => problemOf(error).question !== undefined,
  );
  useImport.setState(isFrames ? { spec } : { many: path });
}

export async function openNewRecording(recordingId: string, analyse: boolean): Promise<void> {
  const { recording, review } = await openRecording(recordingId);
  if (!analyse) return;
  for (const modality of modalitiesOf(recording, review.roles))
    await call('startAnalysis', { recordingId, parameters: { modality } });
  await refreshReview();
}
