import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { onTestFinished } from 'vitest';
import { ask, jobEnd } from '../../main/service/client.ts';
import { createService } from '../../main/service/service.ts';
import { pagesOf } from '../support/pdf.ts';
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
export async function analysedEcg({
  aheadS = 0,
  table = { leadOff: [20, 30] },
  reviewer = 'Test reviewer',
  blind = false,
} = {}) {
  const folder = scratchFolder();
  const library = await openLibrary(join(folder, 'home'));
  const file = writeEcgTable(join(folder, 'Erika Mustermann.csv'), table);
  const spec = { files: [file], reference: writeReferenceTable(join(folder, 'monitor.csv'), { aheadS }) };
  await library.call('updateSettings', { reviewer });
  const { recording } = await library.call('importRecording', {
    spec,
    details: { name: 'Bed 4', patient: 'Erika Mustermann' },
    roles: {},
    blind,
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

/** Runs SQL as another program would, past the triggers that guard the trail. */
export function tamper(path, sql) {
  const database = new Sqlite(path);
  database.exec(
    `DROP TRIGGER IF EXISTS events_never_change; DROP TRIGGER IF EXISTS events_go_only_with_their_recording; ${sql}`,
  );
  database.close();
}

/** What an export holds, as text. */
export async function textOf({ paths }) {
  const textIn = async (path) => {
    if (path.endsWith('.pdf')) return (await pagesOf(path)).join(' ');
    return (path.endsWith('.pulsesift') ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
  };
  return (await Promise.all(paths.map(textIn))).join(' ');
}

/** A file name for each format. */
export const EXPORTS = Object.entries({
  pdf: 'r.pdf',
  csv: 'r.csv',
  json: 'r.json',
  edf: 'r.edf',
  wfdb: 'r.hea',
  fhir: 'r.fhir.json',
  bundle: 'r.pulsesift',
});
