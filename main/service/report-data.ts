import type { Analysis } from '../../shared/contract/analysis.ts';
import type { ValidRequest } from '../../shared/contract/api.ts';
import type { AnalysisView, Review } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { blindingOf } from '../../shared/review/blind.ts';
import { productVersion } from '../paths.ts';
import { reportPicture } from '../recording/report-picture.ts';
import { withSourcePaths } from '../recording/spec.ts';
import type { ReportContent, ReportData } from '../report/report-data.ts';
import { illustratedViews } from '../report/strips/read.ts';
import { getAnalysis } from '../store/analyses.ts';
import { eventsOf, getRecording } from '../store/recordings.ts';
import { readSettings } from '../store/settings.ts';
import { auditTrail, currentReview } from './audit.ts';
import { checkReview } from './checks.ts';
import type { Context } from './context.ts';
import { analysisView, signedContent, standingAnalyses, waveformOf } from './results.ts';

type Request = Pick<ValidRequest<'previewReport'>, 'recordingId' | 'analysisIds' | 'timeDisplay'>;

/** What a report of these analyses would say now. */
export async function presentContent(
  context: Context,
  recordingId: string,
  review: Review,
  chosen: Analysis[],
): Promise<ReportContent> {
  if (chosen.length === 0 || chosen.some((analysis) => analysis.recordingId !== recordingId))
    throw new InputError({ cause: 'This recording has no such analysis to export.', remedy: 'Analyse it first.' });
  if (chosen.some(({ complete }) => !complete))
    throw new InputError({
      cause: 'The analysis has not finished.',
      remedy: 'Let it finish, or resume it, before exporting.',
    });
  const recording = getRecording(context.database, recordingId);
  const opened = await context.openRecordings.find(recording);
  const views: AnalysisView[] = [];
  for (const analysis of chosen) views.push(await analysisView(context, analysis, review, chosen));
  return {
    recording,
    review,
    analyses: await illustratedViews(views, review, opened, recording.durationS),
    picture: await reportPicture(opened?.video ?? null, chosen),
    wholeHashes: null,
    blinding: blindingOf(eventsOf(context.database, recordingId), recording, review.roles),
  };
}

/** The stored version where the signature covers all that is asked for, with the files' present paths. */
function signedPart(context: Context, { recordingId, analysisIds }: Request, review: Review): ReportContent | null {
  const signed = signedContent(context, recordingId, review);
  const views = signed?.analyses.filter(({ analysis }) => analysisIds?.includes(analysis.id) ?? true) ?? [];
  if (!signed || views.length === 0 || views.length < new Set(analysisIds).size) return null;
  const { spec, sources } = getRecording(context.database, recordingId);
  return {
    ...signed,
    recording: withSourcePaths(
      { ...signed.recording, spec },
      signed.recording.sources.map(({ path }, i) => sources[i]?.path ?? path),
    ),
    analyses: views.length > 1 ? views : [{ ...views[0], combined: null }],
  };
}

export async function reportData(context: Context, request: Request): Promise<ReportData> {
  const { recordingId, analysisIds } = request;
  const review = currentReview(context, recordingId);
  const chosen = (): Analysis[] =>
    analysisIds?.map((id) => getAnalysis(context.database, id)) ?? standingAnalyses(context, recordingId, review);
  const content =
    signedPart(context, request, review) ?? (await presentContent(context, recordingId, review, chosen()));
  const flaws = checkReview(context, recordingId);
  // A signature is printed only on what it covers, and only while it holds.
  const isCovered = content.analyses.every(({ analysis }) => review.signature?.analysisIds.includes(analysis.id));
  return {
    ...content,
    review: { ...content.review, signature: isCovered && flaws.length === 0 ? review.signature : null },
    analyses: content.analyses.map((view) => {
      const windows = new Map(view.windows.map((window) => [window.index, window]));
      const waveform: ReportData['analyses'][number]['waveform'] = (index) => {
        const window = windows.get(index);
        return window ? waveformOf(context, view.analysis.id, window) : null;
      };
      return { ...view, waveform };
    }),
    audit: auditTrail(context, recordingId),
    flaws,
    productVersion,
    timeDisplay: request.timeDisplay ?? readSettings(context.database).timeDisplay,
    exportedAt: new Date().toISOString(),
  };
}
