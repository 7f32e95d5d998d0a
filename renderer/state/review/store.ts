import { create } from 'zustand';
import type { Modality, WindowDetail } from '../../../shared/contract/analysis.ts';
import type { AnalysisView, RecordingState } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Problem } from '../../../shared/errors.ts';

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
  /** The reviewer's place in the queue. */
  episodeId: string | null;
  /** That episode's windows are shown together, until the cursor moves. */
  onSheet: boolean;
}

export const UNOPENED: ReviewStore = {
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
  episodeId: null,
  onSheet: false,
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
