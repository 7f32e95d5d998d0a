import { mkdir } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { ValidRequest } from '../../shared/contract/api.ts';
import { EXPORT_ENDINGS, STALE_WARNING } from '../../shared/contract/export-formats.ts';
import type { ExportedReview, ExportOutcome } from '../../shared/contract/library.ts';
import { InputError } from '../../shared/errors.ts';
import { fileStemOf, studyCodeOf } from '../../shared/review/study-code.ts';
import type { TidyRow } from '../../shared/study/findings.ts';
import { onFile, problemOf } from '../files/errors.ts';
import { OWNER_ONLY_FOLDER, writeBeside } from '../files/write.ts';
import { summaryRow, summaryTable } from '../report/data/summary-table.ts';
import { standingText } from '../report/wording.ts';
import type { Context, Handlers } from './context.ts';
import { renderReview } from './exports.ts';
import type { JobControl } from './jobs.ts';
import { draftRows, settledRows } from './listing.ts';
import { type Standing, shownView, standingOf } from './standing.ts';

type Request = ValidRequest<'exportReviews'>;
type Written = Pick<ExportedReview, 'paths' | 'warnings' | 'freeText'>;

const NOTHING: Written = { paths: [], warnings: [], freeText: [] };

/** By the same way as a single export, so it leaves out and warns of the same. */
async function writeReview(
  context: Context,
  { recording, review, shown }: Standing,
  request: Request,
): Promise<Written> {
  const { format, directory, identified, dropFreeText, timeDisplay } = request;
  if (!format) return NOTHING;
  const analyses = shown.flatMap(({ analysis }) => analysis ?? []);
  const single = {
    recordingId: recording.id,
    analysisIds: analyses.map(({ id }) => id),
    format,
    identified,
    dropFreeText,
    timeDisplay,
  };
  const stem = fileStemOf({ name: review.details.name, studyCode: studyCodeOf(recording) }, identified);
  const { paths, warnings, freeText } = await writeBeside(directory, stem, EXPORT_ENDINGS[format], (name) =>
    renderReview(context, { ...single, path: join(directory, name) }),
  );
  return { paths, freeText, warnings: analyses.some(({ stale }) => stale) ? [STALE_WARNING, ...warnings] : warnings };
}

async function summaryRowsOf(
  context: Context,
  standing: Standing,
  paths: string[],
  identified: boolean,
): Promise<TidyRow[]> {
  const { recording, review, shown } = standing;
  const [row] = await settledRows(context, draftRows(context, [recording.id]));
  const common = {
    row,
    standing: standingText({ review, flaws: row.flaws }),
    files: paths.map((path) => basename(path)),
  };
  const rows: TidyRow[] = [];
  for (const { modality } of shown)
    rows.push(summaryRow({ ...common, modality, view: await shownView(context, standing, modality) }, identified));
  return rows.length > 0 ? rows : [summaryRow({ ...common, modality: null, view: null }, identified)];
}

/** A review that cannot be exported stops nothing, and still has its rows in the table. */
async function exportAll(
  context: Context,
  request: Request,
  { signal, onProgress }: JobControl,
): Promise<ExportOutcome> {
  const { directory, identified } = request;
  const ids = [...new Set(request.recordingIds)];
  await onFile(directory, () => mkdir(directory, { recursive: true, mode: OWNER_ONLY_FOLDER }));
  const reviews: ExportedReview[] = [];
  const rows: TidyRow[] = [];
  for (const [i, recordingId] of ids.entries()) {
    onProgress(i / ids.length);
    const exported: ExportedReview = { recordingId, ...NOTHING, problem: null };
    const fail = (error: unknown): void => {
      exported.problem ??= problemOf(error);
    };
    try {
      const standing = standingOf(context, recordingId);
      Object.assign(exported, await writeReview(context, standing, request).catch(fail));
      rows.push(...(await summaryRowsOf(context, standing, exported.paths, identified)));
    } catch (error) {
      fail(error);
    }
    reviews.push(exported);
    signal.throwIfAborted();
  }
  const bytes = summaryTable(rows, identified);
  const { paths } = await writeBeside(directory, 'summary', '.csv', async (name) => ({ files: [{ name, bytes }] }));
  return { reviews, summaryPath: paths[0] };
}

export const exportManyHandlers = {
  exportReviews(context, request) {
    if (request.recordingIds.length === 0)
      throw new InputError({ cause: 'No recording was chosen.', remedy: 'Choose at least one.' });
    return context.jobs.start({ kind: 'export', label: 'Exporting the reviews' }, async (control) => ({
      exported: await exportAll(context, { ...request, directory: resolve(request.directory) }, control),
    }));
  },
} satisfies Partial<Handlers>;
