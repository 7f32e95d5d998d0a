import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { ask, jobEnd } from '../../main/service/client.ts';
import { createService } from '../../main/service/service.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable, writeReferenceTable } from '../support/tables.ts';

/** A service on a home of its own, which can be restarted. */
export async function openLibrary(home = join(scratchFolder(), 'home')) {
  let service = await createService({ home, threads: 1 });
  onTestFinished(() => service.close());
  return {
    home,
    service: () => service,
    call: (name, request = {}) => ask(service, name, request),
    async restart() {
      await service.close();
      service = await createService({ home, threads: 1 });
    },
    async analyse(recordingId, parameters = { modality: 'ecg' }) {
      const job = await ask(service, 'startAnalysis', { recordingId, parameters });
      await jobEnd(service, job);
      return job.analysisId;
    },
  };
}

/** Four analysed windows with a reference; the leads are off in the third. */
export async function analysedEcg({ aheadS = 0, table = { leadOff: [20, 30] } } = {}) {
  const folder = scratchFolder();
  const library = await openLibrary(join(folder, 'home'));
  const file = writeEcgTable(join(folder, 'Erika Mustermann.csv'), table);
  const spec = { files: [file], reference: writeReferenceTable(join(folder, 'monitor.csv'), { aheadS }) };
  await library.call('updateSettings', { reviewer: 'Test reviewer' });
  const { recording } = await library.call('importRecording', {
    spec,
    details: { name: 'Bed 4', patient: 'Erika Mustermann' },
    roles: {},
  });
  const recordingId = recording.id;
  const analysisId = await library.analyse(recordingId);
  return {
    ...library,
    folder,
    file,
    recordingId,
    analysisId,
    edit: (edit) => library.call('edit', { recordingId, edit: { analysisId, ...edit } }),
    /** Exports into the folder `out`. */
    write: (format, name, identified = false, more = {}) =>
      library.call('exportReview', { recordingId, format, path: join(folder, 'out', name), identified, ...more }),
    view: (id = analysisId) => library.call('getAnalysis', { analysisId: id }),
    sign: () => library.call('sign', { recordingId, analysisIds: [analysisId], statement: 'Reviewed.' }),
  };
}
