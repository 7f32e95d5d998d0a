import { canEditWindow, windowAddress } from '../review/decisions.ts';
import { seek } from '../review/navigation.ts';
import { type ReviewStore, useReview } from '../review/store.ts';
import { edit } from '../review/sync.ts';
import { clamp, currentWindow, usedComponentId, viewedComponent, windowSpan } from '../review/windows.ts';
import { useTraces } from './store.ts';

/** A click or the cursor this close to a beat means that beat. */
const NEAR_S = 0.08;
const NO_BEATS: number[] = [];

function viewsUsedComponent(store: ReviewStore): boolean {
  const usedId = usedComponentId(store);
  return usedId === null ? store.viewedId === null : viewedComponent(store)?.id === usedId;
}

export function canEditBeats(store: ReviewStore): boolean {
  return canEditWindow(store) && !store.loading && viewsUsedComponent(store);
}

/** On the component in use these are the beats that count; on another, the ones it would give. */
export function shownBeats(store: ReviewStore): number[] {
  const { unsavedBeats } = useTraces.getState();
  if (store.loading || !viewsUsedComponent(store)) return viewedComponent(store)?.beats ?? NO_BEATS;
  if (unsavedBeats?.windowIndex === store.windowIndex) return unsavedBeats.beats;
  return (currentWindow(store)?.final ?? store.detail?.estimate)?.beats ?? NO_BEATS;
}

export function beatNear(timeS: number): number | undefined {
  return shownBeats(useReview.getState())
    .filter((beat) => Math.abs(beat - timeS) <= NEAR_S)
    .sort((a, b) => Math.abs(a - timeS) - Math.abs(b - timeS))[0];
}

/** Takes out one beat, puts in another, or both. */
export async function replaceBeat(fromS: number | undefined, toS: number | undefined): Promise<void> {
  const store = useReview.getState();
  const { start, end } = windowSpan(store);
  const added = toS === undefined ? [] : [clamp(toS, start, end - 0.001)];
  const beats = [...shownBeats(store).filter((beat) => beat !== fromS), ...added].sort((a, b) => a - b);
  useTraces.setState({ unsavedBeats: { windowIndex: store.windowIndex, beats } });
  added.forEach(seek);
  await edit({ kind: 'beats', ...windowAddress(), beats }).finally(() => {
    if (useTraces.getState().unsavedBeats?.beats === beats) useTraces.setState({ unsavedBeats: null });
  });
}

export function toggleBeat(timeS: number): Promise<void> {
  const beat = beatNear(timeS);
  return replaceBeat(beat, beat === undefined ? timeS : undefined);
}

export async function nudgeBeat(byS: number): Promise<void> {
  const beat = beatNear(useReview.getState().cursorS);
  if (beat !== undefined) await replaceBeat(beat, beat + byS);
}

export function stepBeat(direction: 1 | -1): void {
  const store = useReview.getState();
  const beyond = shownBeats(store).filter((beat) => (beat - store.cursorS) * direction > 0);
  const beat = beyond.at(direction > 0 ? 0 : -1);
  if (beat !== undefined) seek(beat);
}
