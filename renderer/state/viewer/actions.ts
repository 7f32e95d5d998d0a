import { lengthOf, overlaps } from '../../../shared/beats/spans.ts';
import type { Pin, ReviewedWindow } from '../../../shared/contract/review.ts';
import type { DisplayFilters } from '../../../shared/contract/signals.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { openDialog } from '../app.ts';
import { seek } from '../review/navigation.ts';
import { type ReviewStore, useReview } from '../review/store.ts';
import { edit } from '../review/sync.ts';
import { durationOf, isPreviewing, windowSpan } from '../review/windows.ts';
import { shownLanes } from './lanes.ts';
import { showStretch } from './navigation.ts';
import { GAINS, gainOf, OWN_SCALE, shownSpan, useViewer, type ViewerStore } from './store.ts';

/** A row of the report's paper. */
const STRIP_S = 10;

export function setGain(gain: number): void {
  useViewer.setState(({ page }) => (page ? { pageGain: gain } : { gain }));
}

export function stepGain(direction: 1 | -1): void {
  const gain = gainOf(useViewer.getState());
  setGain(gain === OWN_SCALE ? 10 : GAINS[GAINS.indexOf(gain) + direction] || gain);
}

export function changeFilters(change: (filters: DisplayFilters) => Partial<DisplayFilters>): void {
  useViewer.setState(({ filters }) => ({ filters: { ...filters, ...change(filters) } }));
}

export function toggle(name: 'cleaned' | 'enlarged'): void {
  useViewer.setState((view) => ({ [name]: !view[name] }));
}

/** The calipers start with one leg at the cursor. */
export function toggleTool(wanted: ViewerStore['tool']): void {
  const tool = useViewer.getState().tool === wanted ? 'pan' : wanted;
  useViewer.setState({
    tool,
    calipers: tool === 'calipers' ? { from: { timeS: useReview.getState().cursorS } } : null,
  });
}

/** Every window that holds any of the selection. */
export function touchedWindows(store: ReviewStore): ReviewedWindow[] {
  const { range, view } = store;
  return range && view && !isPreviewing(store) ? view.windows.filter((window) => overlaps(window, range)) : [];
}

/** Only whole windows can be rejected, so the selection grows to those that it touches. */
export function rejectTouched(): void {
  const windows = touchedWindows(useReview.getState());
  useReview.setState({ range: { start: windows[0].start, end: windows[windows.length - 1].end } });
  openDialog('reject');
}

/** The selection, else as many whole strips as are in view. A page is too long for that, so there it is the window. */
export function stretchToPin(): Span {
  const store = useReview.getState();
  if (store.range || useViewer.getState().page) return store.range ?? windowSpan(store);
  const shown = shownSpan();
  const lengthS = STRIP_S * Math.floor(lengthOf(shown) / STRIP_S) || lengthOf(shown);
  const start = lengthS < STRIP_S ? shown.start : Math.round(shown.start + shown.end - lengthS) / 2;
  return { start, end: Math.min(start + lengthS, durationOf(store)) };
}

/** With the channels and the gain that are on screen. */
export function pinStrip(span: Span, label: string): Promise<void> {
  const view = useViewer.getState();
  const lanes = shownLanes(useReview.getState(), view);
  const channelIds = lanes.flatMap(({ kind, id }) => (kind === 'channel' ? [id] : []));
  const pin: Pin = {
    ...span,
    id: crypto.randomUUID(),
    label,
    channelIds: channelIds.length > 0 ? channelIds : undefined,
    gainMmPerMv: view.gain === OWN_SCALE ? undefined : view.gain,
  };
  return edit({ kind: 'put-pin', pin });
}

export function goToPin(pin: Pin): void {
  seek((pin.start + pin.end) / 2);
  // After the view has followed the cursor.
  queueMicrotask(() => showStretch(pin));
}
