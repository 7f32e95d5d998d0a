import { create } from 'zustand';
import type { Modality, WindowDetail } from '../../../shared/contract/analysis.ts';
import type { AnalysisView, Edit, RecordingState } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Problem } from '../../../shared/errors.ts';
import { modalitiesOf } from '../../../shared/review/roles.ts';
import { call, coalesced } from '../../service/call.ts';
import { showScreen, useApp } from '../app.ts';
import { askForName, hasName } from '../reviewer.ts';
import { companionOf, indexAt, standingOf } from './windows.ts';

export interface ReviewStore {
  /** Null until a recording has been opened. */
  state: RecordingState | null;
  modality: Modality;
  /** An older analysis that the reviewer picked, which is shown even if it is stale. */
  pickedId: string | null;
  /** For each modality, the analysis that was last started or picked since the recording was opened. */
  chosenIds: Partial<Record<Modality, string>>;
  view: AnalysisView | null;
  /** The one clock of the video, the traces and the timeline. */
  cursorS: number;
  playing: boolean;
  windowIndex: number;
  /** The stretch that is selected on the timeline. */
  range: Span | null;
  /** The stretch that the timeline shows; null for all of it. */
  zoom: Span | null;
  /** While `loading`, this is still the previous window's. */
  detail: WindowDetail | null;
  loading: boolean;
  problem: Problem | null;
  /** A component that is being looked at; null for the one in use. */
  viewedId: string | null;
  /** The finding that the reviewer went to. */
  findingId: string | null;
  /** The queue has gone on from its findings to its windows. */
  pastFindings: boolean;
}

const UNOPENED: ReviewStore = {
  state: null,
  modality: 'camera',
  pickedId: null,
  chosenIds: {},
  view: null,
  cursorS: 0,
  playing: false,
  windowIndex: 0,
  range: null,
  zoom: null,
  detail: null,
  loading: true,
  problem: null,
  viewedId: null,
  findingId: null,
  pastFindings: false,
};

export const useReview = create<ReviewStore>(() => UNOPENED);

/** The review screen and its dialogs exist only while a recording is open. */
export function recordingOf(store: ReviewStore = useReview.getState()): RecordingState {
  return store.state as RecordingState;
}

export function useRecording(): RecordingState {
  return useReview(recordingOf);
}

export function isLocked(store: ReviewStore): boolean {
  return Boolean(store.state?.review.signature);
}

export function showsSigned({ state, view }: ReviewStore): boolean {
  return state?.review.signature?.analysisIds.includes(view?.analysis.id ?? '') ?? false;
}

export function useLocked(): boolean {
  return useReview(isLocked);
}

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
  const isDecision = 'analysisId' in wanted || wanted.kind === 'put-interval';
  if (isDecision && !hasName()) await askForName();
  return change((recordingId) => call('edit', { recordingId, edit: wanted }));
}

/** Resolves once every change made so far has reached the service. */
export function whenChanged(): Promise<unknown> {
  return lastChange;
}
