import type { Catalogue, Parameters } from '../../shared/contract/analysis.ts';
import type { AnalysisEntry, RecordingState } from '../../shared/contract/review.ts';
import { call } from '../service/call.ts';
import { MODALITY_NAMES, methodText } from '../ui/words.ts';
import { useApp } from './app.ts';
import { recordingOf, useReview } from './review/store.ts';
import { showAnalysis, whenChanged } from './review/sync.ts';

/** Starts with the window on screen. Earlier analyses and their decisions stay. */
export async function analyse(parameters: Parameters): Promise<void> {
  await whenChanged();
  // A stale analysis that is still running would only hold this one up.
  const stale = recordingOf().analyses.filter(
    (analysis) => analysis.stale && analysis.parameters.modality === parameters.modality,
  );
  for (const { id: jobId, analysisId } of useApp.getState().jobs)
    if (stale.some(({ id }) => id === analysisId)) await call('cancelJob', { jobId });
  const { analysisId } = await call('startAnalysis', {
    recordingId: recordingOf().recording.id,
    parameters,
    focusS: useReview.getState().cursorS,
  });
  await showAnalysis(parameters.modality, null, analysisId);
}

/** Numbered within its modality, oldest first. */
export function analysisName(
  catalogue: Catalogue,
  { analyses: all, review, reviewedIds, flaws }: RecordingState,
  { id, parameters, stale }: AnalysisEntry,
): string {
  const number =
    all
      .filter((other) => other.parameters.modality === parameters.modality)
      .reverse()
      .findIndex((other) => other.id === id) + 1;
  const signed =
    review.signature &&
    (review.signature.analysisIds.includes(id) ? (flaws.length > 0 ? 'check failed' : 'signed') : 'not signed');
  const state = signed ?? (stale ? 'stale' : all.length > 1 && reviewedIds.includes(id) && 'reviewed');
  return `${MODALITY_NAMES[parameters.modality]} ${number}${state ? ` (${state})` : ''}: ${methodText(catalogue, parameters)}`;
}
