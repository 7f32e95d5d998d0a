import type { Analysis } from '../../shared/contract/analysis.ts';
import type { ValidRequest } from '../../shared/contract/api.ts';
import type { AnalysisView, Review, ReviewedWindow } from '../../shared/contract/review.ts';
import type { Span, Trace } from '../../shared/contract/time.ts';
import type { ReferenceReading } from '../../shared/reference/read.ts';
import { suggestOffset } from '../../shared/review/offset.ts';
import { spectrogramOf } from '../../shared/review/spectrogram.ts';
import { isStale } from '../../shared/review/stale.ts';
import { type ReviewedAnalysis, reviewWindows, viewOf } from '../../shared/review/windows.ts';
import type { OpenRecording } from '../recording/open.ts';
import { type ReferenceChoice, referenceInput, referenceKey, referenceSpans } from '../recording/reference.ts';
import type { ReportContent } from '../report/report-data.ts';
import { decodeContent } from '../signature/content.ts';
import {
  AUTOMATIC,
  analysesOf,
  findWaveform,
  getAnalysis,
  type StoredWindow,
  updateReferences,
  windowsOf,
} from '../store/analyses.ts';
import { getRecording } from '../store/recordings.ts';
import { findSignedContent } from '../store/signed-versions.ts';
import { unpackWaveform } from '../store/waveform.ts';
import { currentReview } from './audit.ts';
import { refuseWhileBlind } from './blind.ts';
import type { Context, Handlers } from './context.ts';
import { judgedWindows } from './judging.ts';
import { Memory } from './memory.ts';

const REFERENCES_PER_TASK = 32;
const remembered = new Memory<unknown>();
export const NO_REFERENCE: ReferenceReading = { heartRate: null, beats: null };

export async function readReferences(
  context: Context,
  opened: OpenRecording,
  choice: ReferenceChoice,
  spans: Span[],
): Promise<ReferenceReading[]> {
  const readings: ReferenceReading[] = [];
  for (let first = 0; first < spans.length; first += REFERENCES_PER_TASK) {
    const inputs = [];
    for (const span of spans.slice(first, first + REFERENCES_PER_TASK))
      inputs.push(await referenceInput(opened, choice, span));
    readings.push(...(await context.pool.run('readReferences', inputs, true)));
  }
  return readings;
}

/** The reference is read again where its offset or roles have changed. Without the files, or once signed, it is left out. */
async function scoredWindows(context: Context, analysis: Analysis, review: Review): Promise<StoredWindow[]> {
  const key = referenceKey(review);
  const windows = judgedWindows(context, analysis);
  const outdated = windows.filter((window) => window.referenceKey !== key);
  if (outdated.length === 0) return windows;
  const isSigned = ({ signature }: Review): boolean => signature?.analysisIds.includes(analysis.id) ?? false;
  const recording = getRecording(context.database, analysis.recordingId);
  const opened = isSigned(review) ? null : await context.openRecordings.find(recording);
  const readings =
    opened &&
    (await readReferences(
      context,
      opened,
      review,
      outdated.map((window) => window.estimate),
    ));
  for (const [i, window] of outdated.entries())
    Object.assign(window, { reference: readings?.[i] ?? NO_REFERENCE, referenceKey: key });
  if (readings && !isSigned(currentReview(context, recording.id)))
    updateReferences(context.database, analysis.id, outdated);
  return windows;
}

/** The analyses that stand for a recording: the signed ones, else the newest of each modality. */
export function standingAnalyses(context: Context, recordingId: string, review: Review): Analysis[] {
  const analyses = analysesOf(context.database, recordingId).filter(
    ({ id }) => review.signature?.analysisIds.includes(id) ?? true,
  );
  return (['camera', 'ecg'] as const).flatMap(
    (modality) => analyses.find(({ parameters }) => parameters.modality === modality) ?? [],
  );
}

/** It is combined with the one among `companions` that has the other modality. */
export async function analysisView(
  context: Context,
  analysis: Analysis,
  review: Review,
  companions: Analysis[],
): Promise<AnalysisView> {
  const { channels, gaps } = getRecording(context.database, analysis.recordingId);
  const reviewed = async (one: Analysis): Promise<ReviewedAnalysis> => {
    const scored = await scoredWindows(context, one, review);
    const shown = review.blind ? scored.map((window) => ({ ...window, reference: NO_REFERENCE })) : scored;
    return { analysis: { ...one, stale: isStale(one, review, channels) }, windows: reviewWindows(one, shown, review) };
  };
  const other = companions.find(({ parameters }) => parameters.modality !== analysis.parameters.modality);
  return viewOf(
    await reviewed(analysis),
    other ? await reviewed(other) : null,
    review,
    gaps,
    <Value>(name: string, key: string, work: () => Value) => remembered.get(context.database, name, key, work) as Value,
  );
}

/** The stored version behind the review's signature. Null without one, in format 1, and where it was altered. */
export function signedContent({ database }: Context, recordingId: string, { signature }: Review): ReportContent | null {
  return signature?.seal ? decodeContent(findSignedContent(database, recordingId, signature.version), signature) : null;
}

/** The view that `getAnalysis` gives. */
export async function requestedView(
  context: Context,
  { analysisId, companionId }: ValidRequest<'getAnalysis'>,
): Promise<AnalysisView> {
  const analysis = getAnalysis(context.database, analysisId);
  const review = currentReview(context, analysis.recordingId);
  const signed = signedContent(context, analysis.recordingId, review)?.analyses.find(
    (one) => one.analysis.id === analysisId,
  );
  if (signed) {
    const { strips: _strips, ...view } = signed;
    return view;
  }
  const companions = companionId
    ? analysesOf(context.database, analysis.recordingId).filter(({ id }) => id === companionId)
    : standingAnalyses(context, analysis.recordingId, review);
  return analysisView(context, analysis, review, companions);
}

/** The reviewer's component, else the automatic one. */
export function waveformOf(
  context: Context,
  analysisId: string,
  { index, decision, automatic }: ReviewedWindow,
): Trace | null {
  const chosen = decision?.component && decision.component !== automatic.component ? decision.component : null;
  const stored = findWaveform(context.database, analysisId, index, chosen ?? AUTOMATIC);
  return stored ? unpackWaveform(stored) : null;
}

export const resultHandlers = {
  getAnalysis: requestedView,

  getSpectrogram(context, { analysisId }) {
    const analysis = getAnalysis(context.database, analysisId);
    const windows = reviewWindows(
      analysis,
      windowsOf(context.database, analysisId),
      currentReview(context, analysis.recordingId),
    );
    return spectrogramOf(windows, analysis.parameters.modality, (window) => waveformOf(context, analysisId, window));
  },

  async suggestOffset(context, { analysisId }) {
    const analysis = getAnalysis(context.database, analysisId);
    const review = currentReview(context, analysis.recordingId);
    refuseWhileBlind(review, 'A suggested offset');
    const opened = await context.openRecordings.get(getRecording(context.database, analysis.recordingId));
    const windows = reviewWindows(analysis, windowsOf(context.database, analysisId), review);
    const choice = { roles: review.roles, referenceOffsetS: 0 };
    const spans = referenceSpans(opened, choice);
    const readings = await readReferences(context, opened, choice, spans);
    return suggestOffset(
      windows,
      spans.map((span, i) => ({ ...span, ...readings[i] })),
    );
  },
} satisfies Partial<Handlers>;
