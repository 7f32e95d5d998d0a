import type { Follow, Job } from '../../../shared/contract/api.ts';
import type { RecordingState } from '../../../shared/contract/review.ts';
import { type ReviewStore, recordingOf, useReview } from './store.ts';
import { standingOf } from './windows.ts';

// The service runs the camera analysis again after a ROI edit. This is what the window tells it, and knows of it.

/** On screen, or behind the ECG's tab. */
export function cameraAnalysisId(store: ReviewStore): string | undefined {
  if (store.modality === 'camera') return store.view?.analysis.id;
  return standingOf(recordingOf(store), store.chosenIds, 'camera')?.id;
}

/** Goes with every request that may change a ROI. */
export function follow(): Follow {
  const store = useReview.getState();
  return { analysisId: cameraAnalysisId(store), focusS: store.cursorS };
}

/** A camera analysis of the present ROIs is running or about to. The store may not have heard of it yet. */
export function isCatchingUp(jobs: Job[], { recording, analyses }: RecordingState): boolean {
  return jobs.some(({ kind, recordingId, analysisId }) => {
    const known = analyses.find(({ id }) => id === analysisId);
    const isCurrent = !known || (known.parameters.modality === 'camera' && !known.stale);
    return recordingId === recording.id && (kind === 'follow' || (kind === 'analysis' && isCurrent));
  });
}
