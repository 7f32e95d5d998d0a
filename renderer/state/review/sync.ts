import type { Modality } from '../../../shared/contract/analysis.ts';
import type { Edit, RecordingState } from '../../../shared/contract/review.ts';
import { modalitiesOf } from '../../../shared/review/roles.ts';
import { call, coalesced } from '../../service/call.ts';
import { showScreen, useApp } from '../app.ts';
import { askForName, hasName } from '../reviewer.ts';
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
  return { state, modality, view: analysisId ? await call('getAnalysis', { analysisId, companionId }) : null };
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
let requested: Pick<ReviewStore, 'modality' | 'pickedId' | 'chosenIds'> | null = null;

let lastChange: Promise<unknown> = Promise.resolve();

export const refreshReview = coalesced(async () => {
  // A long recording's view is megabytes, so a burst of decisions fetches it once.
  await lastChange;
  const before = useReview.getState();
  if (!before.state || useApp.getState().screen !== 'review') return;
  const { modality, pickedId, chosenIds } = requested ?? before;
  requested = null;
  const state = await call('getRecording', { recordingId: before.state.recording.id });
  const loaded = await load(state, modality, pickedId, chosenIds);
  const now = useReview.getState();
  if (now.state?.recording.id !== before.state.recording.id) return;
  const next = {
    ...now,
    pickedId,
    chosenIds,
    modality: loaded.modality,
    state: reusing(now.state, loaded.state as RecordingState),
    view: loaded.view && reusing(now.view, loaded.view),
    // Another analysis has a queue of its own, which starts with its findings.
    episodeId: loaded.view?.analysis.id === now.view?.analysis.id ? now.episodeId : null,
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
  return change((recordingId) => call('edit', { recordingId, edit: wanted }));
}

/** Resolves once every change made so far has reached the service. */
export function whenChanged(): Promise<unknown> {
  return lastChange;
}
