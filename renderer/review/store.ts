import { create } from 'zustand';
import type { Modality, WindowDetail } from '../../shared/contract/analysis.ts';
import type { AnalysisView, Edit, RecordingState } from '../../shared/contract/review.ts';
import type { Span } from '../../shared/contract/time.ts';
import type { Problem } from '../../shared/errors.ts';
import { modalitiesOf } from '../../shared/review/roles.ts';
import { call, coalesced } from '../service/call.ts';
import { showScreen, useApp } from '../shell/store.ts';
import { indexAt, newestOf } from './windows.ts';

export interface ReviewStore {
  /** Null until a recording has been opened. */
  state: RecordingState | null;
  modality: Modality;
  /** An analysis that the reviewer picked; null follows the signed or newest one. */
  pickedId: string | null;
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
  recordingId: string,
  wanted: Modality,
  pickedId: string | null,
): Promise<Pick<ReviewStore, 'state' | 'modality' | 'view'>> {
  const state = await call('getRecording', { recordingId });
  const offered = modalitiesOf(state.recording, state.review.roles);
  const modality = offered.includes(wanted) ? wanted : (offered[0] ?? wanted);
  const signed = state.analyses.filter(({ id }) => state.review.signature?.analysisIds.includes(id));
  const analysisId = pickedId ?? (newestOf(signed, modality) ?? newestOf(state.analyses, modality))?.id;
  return { state, modality, view: analysisId ? await call('getAnalysis', { analysisId }) : null };
}

export async function openRecording(recordingId: string): Promise<RecordingState> {
  useReview.setState({ ...UNOPENED, ...(await load(recordingId, 'camera', null)) });
  showScreen('review');
  return recordingOf();
}

/** What the reviewer asked to see, until the next refresh has brought it. */
let requested: Pick<ReviewStore, 'modality' | 'pickedId'> | null = null;

export const refreshReview = coalesced(async () => {
  const before = useReview.getState();
  if (!before.state || useApp.getState().screen !== 'review') return;
  const { modality, pickedId } = requested ?? before;
  requested = null;
  const loaded = await load(before.state.recording.id, modality, pickedId);
  const now = useReview.getState();
  if (now.state?.recording.id !== before.state.recording.id) return;
  const next = {
    ...now,
    pickedId,
    modality: loaded.modality,
    state: reusing(now.state, loaded.state as RecordingState),
    view: loaded.view && reusing(now.view, loaded.view),
  };
  useReview.setState({ ...next, windowIndex: indexAt(next, now.cursorS) });
});

export function showAnalysis(modality: Modality, pickedId: string | null): Promise<void> {
  requested = { modality, pickedId };
  return refreshReview();
}

let lastChange: Promise<unknown> = Promise.resolve();

/** Changes reach the service in the order they were made, however fast the keys come. */
export async function change(send: (recordingId: string) => Promise<unknown>): Promise<void> {
  const { id } = recordingOf().recording;
  const sent = lastChange.then(() => send(id));
  lastChange = sent.catch(() => undefined);
  await sent;
  await refreshReview();
}

export function edit(wanted: Edit): Promise<void> {
  return change((recordingId) => call('edit', { recordingId, edit: wanted }));
}

/** Resolves once every change made so far has reached the service. */
export function whenChanged(): Promise<unknown> {
  return lastChange;
}
