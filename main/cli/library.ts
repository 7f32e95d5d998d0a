import type { Job, Service } from '../../shared/contract/api.ts';
import type { RecordingRow } from '../../shared/contract/review.ts';
import { countText, searchText, standingCounts, stateOf } from '../../shared/review/rows.ts';
import type { BatchResult } from '../batch/analyse-files.ts';
import { ask, jobEnd } from '../service/client.ts';
import { createService, type LocalService, type ServiceOptions } from '../service/service.ts';
import { progressReporter, table } from './terminal.ts';

export async function withService<Value>(
  options: ServiceOptions,
  work: (service: LocalService) => Promise<Value>,
): Promise<Value> {
  const service = await createService(options);
  try {
    return await work(service);
  } finally {
    await service.close();
  }
}

/** Takes the steps that a user of the window would, so that the audit trail reads the same. */
export async function saveToLibrary(service: LocalService, batch: BatchResult): Promise<string> {
  const { details, roles, rois, referenceOffsetS: offsetS } = batch.review;
  const { spec, studyCode } = batch.recording;
  const { recording } = await ask(service, 'importRecording', { spec, details, roles, studyCode });
  const recordingId = recording.id;
  try {
    if (rois.length > 0) await ask(service, 'edit', { recordingId, edit: { kind: 'put-rois', rois } });
    if (offsetS) await ask(service, 'edit', { recordingId, edit: { kind: 'reference-offset', offsetS } });
    for (const finished of batch.finished) await service.saveAnalysis(recordingId, finished);
    return recordingId;
  } catch (error) {
    await service.call('deleteRecording', { recordingId });
    throw error;
  }
}

export function saveWeights(name: string, weights: [number, number, number]): Promise<void> {
  return withService({ guest: true }, async (service) => {
    const { savedWeights } = await ask(service, 'getSettings', {});
    await ask(service, 'updateSettings', { savedWeights: { ...savedWeights, [name]: weights } });
  });
}

/** Shows the progress of a job that has just been started, and gives it as it ended. */
export function followed(service: Service, job: Job): Promise<Job> {
  const report = progressReporter();
  return jobEnd(service, job, (progress) => report(job.label, progress));
}

function findingsOf({ signals }: RecordingRow): string {
  return (signals ?? [])
    .map((signal) => {
      const parts = [...standingCounts(signal).map(countText), searchText(signal)];
      return `[${signal.modality}] ${parts.filter(Boolean).join('; ')}`;
    })
    .join(' ');
}

export function rowsText(rows: RecordingRow[]): string {
  return table([
    ['id', 'imported', 'status', 'name', 'study code', 'findings'],
    ...rows.map((row) => [
      row.id.slice(0, 8),
      row.importedAt.slice(0, 10),
      stateOf(row) ?? row.status,
      row.name,
      row.studyCode,
      findingsOf(row),
    ]),
  ]);
}
