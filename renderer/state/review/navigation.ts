import type { ReviewedFinding } from '../../../shared/contract/review.ts';
import { undecidedNeighbour } from '../findings/select.ts';
import { toast } from '../toast.ts';
import { useReview } from './store.ts';
import {
  clamp,
  durationOf,
  indexAt,
  queuedNeighbour,
  queueOf,
  viewedComponent,
  windowCount,
  windowSpan,
} from './windows.ts';

function moveTo(windowIndex: number, cursorS: number): void {
  const store = useReview.getState();
  let { zoom } = store;
  if (zoom && (cursorS < zoom.start || cursorS >= zoom.end)) {
    const lengthS = zoom.end - zoom.start;
    const start = clamp(cursorS - lengthS / 2, 0, durationOf(store) - lengthS);
    zoom = { start, end: start + lengthS };
  }
  useReview.setState({
    windowIndex,
    cursorS,
    zoom,
    viewedId: windowIndex === store.windowIndex ? store.viewedId : null,
  });
}

export function seek(timeS: number): void {
  const store = useReview.getState();
  const cursorS = clamp(timeS, 0, durationOf(store));
  moveTo(indexAt(store, cursorS), cursorS);
}

export function goToWindow(wanted: number): void {
  const store = useReview.getState();
  const index = clamp(wanted, 0, Math.max(0, windowCount(store) - 1));
  moveTo(index, windowSpan(store, index).start);
  if (store.range) useReview.setState({ range: null });
}

export function stepWindow(by: number): void {
  goToWindow(useReview.getState().windowIndex + by);
}

/** Moves on, and selects everything between where the selection began and the new window. */
export function extendRange(by: number): void {
  const store = useReview.getState();
  const from = windowSpan(store);
  const held = store.range ?? from;
  const lengthS = from.end - from.start;
  const anchorS = from.start <= held.start ? held.end - lengthS : held.start;
  stepWindow(by);
  const { start } = windowSpan(useReview.getState());
  useReview.setState({ range: { start: Math.min(anchorS, start), end: Math.max(anchorS, start) + lengthS } });
}

/** Of a finding that begins in a window's last moments, the next window shows more. */
const FINDING_LEAD_S = 1.5;

export function goToFinding({ id, start, end }: ReviewedFinding): void {
  const store = useReview.getState();
  const index = indexAt(store, Math.min(start + FINDING_LEAD_S, (start + end) / 2));
  moveTo(index, Math.max(start, windowSpan(store, index).start));
  useReview.setState({ findingId: id, pastFindings: false, range: null });
}

/** The queue is a ring: the undecided findings, gravest first, and then the windows in time order. */
export function stepQueue(direction: 1 | -1): void {
  const store = useReview.getState();
  const windows = queueOf(store).map(({ index }) => index);
  if (direction < 0) windows.reverse();
  const nextWindow = queuedNeighbour(store, direction) ?? windows.at(0);
  const firstFinding = undecidedNeighbour(store, direction, null);
  const goesRound = nextWindow === undefined || (nextWindow - store.windowIndex) * direction <= 0;
  const finding = store.pastFindings
    ? goesRound && firstFinding
    : (undecidedNeighbour(store, direction, store.findingId) ?? (windows.length === 0 && firstFinding));
  const window = firstFinding && !store.pastFindings ? windows.at(0) : nextWindow;
  if (finding) goToFinding(finding);
  else if (window === undefined) toast('Nothing is waiting for review.');
  else {
    goToWindow(window);
    useReview.setState({ findingId: null, pastFindings: true });
  }
}

export function stepComponent(by: number): void {
  const store = useReview.getState();
  const components = store.detail?.components ?? [];
  const next = components[components.findIndex(({ id }) => id === viewedComponent(store)?.id) + by];
  if (next) useReview.setState({ viewedId: next.id });
}
