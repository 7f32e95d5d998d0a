import { lengthOf } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Size } from '../../ui/controls/size.ts';
import { seek } from '../review/navigation.ts';
import { type ReviewStore, useReview } from '../review/store.ts';
import { clamp, durationOf, windowSpan } from '../review/windows.ts';
import { FRESH_VIEW, ROW_LENGTHS_S, rowLengthS, SPEEDS, shownSpan, useViewer, type ViewerStore } from './store.ts';

// Where the viewer looks. It follows the review's cursor, and the cursor follows it.

/** Opening a window takes a worker, so that waits until the scrolling rests. */
const REST_MS = 120;
/** Of the view, on each side of a finding. */
const AROUND_FINDING = 0.06;
/** In mm/s. Any slower, and a wide complex cannot be told from a narrow one. */
const SLOWEST_READABLE = 10;

const holds = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;
const isInSight = (timeS: number): boolean => holds(shownSpan(), { start: timeS, end: timeS });
const middleOf = ({ start, end }: Span): number => (start + end) / 2;

export function lastStartS(view: ViewerStore, durationS: number): number {
  const lastS = Math.max(0, durationS - lengthOf(shownSpan(view)));
  return view.page ? view.pageRowS * Math.ceil(lastS / view.pageRowS) : lastS;
}

/** `startOf` is given the length that will be in sight. */
function show(changes: Partial<ViewerStore>, startOf: (lengthS: number) => number): void {
  const view = { ...useViewer.getState(), ...changes };
  const wantedS = startOf(lengthOf(shownSpan(view)));
  const startS = view.page ? view.pageRowS * Math.round(wantedS / view.pageRowS) : wantedS;
  useViewer.setState({ ...changes, startS: clamp(startS, 0, lastStartS(view, durationOf(useReview.getState()))) });
}

function centre(span: Span, changes: Partial<ViewerStore>): void {
  show(changes, (lengthS) => middleOf(span) - lengthS / 2);
}

let isOwnMove = false;
let resting: ReturnType<typeof setTimeout> | undefined;

/** Moves the cursor and leaves the view where it is. */
export function placeCursor(timeS: number): void {
  stopResting();
  isOwnMove = true;
  seek(timeS);
  isOwnMove = false;
}

function stopResting(): void {
  clearTimeout(resting);
  resting = undefined;
}

function bringCursor(): void {
  const { start, end } = shownSpan();
  const store = useReview.getState();
  placeCursor(store.playing ? start : middleOf({ start, end: Math.min(end, durationOf(store)) }));
}

export function scrollTo(startS: number): void {
  const before = useViewer.getState().startS;
  show({}, () => startS);
  if (useViewer.getState().startS === before) return;
  stopResting();
  if (useReview.getState().playing) bringCursor();
  else resting = setTimeout(bringCursor, REST_MS);
}

/** By a tenth of the paper, or by a row of a page. */
export function scrollStep(direction: 1 | -1): void {
  const view = useViewer.getState();
  scrollTo(view.startS + direction * rowLengthS(view) * (view.page ? 1 : 0.1));
}

/** A little of one screen stays in sight on the next. */
export function scrollScreen(direction: 1 | -1): void {
  const view = useViewer.getState();
  scrollTo(view.startS + direction * lengthOf(shownSpan(view)) * (view.page ? 1 : 0.95));
}

/** `fixedS` keeps its place on the paper. */
export function rescale(changes: Partial<ViewerStore>, fixedS = useReview.getState().cursorS): void {
  const span = shownSpan();
  const share = isInSight(fixedS) ? (fixedS - span.start) / lengthOf(span) : 0.5;
  show({ fitSpeed: null, ...changes }, (lengthS) => fixedS - share * lengthS);
  if (!isInSight(fixedS)) centre({ start: fixedS, end: fixedS }, {});
  if (!isInSight(useReview.getState().cursorS)) placeCursor(fixedS);
}

/** Shows a moment as a strip at the chosen speed. */
export function openStrip(timeS: number): void {
  centre({ start: timeS, end: timeS }, { page: false, fitSpeed: null });
  placeCursor(timeS);
}

export function togglePage(): void {
  if (useViewer.getState().page) openStrip(useReview.getState().cursorS);
  else rescale({ page: true });
}

/** Beyond the slowest speed lies the page, and beyond its shortest rows the strip. */
export function zoom(direction: 1 | -1, fixedS?: number): void {
  const { page, pageRowS, speed, fitSpeed } = useViewer.getState();
  if (page) {
    const next = ROW_LENGTHS_S[ROW_LENGTHS_S.indexOf(pageRowS) + direction];
    if (next || direction > 0) rescale(next ? { pageRowS: next } : { page: false }, fixedS);
  } else if (fitSpeed && direction > 0) rescale({}, fixedS);
  else {
    const next = SPEEDS[SPEEDS.indexOf(fitSpeed ?? speed) + direction];
    if (next || direction < 0) rescale(next ? { speed: next } : { page: true, speed: 25 }, fixedS);
  }
}

/** The current window where it fits, and otherwise the cursor. */
function showCursor(store: ReviewStore): void {
  const { cursorS, playing } = store;
  const view = { ...useViewer.getState(), fitSpeed: null };
  const [span, window] = [shownSpan(view), windowSpan(store)];
  const fits = lengthOf(window) <= lengthOf(span) && holds(window, { start: cursorS, end: cursorS });
  if (fits && holds(span, window)) show({ fitSpeed: null }, () => span.start);
  else if (view.page) centre({ start: cursorS, end: cursorS }, { fitSpeed: null });
  else if (fits && (!playing || lengthOf(span) < 2 * lengthOf(window))) centre(window, { fitSpeed: null });
  else show({ fitSpeed: null }, (lengthS) => cursorS - lengthS * (playing || cursorS === window.start ? 0.02 : 0.5));
}

/** Wholly, at a lower speed if it needs one. Of one that is too long to be read so, the beginning is shown. */
export function showStretch(stretch: Span): void {
  const view = useViewer.getState();
  const fitsAt = (fitSpeed: number): boolean =>
    lengthOf(stretch) <= (1 - 2 * AROUND_FINDING) * lengthOf(shownSpan({ ...view, fitSpeed }));
  const speed = SPEEDS.findLast(
    (one) => one <= view.speed && one >= Math.min(view.speed, SLOWEST_READABLE) && fitsAt(one),
  );
  if (!speed) {
    show({ fitSpeed: null }, (lengthS) => stretch.start - 0.2 * lengthS);
    return;
  }
  const fitSpeed = speed < view.speed ? speed : null;
  const half = lengthOf(shownSpan({ ...view, fitSpeed })) / 2;
  const reach = half * (1 - 2 * AROUND_FINDING);
  // As much of the current window as the stretch leaves room for.
  const middleS = clamp(middleOf(windowSpan(useReview.getState())), stretch.end - reach, stretch.start + reach);
  show({ fitSpeed }, () => middleS - half);
}

export function resize(size: Size): void {
  const { cursorS } = useReview.getState();
  const { startS } = useViewer.getState();
  show({ size }, () => startS);
  if (!resting && !isInSight(cursorS)) showCursor(useReview.getState());
}

function follow(before: ReviewStore): void {
  const store = useReview.getState();
  const finding = store.view?.findings.find(({ id }) => id === store.findingId);
  const isAtFinding = finding && store.cursorS === Math.max(finding.start, windowSpan(store).start);
  // Stepping through the windows of a long finding also leaves the cursor at a window's start.
  const wentToFinding = store.findingId !== before.findingId || (isAtFinding && store.cursorS - finding.start < 1.5);
  const wentToWindow = !store.playing && store.cursorS === windowSpan(store).start;
  if (finding && wentToFinding) showStretch(finding);
  else if (wentToWindow || !isInSight(store.cursorS)) showCursor(store);
}

/** Ties the view to the review for good. */
export function followReview(): void {
  let earliest: ReviewStore | null = null;
  useReview.subscribe((store, before) => {
    if (store.state?.recording.id !== before.state?.recording.id) useViewer.setState(FRESH_VIEW);
    if (isOwnMove || (store.cursorS === before.cursorS && store.findingId === before.findingId)) return;
    stopResting();
    if (earliest) return;
    // One move may change the store several times.
    earliest = before;
    queueMicrotask(() => {
      follow(earliest ?? before);
      earliest = null;
    });
  });
  // A decision is about what is on screen.
  for (const type of ['keydown', 'pointerdown']) addEventListener(type, () => resting && bringCursor(), true);
}
