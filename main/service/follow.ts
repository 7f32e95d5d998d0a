import { setTimeout as delay } from 'node:timers/promises';
import type { Parameters } from '../../shared/contract/analysis.ts';
import type { Follow } from '../../shared/contract/api.ts';
import { reviewedAnalysisIds } from '../../shared/review/history.ts';
import { currentWith, roisKey } from '../../shared/review/stale.ts';
import { keyOf } from '../../shared/review/state.ts';
import { counted } from '../../shared/text/format.ts';
import type { OpenRecording } from '../recording/open.ts';
import { deleteAnalysis } from '../store/analyses.ts';
import { getRecording } from '../store/recordings.ts';
import { begin, resume } from './analyses.ts';
import { currentReview, setValues } from './audit.ts';
import { checkReview } from './checks.ts';
import type { Context } from './context.ts';
import { untilCancelled } from './jobs.ts';
import { type Standing, standingOf } from './standing.ts';

// The camera analysis follows a ROI edit by itself.

/** Edits that come closer together than this make one run. */
const REST_MS = 700;

/** Those that started by themselves, are stale, and were never decided on or signed. The trail keeps their ROIs. */
function removeSuperseded(context: Context, { recording, analyses, events }: Standing): void {
  const inUse = [...reviewedAnalysisIds(events), ...context.jobs.list().map(({ analysisId }) => analysisId)];
  const ids = analyses.flatMap(({ id, stale, followsEdit }) => (followsEdit && stale && !inUse.includes(id) ? id : []));
  // Removing an analysis must not wash out what the check says of it.
  if (ids.length === 0 || checkReview(context, recording.id).length > 0) return;
  for (const id of ids) deleteAnalysis(context.database, id);
  setValues(
    context,
    recording.id,
    'analyse',
    `Removed ${counted(ids.length, 'superseded run')} of the camera analysis, on which nothing was decided`,
    ids.map((id) => [keyOf.analysis(id), null]),
  );
}

/** After an undo, an earlier analysis may be the current one again. */
function catchUp(context: Context, id: string, opened: OpenRecording, parameters: Parameters, focusS: number): void {
  const standing = standingOf(context, id);
  if (standing.review.signature) return;
  const analysis = context.database.transaction(() => {
    removeSuperseded(context, standing);
    return currentWith(parameters, standing.analyses) ?? begin(context, id, opened, parameters, true);
  })();
  if (!analysis.complete) resume(context, analysis, { focusS });
}

/** A recording whose video was never analysed stays so. */
function startFollowing(context: Context, { recording, analyses, shown }: Standing, follow: Follow): void {
  const recordingId = recording.id;
  const camera = analyses.filter(({ parameters }) => parameters.modality === 'camera');
  const basis =
    camera.find(({ id }) => id === follow.analysisId) ?? shown.find(({ modality }) => modality === 'camera')?.analysis;
  if (!basis) return;
  const staleIds = standingOf(context, recordingId).analyses.flatMap(({ id, stale }) =>
    stale && camera.some((one) => one.id === id) ? id : [],
  );
  const stopped = context.jobs.cancel(
    (job) => job.recordingId === recordingId && (job.kind === 'follow' || staleIds.includes(job.analysisId ?? '')),
  );
  context.jobs.start(
    { kind: 'follow', label: 'Following the ROIs', recordingId },
    async ({ signal }): Promise<undefined> => {
      await stopped;
      await delay(REST_MS, undefined, { signal });
      const opened = await untilCancelled(
        context.openRecordings.glance(getRecording(context.database, recordingId)),
        signal,
      );
      const inTurn = context.inOrder(() => {
        signal.throwIfAborted();
        catchUp(context, recordingId, opened, basis.parameters, follow.focusS);
      });
      await untilCancelled(inTurn, signal);
    },
  );
}

/** Makes a change to the review. With `follow`, the analysis follows if that changed the ROIs. */
export function followed(context: Context, recordingId: string, follow: Follow | undefined, change: () => void): void {
  const before = follow && standingOf(context, recordingId);
  change();
  if (before && roisKey(before.review.rois) !== roisKey(currentReview(context, recordingId).rois))
    startFollowing(context, before, follow);
}
