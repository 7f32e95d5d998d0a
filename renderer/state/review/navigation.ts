import type { ReviewedFinding } from '../../../shared/contract/review.ts';
import { entryOf } from '../queue/select.ts';
import { useReview } from './store.ts';
import { clamp, durationOf, indexAt, viewedComponent, windowCount, windowSpan } from './windows.ts';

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
    onSheet: false,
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
  const { start, end } = windowSpan(store, index);
  // The camera's reason is about most of the window. Its first frame often shows the face that is about to be covered.
  const isUnclear =
    store.modality === 'camera' && store.view?.windows.find((window) => window.index === index)?.automatic.reason;
  moveTo(index, isUnclear ? (start + end) / 2 : start);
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

export function goToFinding(finding: ReviewedFinding): void {
  const { id, start } = finding;
  const store = useReview.getState();
  const index = entryOf(store, { id, finding });
  moveTo(index, Math.max(start, windowSpan(store, index).start));
  useReview.setState({ findingId: id, episodeId: id, range: null });
}

export function stepComponent(by: number): void {
  const store = useReview.getState();
  const components = store.detail?.components ?? [];
  const next = components[components.findIndex(({ id }) => id === viewedComponent(store)?.id) + by];
  if (next) useReview.setState({ viewedId: next.id });
}
