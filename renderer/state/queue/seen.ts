import { create } from 'zustand';
import type { ReviewedFinding, ReviewedWindow } from '../../../shared/contract/review.ts';
import { useReview } from '../review/store.ts';

// What has been drawn before the reviewer's eyes in this sitting. Only that can be decided in bulk.

export const useSeen = create<{ keys: ReadonlySet<string> }>(() => ({ keys: new Set() }));

export function seenKey(item: Pick<ReviewedFinding, 'id'> | Pick<ReviewedWindow, 'index'>): string {
  return `${useReview.getState().view?.analysis.id}/${'id' in item ? item.id : item.index}`;
}

export function markSeen(key: string): void {
  const { keys } = useSeen.getState();
  if (!keys.has(key)) useSeen.setState({ keys: new Set(keys).add(key) });
}

/** Accepting vouches for a rate that was in question, so it has to have been on screen. */
export function mayAccept(window: ReviewedWindow): boolean {
  return (
    window.attention.length === 0 || window.final.heartRate === null || useSeen.getState().keys.has(seenKey(window))
  );
}
