import { create } from 'zustand';
import type { Span } from '../../shared/contract/time.ts';
import { type ReviewStore, useReview } from './review/store.ts';
import { clamp, durationOf } from './review/windows.ts';

const SHORTEST_S = 5;

export const useTimeline = create(() => ({ spectrogram: false }));

export function toggleSpectrogram(): void {
  useTimeline.setState(({ spectrogram }) => ({ spectrogram: !spectrogram }));
}

export function visibleSpan(store: ReviewStore): Span {
  return store.zoom ?? { start: 0, end: durationOf(store) };
}

function show(wantedStart: number, lengthS: number): void {
  const durationS = durationOf(useReview.getState());
  const start = clamp(wantedStart, 0, durationS - lengthS);
  useReview.setState({ zoom: lengthS < durationS ? { start, end: start + lengthS } : null });
}

/** `fixedS` keeps its place on screen. */
export function zoomTimeline(factor: number, fixedS = useReview.getState().cursorS): void {
  const { start, end } = visibleSpan(useReview.getState());
  const lengthS = Math.max(SHORTEST_S, (end - start) * factor);
  show(fixedS - ((fixedS - start) * lengthS) / (end - start), lengthS);
}

export function panTimeline(share: number): void {
  const { start, end } = visibleSpan(useReview.getState());
  show(start + share * (end - start), end - start);
}
