import { overlaps } from '../../../shared/beats/spans.ts';
import type { ReviewedFinding } from '../../../shared/contract/review.ts';
import { gravestFirst, isStanding, isUndecided } from '../../../shared/review/finding-words.ts';
import { sheetOf } from '../queue/select.ts';
import type { ReviewStore } from '../review/store.ts';
import { indexAt, windowSpan } from '../review/windows.ts';

const NONE: ReviewedFinding[] = [];
const ranked = new WeakMap<ReviewedFinding[], ReviewedFinding[]>();

/** Gravest first. The store is asked at every frame of playback, so each list is sorted once. */
export function rankedFindings({ view }: ReviewStore): ReviewedFinding[] {
  const findings = view?.findings ?? NONE;
  const sorted = ranked.get(findings) ?? gravestFirst(findings);
  ranked.set(findings, sorted);
  return sorted;
}

export function findingsInWindow(store: ReviewStore): ReviewedFinding[] {
  const span = windowSpan(store);
  return rankedFindings(store).filter((finding) => overlaps(finding, span));
}

/** The one that the reviewer went to while it is in sight, else the gravest in this window. */
export function currentFinding(store: ReviewStore): ReviewedFinding | null {
  if (sheetOf(store)) return null;
  const here = findingsInWindow(store);
  const chosen = rankedFindings(store).find(({ id }) => id === store.findingId);
  // One that lies outside the analysed span is shown at the nearest window.
  if (chosen && (here.includes(chosen) || indexAt(store, chosen.start) === store.windowIndex)) return chosen;
  return here.find(isUndecided) ?? here.find(isStanding) ?? here.at(0) ?? null;
}
