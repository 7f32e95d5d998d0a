import { type Component, type Modality, type Parameters, parametersSchema } from '../../../shared/contract/analysis.ts';
import type { AnalysisEntry, RecordingState, ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { MAX_BRIDGED_S } from '../../../shared/limits.ts';
import { currentWith } from '../../../shared/review/stale.ts';
import type { ReviewStore } from './store.ts';

// Questions about the review store. None of them changes it.

const DEFAULTS: Record<Modality, Parameters> = {
  camera: parametersSchema.parse({ modality: 'camera' }),
  ecg: parametersSchema.parse({ modality: 'ecg' }),
};

export function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}

/**
 * A modality's signed analysis, else the one chosen in this sitting or the current one with its parameters, else the
 * reviewed one, else the newest, a current one before a stale one.
 */
export function standingOf(
  { analyses, review, reviewedIds }: RecordingState,
  chosenIds: ReviewStore['chosenIds'],
  modality: Modality,
): AnalysisEntry | undefined {
  const own = analyses.filter(({ parameters }) => parameters.modality === modality);
  const among = (ids: (string | undefined)[]): AnalysisEntry[] => own.filter(({ id }) => ids.includes(id));
  const ranked = [...among(reviewedIds), ...own.filter(({ stale }) => !stale), ...own];
  const [chosen] = among([chosenIds[modality]]);
  const successor = chosen?.stale ? currentWith(chosen.parameters, ranked) : undefined;
  return among(review.signature?.analysisIds ?? []).at(0) ?? successor ?? chosen ?? ranked.at(0);
}

export function companionOf(
  state: RecordingState,
  chosenIds: ReviewStore['chosenIds'],
  modality: Modality,
): string | undefined {
  return standingOf(state, chosenIds, modality === 'ecg' ? 'camera' : 'ecg')?.id;
}

export function parametersOf({ view, modality }: ReviewStore): Parameters {
  return view?.analysis.parameters ?? DEFAULTS[modality];
}

export function durationOf({ state }: ReviewStore): number {
  return state?.recording.durationS ?? 0;
}

export function windowCount(store: ReviewStore): number {
  const { windowS, stepS } = parametersOf(store);
  return (
    store.view?.analysis.windowCount ??
    Math.max(0, Math.floor((durationOf(store) + MAX_BRIDGED_S - windowS) / stepS) + 1)
  );
}

export function windowSpan(store: ReviewStore, index = store.windowIndex): Span {
  const { fromS, stepS, windowS } = parametersOf(store);
  return { start: fromS + index * stepS, end: fromS + index * stepS + windowS };
}

/** The window for a time: the present one while it holds that time, else the one centred nearest to it. */
export function indexAt(store: ReviewStore, timeS: number): number {
  const { fromS, stepS, windowS } = parametersOf(store);
  const { start, end } = windowSpan(store);
  const nearest = Math.round((timeS - fromS - windowS / 2) / stepS + 1e-9);
  return clamp(start <= timeS && timeS < end ? store.windowIndex : nearest, 0, Math.max(0, windowCount(store) - 1));
}

/** The stored result does not reflect the present ROIs and roles, or there is none, so a preview is shown. */
export function isPreviewing({ view, pickedId, state }: ReviewStore): boolean {
  return !view || (view.analysis.stale && !pickedId && !state?.review.signature);
}

export function currentWindow(store: ReviewStore): ReviewedWindow | null {
  if (isPreviewing(store)) return null;
  return store.view?.windows.find(({ index }) => index === store.windowIndex) ?? null;
}

export function selectedWindows(store: ReviewStore): ReviewedWindow[] {
  const { range, view, windowIndex } = store;
  if (isPreviewing(store) || !view) return [];
  return view.windows.filter(({ index, start, end }) =>
    range ? range.start <= (start + end) / 2 && (start + end) / 2 <= range.end : index === windowIndex,
  );
}

/** The component whose rate and beats count: the reviewer's choice, else the automatic one. */
export function usedComponentId(store: ReviewStore): string | null {
  return currentWindow(store)?.final.component ?? store.detail?.estimate.component ?? null;
}

export function viewedComponent(store: ReviewStore): Component | null {
  const id = store.viewedId ?? usedComponentId(store);
  return store.detail?.components.find((component) => component.id === id) ?? store.detail?.components[0] ?? null;
}
