import type { AnalysisEntry } from '../../../shared/contract/review.ts';
import { modalitiesOf } from '../../../shared/review/roles.ts';
import { type ReviewStore, recordingOf } from './store.ts';
import { standingOf } from './windows.ts';

/** What a signature or an export covers: the signed analyses, else the one on screen and the other modality's. */
export function coveredAnalyses(store: ReviewStore): AnalysisEntry[] {
  const { analyses, recording, review } = recordingOf(store);
  if (review.signature) return analyses.filter(({ id }) => review.signature?.analysisIds.includes(id));
  return modalitiesOf(recording, review.roles).flatMap(
    (modality) =>
      (modality === store.modality
        ? store.view?.analysis
        : standingOf(recordingOf(store), store.chosenIds, modality)) ?? [],
  );
}
