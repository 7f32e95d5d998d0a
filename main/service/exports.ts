import { basename, dirname, parse } from 'node:path';
import type { ValidRequest } from '../../shared/contract/api.ts';
import { InputError } from '../../shared/errors.ts';
import { type Bundle, encodeBundle, readBundle } from '../bundle/bundle.ts';
import { deIdentified } from '../bundle/de-identify.ts';
import { writeWhole } from '../files/write.ts';
import { productVersion } from '../paths.ts';
import { reportPicture } from '../recording/report-picture.ts';
import { FREE_TEXT_WARNING } from '../report/de-identify.ts';
import type { Rendered } from '../report/export.ts';
import { findingStrips } from '../report/finding-strips.ts';
import type { ReportData, ReportedAnalysis } from '../report/report-data.ts';
import {
  analysesOf,
  findAnalysis,
  getAnalysis,
  insertAnalysis,
  insertWindows,
  putWaveforms,
  waveformsOf,
  windowsOf,
} from '../store/analyses.ts';
import { eventsOf, findRecording, getRecording, insertEvent, putRecording } from '../store/recordings.ts';
import { auditTrail, currentReview } from './audit.ts';
import type { Context, Handlers } from './context.ts';
import { guardedPaths } from './guarded-paths.ts';
import { recordingState } from './recordings.ts';
import { analysisView, standingAnalyses, waveformOf } from './results.ts';

async function reportData(
  context: Context,
  { recordingId, analysisIds }: ValidRequest<'previewReport'>,
): Promise<ReportData> {
  const recording = getRecording(context.database, recordingId);
  const review = currentReview(context, recordingId);
  const chosen =
    analysisIds?.map((id) => getAnalysis(context.database, id)) ?? standingAnalyses(context, recordingId, review);
  if (chosen.length === 0 || chosen.some((analysis) => analysis.recordingId !== recordingId)) {
    throw new InputError({ cause: 'This recording has no such analysis to export.', remedy: 'Analyse it first.' });
  }
  if (chosen.some(({ complete }) => !complete)) {
    throw new InputError({
      cause: 'The analysis has not finished.',
      remedy: 'Let it finish, or resume it, before exporting.',
    });
  }
  const opened = await context.openRecordings.find(recording);
  const analyses: ReportedAnalysis[] = [];
  for (const analysis of chosen) {
    const view = await analysisView(context, analysis, review, chosen);
    analyses.push({
      ...view,
      strips: await findingStrips(opened, view),
      waveform: (index) => (view.windows[index] ? waveformOf(context, analysis.id, view.windows[index]) : null),
    });
  }
  // A signature is printed only on what it covers.
  const signature = chosen.every(({ id }) => review.signature?.analysisIds.includes(id)) ? review.signature : null;
  const picture = await reportPicture(opened?.video ?? null, chosen);
  return {
    recording,
    review: { ...review, signature },
    analyses,
    audit: auditTrail(context, recordingId),
    picture,
    productVersion,
    exportedAt: new Date().toISOString(),
  };
}

async function renderBundle(
  context: Context,
  recordingId: string,
  identified: boolean,
  name: string,
): Promise<Rendered> {
  const review = currentReview(context, recordingId);
  // Reading a view brings its stored reference rates up to date.
  for (const analysis of analysesOf(context.database, recordingId)) await analysisView(context, analysis, review, []);
  const { database } = context;
  const bundle: Bundle = {
    recording: getRecording(database, recordingId),
    events: eventsOf(database, recordingId),
    analyses: analysesOf(database, recordingId)
      .reverse()
      .map((analysis) => ({
        analysis,
        windows: windowsOf(database, analysis.id),
        waveforms: waveformsOf(database, analysis.id),
      })),
  };
  return {
    files: [{ name, bytes: await encodeBundle(identified ? bundle : deIdentified(bundle)) }],
    warnings: identified ? [] : [FREE_TEXT_WARNING],
  };
}

async function render(context: Context, request: ValidRequest<'exportReview'>): Promise<Rendered> {
  const { format, identified, path, recordingId } = request;
  if (format === 'bundle') return renderBundle(context, recordingId, identified, basename(path));
  const { renderExport } = await import('../report/export.ts');
  const { files, warnings } = await renderExport(format, await reportData(context, request), {
    identified,
    baseName: parse(path).name,
  });
  return { files: files.length === 1 && parse(path).ext ? [{ ...files[0], name: basename(path) }] : files, warnings };
}

export const exportHandlers = {
  async previewReport(context, request) {
    const { files, warnings } = await render(context, { ...request, format: 'pdf', path: 'report.pdf' });
    return { pdf: new Uint8Array(Buffer.from(files[0].bytes)), warnings };
  },

  async exportReview(context, request) {
    const { files, warnings } = await render(context, request);
    return {
      paths: await writeWhole(dirname(request.path), files, await guardedPaths(context, request.recordingId)),
      warnings,
    };
  },

  async importBundle(context, { path }) {
    const { recording, events, analyses } = await readBundle(path);
    const { database } = context;
    if (findRecording(database, recording.id) || analyses.some(({ analysis }) => findAnalysis(database, analysis.id))) {
      throw new InputError({
        file: path,
        cause: 'This review is already in the library.',
        remedy: 'Open it from the list, or delete it there first.',
      });
    }
    database.transaction(() => {
      putRecording(database, recording);
      for (const event of events) insertEvent(database, recording.id, event);
      for (const { analysis, windows, waveforms } of analyses) {
        insertAnalysis(database, analysis);
        insertWindows(database, analysis.id, windows);
        putWaveforms(database, analysis.id, waveforms);
      }
    })();
    context.emit({ kind: 'changed', recordingId: null });
    return recordingState(context, recording.id);
  },
} satisfies Partial<Handlers>;
