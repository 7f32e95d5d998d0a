import { create } from 'zustand';
import { ownSpan, SAME_BEAT_S } from '../../../shared/beats/series.ts';
import { firstEndingAfter, merged, overlaps, without } from '../../../shared/beats/spans.ts';
import type { Estimate } from '../../../shared/contract/analysis.ts';
import type { BeatKind } from '../../../shared/contract/findings.ts';
import type { ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { kindsOf } from '../../../shared/review/beats.ts';
import { canEditWindow, windowAddress } from '../review/decisions.ts';
import { seek } from '../review/navigation.ts';
import { type ReviewStore, useReview } from '../review/store.ts';
import { edit } from '../review/sync.ts';
import { durationOf, isPreviewing, usedComponentId, viewedComponent } from '../review/windows.ts';
import { toast } from '../toast.ts';

/** A click or the cursor this close to a beat means that beat. */
const NEAR_S = 0.08;
const NEXT_BEAT_WITHIN_S = 30;

/** Edited beats on their way to the service, by window, so that quick edits build on each other. */
export const useUnsavedBeats = create<Record<number, number[] | undefined>>(() => ({}));

/** A stretch, and the window whose beats are shown in it. */
export interface Holder extends Span {
  estimate: Estimate;
  beats: number[];
  hasRate: boolean;
  /** Null where the beats are not stored ones: those of a preview, or of a component that is only being looked at. */
  window: ReviewedWindow | null;
}

export interface ShownBeat {
  timeS: number;
  kind: BeatKind;
  holder: Holder;
}

export function viewsOtherComponent(store: ReviewStore): boolean {
  return store.viewedId !== null && store.viewedId !== usedComponentId(store);
}

export function canEditBeats(store: ReviewStore): boolean {
  return canEditWindow(store) && !viewsOtherComponent(store);
}

function unstoredHolder(store: ReviewStore): Holder | null {
  const { detail, loading } = store;
  const isOther = viewsOtherComponent(store);
  if (!detail || loading || !(isOther || isPreviewing(store))) return null;
  const { estimate } = detail;
  const beats = (isOther && viewedComponent(store)?.beats) || estimate.beats;
  const { start, end, heartRate } = estimate;
  return { start, end, estimate, beats, hasRate: !isOther && heartRate !== null, window: null };
}

/** In time order. Where windows overlap, the current one comes first, then those that were edited, then the nearest. */
export function holdersIn(store: ReviewStore, span: Span): Holder[] {
  const windows = (!isPreviewing(store) && store.view?.windows) || [];
  const unsaved = useUnsavedBeats.getState();
  const unstored = unstoredHolder(store);
  const [preferred, rest]: Holder[][] = [unstored ? [unstored] : [], []];
  for (let i = firstEndingAfter(windows, span.start); windows[i]?.start < span.end; i++) {
    const window = windows[i];
    const { index, start, end, automatic, final, decision } = window;
    const beats = unsaved[index] ?? final.beats;
    const holder = { start, end, estimate: automatic, beats, hasRate: final.heartRate !== null, window };
    if (index === store.windowIndex) preferred.splice(unstored ? 1 : 0, 0, holder);
    else if (decision?.beatsEdited || unsaved[index]) preferred.push(holder);
    else rest.push({ ...holder, ...ownSpan(windows, i) });
  }
  const outside = (holder: Holder, taken: Span[]): Holder[] =>
    without([holder], taken).map((part) => ({ ...holder, ...part }));
  const taken = merged(preferred);
  return [
    ...preferred.flatMap((holder, i) => outside(holder, merged(preferred.slice(0, i)))),
    ...rest.flatMap((holder) => outside(holder, taken)),
  ]
    .filter((holder) => overlaps(holder, span))
    .sort((a, b) => a.start - b.start);
}

export const isWithin = (timeS: number, { start, end }: Span): boolean => start <= timeS && timeS < end;

/** Two windows can each find the beat at their seam. */
function isTwin({ timeS, holder }: ShownBeat, before: ShownBeat | undefined): boolean {
  const isAutomatic = !holder.window?.decision?.beatsEdited;
  return before !== undefined && before.holder !== holder && timeS - before.timeS < SAME_BEAT_S && isAutomatic;
}

export function beatsOf(holders: Holder[]): ShownBeat[] {
  const beats = holders.flatMap((holder) => {
    const kinds = kindsOf(holder.beats, holder.estimate);
    return holder.beats.flatMap((timeS, i) =>
      isWithin(timeS, holder) ? [{ timeS, kind: kinds?.[i] ?? 'usual', holder }] : [],
    );
  });
  return beats.filter((beat, i) => !isTwin(beat, beats[i - 1]));
}

const holdersAround = (timeS: number): Holder[] =>
  holdersIn(useReview.getState(), { start: timeS - 1, end: timeS + 1 });

export function beatNear(timeS: number): ShownBeat | undefined {
  const distance = (beat: ShownBeat): number => Math.abs(beat.timeS - timeS);
  return beatsOf(holdersAround(timeS))
    .filter((beat) => distance(beat) <= NEAR_S)
    .sort((a, b) => distance(a) - distance(b))[0];
}

/** Takes out one beat, puts in another, or both. Even across a window's edge it is one edit. */
export async function replaceBeat(from: ShownBeat | undefined, toS: number | undefined): Promise<void> {
  const target = toS === undefined ? undefined : holdersAround(toS).find((holder) => isWithin(toS, holder));
  if (toS !== undefined && !target?.window) return toast('A beat can only be set in an analysed window.');
  if (from && target?.window?.decision?.verdict === 'rejected')
    return toast('That window is rejected. Clear its decision before you move a beat into it.');
  const edited = new Map<number, number[]>();
  if (from?.holder.window)
    edited.set(
      from.holder.window.index,
      from.holder.beats.filter((beat) => beat !== from.timeS),
    );
  if (toS !== undefined && target?.window) {
    const { index } = target.window;
    edited.set(
      index,
      [...(edited.get(index) ?? target.beats), toS].sort((a, b) => a - b),
    );
  }
  const [first, into] = [...edited].map(([window, beats]) => ({ window, beats }));
  if (!first) return;
  useUnsavedBeats.setState(Object.fromEntries(edited));
  if (toS !== undefined) seek(toS);
  await edit({ kind: 'beats', ...windowAddress(), ...first, into }).finally(() => {
    for (const [index, beats] of edited)
      if (useUnsavedBeats.getState()[index] === beats) useUnsavedBeats.setState({ [index]: undefined });
  });
}

export function toggleBeat(timeS: number): Promise<void> {
  const beat = beatNear(timeS);
  return replaceBeat(beat, beat ? undefined : timeS);
}

export async function nudgeBeat(byS: number): Promise<void> {
  const beat = beatNear(useReview.getState().cursorS);
  if (beat) await replaceBeat(beat, beat.timeS + byS);
}

export function stepBeat(direction: 1 | -1): void {
  const store = useReview.getState();
  const { cursorS } = store;
  const within = (reachS: number): ShownBeat | undefined =>
    beatsOf(holdersIn(store, { start: cursorS - reachS, end: cursorS + reachS }))
      .filter(({ timeS }) => (timeS - cursorS) * direction > 0)
      .at(direction > 0 ? 0 : -1);
  const beat = within(NEXT_BEAT_WITHIN_S) ?? within(durationOf(store));
  if (beat) seek(beat.timeS);
}
