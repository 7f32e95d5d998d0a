import { create } from 'zustand';
import type { Span } from '../../shared/contract/time.ts';
import { currentFinding } from './findings/select.ts';
import { seek } from './review/navigation.ts';
import { type ReviewStore, useReview } from './review/store.ts';
import { clamp, durationOf, windowSpan } from './review/windows.ts';

export const PLAYBACK_RATES = [0.1, 0.25, 0.5, 1, 2, 4, 8];
/** A finding's loop shows how it begins and ends. */
const AROUND_FINDING_S = 1;

interface PlaybackStore {
  /** Seconds of the recording in one second. */
  rate: number;
  looping: boolean;
  /** The stretch that is being repeated, while it plays. */
  loop: Span | null;
}

export const usePlayback = create<PlaybackStore>(() => ({ rate: 1, looping: false, loop: null }));

export function togglePlayback(): void {
  const store = useReview.getState();
  if (!store.playing && store.cursorS >= durationOf(store)) seek(0);
  useReview.setState({ playing: !store.playing });
}

export function toggleLoop(): void {
  usePlayback.setState(({ looping }) => ({ looping: !looping, loop: null }));
}

export function stepRate(by: 1 | -1): void {
  usePlayback.setState(({ rate }) => ({ rate: PLAYBACK_RATES[PLAYBACK_RATES.indexOf(rate) + by] ?? rate }));
}

/** The selection, else the finding that the reviewer went to, else the window. */
function stretchToLoop(store: ReviewStore): Span {
  const finding = currentFinding(store);
  const { start, end } =
    store.range ??
    (finding && finding.id === store.findingId
      ? { start: finding.start - AROUND_FINDING_S, end: finding.end + AROUND_FINDING_S }
      : windowSpan(store));
  return { start: Math.max(0, start), end: Math.min(durationOf(store), end) };
}

/** Where the cursor will be after that much real time. */
export function cursorAfter(elapsedMs: number): number {
  const store = useReview.getState();
  const { rate, loop } = usePlayback.getState();
  const timeS = store.cursorS + (store.playing ? (rate * elapsedMs) / 1000 : 0);
  if (!loop || loop.end <= loop.start) return clamp(timeS, 0, durationOf(store));
  return timeS < loop.start ? loop.start : loop.start + ((timeS - loop.start) % (loop.end - loop.start));
}

/** Runs the cursor by the real clock, however slowly anything is drawn, until the returned function is called. */
export function runClock(): () => void {
  let lastMs = performance.now();
  let left = useReview.getState();
  let frame = requestAnimationFrame(function tick(): void {
    const nowMs = performance.now();
    const store = useReview.getState();
    const { looping, loop } = usePlayback.getState();
    const wasMoved = store.cursorS !== left.cursorS || store.range !== left.range;
    if (looping && (!loop || wasMoved)) usePlayback.setState({ loop: stretchToLoop(store) });
    seek(cursorAfter(nowMs - lastMs));
    [lastMs, left] = [nowMs, useReview.getState()];
    if (left.cursorS >= durationOf(store)) useReview.setState({ playing: false });
    else frame = requestAnimationFrame(tick);
  });
  return () => {
    cancelAnimationFrame(frame);
    usePlayback.setState({ loop: null });
  };
}
