import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Service } from '../../shared/contract/api.ts';
import type { ExportFormat } from '../../shared/contract/export-formats.ts';
import { InputError } from '../../shared/errors.ts';
import type { BatchResult } from '../batch/analyse-files.ts';
import { ask } from '../service/client.ts';
import { createService, type LocalService, type ServiceOptions } from '../service/service.ts';
import { print, printJson, table, tell, warn } from './terminal.ts';

export interface ExportFlags {
  format?: ExportFormat;
  out?: string;
  identified?: boolean;
  dropFreeText?: boolean;
  json?: boolean;
}

const ENDINGS: Record<ExportFormat, string> = {
  pdf: '.pdf',
  csv: '.csv',
  intervals: '.intervals.csv',
  json: '.json',
  edf: '.edf',
  wfdb: '.hea',
  fhir: '.fhir.json',
  bundle: '.pulsesift',
};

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

async function list(service: Service, json: boolean): Promise<void> {
  const rows = await ask(service, 'listRecordings', {});
  if (json) return printJson({ recordings: rows });
  if (rows.length === 0)
    return print('The library is empty. Import a recording in the window, or with `pulsesift analyze FILE --save`.');
  print(
    table([
      ['id', 'imported', 'status', 'name', 'study code'],
      ...rows.map(({ id, importedAt, status, name, studyCode }) => [
        id.slice(0, 8),
        importedAt.slice(0, 10),
        status,
        name,
        studyCode,
      ]),
    ]),
  );
}

async function findId(service: Service, given: string): Promise<string> {
  const rows = await ask(service, 'listRecordings', {});
  const found =
    given === 'latest'
      ? rows.slice(0, 1)
      : rows.filter(({ id, name, studyCode }) => [name, studyCode].includes(given) || id.startsWith(given));
  if (found.length === 1) return found[0].id;
  throw new InputError({
    file: given,
    cause:
      found.length > 1
        ? 'Several recordings in the library match this.'
        : 'This is neither a recording in the library nor a review bundle.',
    remedy: 'Run `pulsesift export` for the list, and give an id.',
  });
}

async function write(
  service: Service,
  recordingId: string,
  { format: given, out, identified, dropFreeText, json }: ExportFlags,
): Promise<void> {
  const byEnding = (Object.keys(ENDINGS) as ExportFormat[]).findLast((format) =>
    out?.toLowerCase().endsWith(ENDINGS[format]),
  );
  const format = given ?? byEnding ?? 'pdf';
  const path = out && byEnding ? out : join(out ?? '.', `review${ENDINGS[format]}`);
  const request = { recordingId, format, path, identified, dropFreeText };
  const { paths, warnings, freeText } = await ask(service, 'exportReview', request);
  warn(warnings);
  for (const { kind, text } of freeText) tell(`  ${kind}: ${text.replace(/\s+/g, ' ')}`);
  if (freeText.length > 0) tell('--drop-free-text leaves all of that out.');
  if (json) printJson({ paths });
  else print(paths.join('\n'));
}

/** A bundle is opened in a library of its own, which is thrown away. */
async function exportBundle(path: string, flags: ExportFlags): Promise<void> {
  const home = await mkdtemp(join(tmpdir(), 'pulsesift-'));
  try {
    await withService({ home }, async (service) =>
      write(service, (await ask(service, 'importBundle', { path })).recording.id, flags),
    );
  } finally {
    await rm(home, { recursive: true, force: true });
  }
}

export function runExport(given: string | undefined, flags: ExportFlags): Promise<void> {
  if (given?.includes('.') && existsSync(given)) return exportBundle(given, flags);
  return withService({ guest: true }, async (service) =>
    given === undefined ? list(service, flags.json === true) : write(service, await findId(service, given), flags),
  );
}
