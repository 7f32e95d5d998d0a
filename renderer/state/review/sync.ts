import type { Modality } from '../../../shared/contract/analysis.ts';
import type { Edit, RecordingState } from '../../../shared/contract/review.ts';
import { modalitiesOf } from '../../../shared/review/roles.ts';
import { roisKey } from '../../../shared/review/stale.ts';
import { call, coalesced } from '../../service/call.ts';
import { showScreen, useApp } from '../app.ts';
import { askForName, hasName } from '../reviewer.ts';
import { toast } from '../toast.ts';
import { cameraAnalysisId, follow } from './follow.ts';
import { type ReviewStore, recordingOf, UNOPENED, useReview } from './store.ts';
import { companionOf, indexAt, standingOf } from './windows.ts';

// Keeps the review store and the service in step: loads a recording, sends edits, and fetches what they changed.

/** Keeps the parts that are equal to those on screen, so that they are not drawn again. */
function reusing<Whole extends object>(old: Whole | null, fresh: Whole): Whole {
  if (!old) return fresh;
  const keys = Object.keys(fresh) as (keyof Whole)[];
  const changed = keys.filter((key) => JSON.stringify(old[key]) !== JSON.stringify(fresh[key]));
  return changed.length === 0 ? old : { ...old, ...Object.fromEntries(changed.map((key) => [key, fresh[key]])) };
}

async function load(
  state: RecordingState,
  wanted: Modality,
  pickedId: string | null,
  chosenIds: ReviewStore['chosenIds'],
): Promise<Pick<ReviewStore, 'state' | 'modality' | 'view'>> {
  const offered = modalitiesOf(state.recording, state.review.roles);
  const modality = offered.includes(wanted) ? wanted : (offered[0] ?? wanted);
  const analysisId = pickedId ?? standingOf(state, chosenIds, modality)?.id;
  const companionId = companionOf(state, chosenIds, modality);
  try {
    return { state, modality, view: analysisId ? await call('getAnalysis', { analysisId, companionId }) : null };
  } catch (error) {
    // A superseded run may have been removed since the state was read.
    const fresh = await call('getRecording', { recordingId: state.recording.id });
    if (fresh.analyses.some(({ id }) => id === analysisId)) throw error;
    return load(fresh, wanted, null, chosenIds);
  }
}

type Choice = Pick<ReviewStore, 'modality' | 'pickedId' | 'chosenIds'>;

/** The camera's analysis gives way to the one that follows it, even if the reviewer had picked it. */
function afterRoiEdit(before: ReviewStore): Choice {
  const { modality, pickedId, chosenIds } = before;
  const camera = cameraAnalysisId(before);
  if (camera && recordingOf(before).reviewedIds.includes(camera))
    toast(
      'Your decisions stay with the earlier analysis. Rejections hold on the new one, and the others return to the queue. Undo goes back.',
    );
  return { modality, pickedId: modality === 'camera' ? null : pickedId, chosenIds: { ...chosenIds, camera } };
}

export async function openRecording(recordingId: string): Promise<RecordingState> {
  const state = await call('getRecording', { recordingId });
  const signed = state.analyses.filter(({ id }) => state.review.signature?.analysisIds.includes(id));
  const reviewed = signed.length > 0 ? signed : state.analyses.filter(({ id }) => state.reviewedIds.includes(id));
  const modality = reviewed.length === 1 ? reviewed[0].parameters.modality : 'camera';
  useReview.setState({ ...UNOPENED, ...(await load(state, modality, null, {})) });
  showScreen('review');
  void call('noteOpened', { recordingId });
  return recordingOf();
}

/** What the reviewer asked to see, until the next refresh has brought it. */
let requested: Choice | null = null;

let lastChange: Promise<unknown> = Promise.resolve();

export const refreshReview = coalesced(async () => {
  // A long recording's view is megabytes, so a burst of decisions fetches it once.
  await lastChange;
  const before = useReview.getState();
  if (!before.state || useApp.getState().screen !== 'review') return;
  const asked = requested;
  requested = null;
  const state = await call('getRecording', { recordingId: before.state.recording.id });
  const isRedrawn = roisKey(state.review.rois) !== roisKey(before.state.review.rois);
  const { modality, pickedId, chosenIds } = asked ?? (isRedrawn ? afterRoiEdit(before) : before);
  const loaded = await load(state, modality, pickedId, chosenIds);
  const now = useReview.getState();
  if (now.state?.recording.id !== before.state.recording.id) return;
  const next = {
    ...now,
    pickedId: loaded.view?.analysis.id === pickedId ? pickedId : null,
    chosenIds,
    modality: loaded.modality,
    state: reusing(now.state, loaded.state as RecordingState),
    view: loaded.view && reusing(now.view, loaded.view),
    // Another analysis has components of its own, and a queue that starts with its findings.
    ...(loaded.view?.analysis.id !== now.view?.analysis.id && { episodeId: null, viewedId: null }),
  };
  useReview.setState({ ...next, windowIndex: indexAt(next, now.cursorS) });
});

/** `chosenId` stays the modality's analysis when the reviewer looks at the other one and comes back. */
export function showAnalysis(modality: Modality, pickedId: string | null, chosenId = pickedId): Promise<void> {
  const { chosenIds } = requested ?? useReview.getState();
  requested = { modality, pickedId, chosenIds: chosenId ? { ...chosenIds, [modality]: chosenId } : chosenIds };
  return refreshReview();
}

/** Changes reach the service in the order they were made, however fast the keys come. */
export async function change(send: (recordingId: string) => Promise<unknown>): Promise<void> {
  const { id } = recordingOf().recording;
  const sent = lastChange.then(() => send(id));
  lastChange = sent.catch(() => undefined);
  await sent;
  await refreshReview();
}

export async function edit(wanted: Edit): Promise<void> {
  const isDecision = 'analysisId' in wanted || wanted.kind === 'put-interval' || wanted.kind === 'put-pin';
  if (isDecision && !hasName()) await askForName();
  const isOfRois = wanted.kind === 'put-rois' || wanted.kind === 'delete-roi';
  return change((recordingId) => call('edit', { recordingId, edit: wanted, follow: isOfRois ? follow() : undefined }));
}

/** Resolves once every change made so far has reached the service. */
export function whenChanged(): Promise<unknown> {
  return lastChange;
}
