import { basename, dirname, parse } from 'node:path';
import type { ValidRequest } from '../../shared/contract/api.ts';
import { type ExportFormat, FREE_TEXT_WARNING } from '../../shared/contract/export-formats.ts';
import type { FreeText } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { encodeBundle, readBundle } from '../bundle/bundle.ts';
import { deIdentifiedBundle } from '../de-identify/bundle.ts';
import type { RedactorOptions } from '../de-identify/redactor.ts';
import { deIdentifiedReport } from '../de-identify/report.ts';
import { writeWhole } from '../files/write.ts';
import type { Rendered } from '../report/export.ts';
import { flawsText } from '../report/wording.ts';
import { analysesOf, findAnalysis } from '../store/analyses.ts';
import { findRecording } from '../store/recordings.ts';
import { readSettings } from '../store/settings.ts';
import { insertReview, storedReview } from '../store/stored-review.ts';
import { currentReview } from './audit.ts';
import { BLIND_EXPORT_WARNING } from './blind.ts';
import { checkReview } from './checks.ts';
import type { Context, Handlers } from './context.ts';
import { guardedPaths } from './guarded-paths.ts';
import { recordingState } from './recordings.ts';
import { reportData } from './report-data.ts';
import { analysisView } from './results.ts';
import { pinOf, withHashesOf } from './video-pin.ts';

type Request = ValidRequest<'listFreeText'>;

/** An export that is settled, and only has to be laid out. */
interface Prepared {
  freeText: FreeText[];
  render(path: string): Promise<Rendered>;
}

/** The formats that are not here carry every kind. */
const FREE_TEXT_KINDS: Partial<Record<ExportFormat, FreeText['kind'][]>> = {
  csv: ['note', 'mark', 'rejection', 'reviewer'],
  edf: ['mark', 'rejection'],
  wfdb: ['mark', 'rejection'],
  intervals: [],
  fhir: [],
};

function redaction(context: Context, { recordingId, dropFreeText }: Request): Omit<RedactorOptions, 'undated'> {
  // A signed report must not change with the settings.
  const isSigned = currentReview(context, recordingId).signature !== null;
  return { dropFreeText, declaredName: isSigned ? '' : readSettings(context.database).reviewer.trim() };
}

async function prepareBundle(context: Context, request: Request): Promise<Prepared> {
  const { recordingId, identified } = request;
  const review = currentReview(context, recordingId);
  // Reading a view brings its stored reference rates up to date.
  for (const analysis of analysesOf(context.database, recordingId)) await analysisView(context, analysis, review, []);
  const flaws = checkReview(context, recordingId);
  const stored = storedReview(context.database, recordingId);
  const whole = { ...stored, analyses: stored.analyses.map((one) => ({ ...one })) };
  const { bundle, freeText } = identified
    ? { bundle: whole, freeText: [] }
    : deIdentifiedBundle(whole, flaws, redaction(context, request));
  if (!identified) bundle.recording = withHashesOf(pinOf(context.database, recordingId), bundle.recording);
  return {
    freeText,
    render: async (path) => ({
      files: [{ name: basename(path), bytes: await encodeBundle(bundle, flaws) }],
      warnings: [],
    }),
  };
}

async function prepare(context: Context, request: Request): Promise<Prepared> {
  const { format, identified } = request;
  if (format === 'bundle') return prepareBundle(context, request);
  const whole = await reportData(context, request);
  const { data, freeText } = identified
    ? { data: whole, freeText: [] }
    : deIdentifiedReport(whole, redaction(context, request));
  return {
    freeText: freeText.filter(({ kind }) => FREE_TEXT_KINDS[format]?.includes(kind) ?? true),
    async render(path) {
      const { renderExport } = await import('../report/export.ts');
      const { files, warnings } = await renderExport(format, data, parse(path).name);
      return {
        files: files.length === 1 && parse(path).ext ? [{ ...files[0], name: basename(path) }] : files,
        warnings,
      };
    },
  };
}

export async function renderReview(
  context: Context,
  request: ValidRequest<'exportReview'>,
): Promise<Rendered & Pick<Prepared, 'freeText'>> {
  const prepared = await prepare(context, request);
  const { freeText } = prepared;
  const { files, warnings } = await prepared.render(request.path);
  const flaws = checkReview(context, request.recordingId);
  if (flaws.length > 0) warnings.push(flawsText({ flaws }));
  if (request.format !== 'bundle' && currentReview(context, request.recordingId).blind)
    warnings.push(BLIND_EXPORT_WARNING);
  if (freeText.length > 0) warnings.push(FREE_TEXT_WARNING);
  return { files, warnings, freeText };
}

export const exportHandlers = {
  async previewReport(context, request) {
    const { files, warnings } = await renderReview(context, { ...request, format: 'pdf', path: 'report.pdf' });
    return { pdf: new Uint8Array(Buffer.from(files[0].bytes)), warnings };
  },

  listFreeText: async (context, request) => (await prepare(context, request)).freeText,

  async exportReview(context, request) {
    const { files, warnings, freeText } = await renderReview(context, request);
    const paths = await writeWhole(dirname(request.path), files, await guardedPaths(context, request.recordingId));
    return { paths, warnings, freeText };
  },

  async importBundle(context, { path }) {
    const bundle = await readBundle(path);
    const { database } = context;
    const { id } = bundle.recording;
    if (findRecording(database, id) || bundle.analyses.some(({ analysis }) => findAnalysis(database, analysis.id))) {
      throw new InputError({
        file: path,
        cause: 'This review is already in the library.',
        remedy: 'Open it from the list, or delete it there first.',
      });
    }
    insertReview(database, bundle);
    context.emit({ kind: 'changed', recordingId: null });
    return recordingState(context, id);
  },
} satisfies Partial<Handlers>;
