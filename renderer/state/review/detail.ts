import type { WindowDetail } from '../../../shared/contract/analysis.ts';
import type { Roi } from '../../../shared/contract/roi.ts';
import { call, coalesced, problemOf } from '../../service/call.ts';
import { useApp } from '../app.ts';
import { entryOf, openFrom } from '../queue/select.ts';
import { isCatchingUp } from './follow.ts';
import { type ReviewStore, recordingOf, useReview } from './store.ts';
import { isPreviewing, parametersOf, windowCount, windowSpan } from './windows.ts';

// Keeps the store's `detail` on the current window, and fetches the likely next ones before they are asked for.

/** A window of 77 components takes about 2 MB. */
const MOST_KEPT = 40;

const arrived = new Map<string, WindowDetail>();
const underway = new Map<string, Promise<WindowDetail>>();

/** Until a running analysis reaches it, a window keeps its preview. */
function isPreviewed(store: ReviewStore, index: number): boolean {
  const { view } = store;
  if (!view || isPreviewing(store)) return true;
  return !view.analysis.complete && !view.analysis.stale && !view.windows.some((window) => window.index === index);
}

const revisions = new WeakMap<Roi[], number>();
let lastRevision = 0;

/** A preview may already show an edit that the store has not heard of, so an undo must not bring it back. */
function revisionOf(rois: Roi[]): number {
  const revision = revisions.get(rois) ?? ++lastRevision;
  revisions.set(rois, revision);
  return revision;
}

/** Everything that a window's detail depends on. */
function keyOf(store: ReviewStore, index: number): string {
  const { recording, review, sourceStatus } = recordingOf(store);
  const source = isPreviewed(store, index)
    ? [recording.id, parametersOf(store), revisionOf(review.rois)]
    : [store.view?.analysis.id, store.view?.analysis.complete];
  return JSON.stringify([index, source, review.roles, review.referenceOffsetS, review.blind, sourceStatus]);
}

function preview(store: ReviewStore, index: number, exact: boolean): Promise<WindowDetail> {
  return call('previewWindow', {
    recordingId: recordingOf(store).recording.id,
    parameters: parametersOf(store),
    startS: windowSpan(store, index).start,
    exact,
  });
}

function keep(key: string, detail: WindowDetail): WindowDetail {
  arrived.delete(key);
  arrived.set(key, detail);
  if (arrived.size > MOST_KEPT) arrived.delete([...arrived.keys()][0]);
  return detail;
}

async function fetchDetail(store: ReviewStore, index: number): Promise<WindowDetail> {
  const key = keyOf(store, index);
  const known = arrived.get(key) ?? underway.get(key);
  if (known) return known;
  const request =
    store.view && !isPreviewed(store, index)
      ? call('getWindow', { analysisId: store.view.analysis.id, window: index })
      : preview(store, index, false);
  underway.set(key, request);
  return keep(key, await request.finally(() => underway.delete(key)));
}

/** Requests cannot be called back, so a held arrow key may have only this many at once. */
const MOST_UNDERWAY = 2;

let wantedKey = '';

function present(key: string, detail: WindowDetail): void {
  if (key === wantedKey) useReview.setState({ detail, loading: false, problem: null });
}

const refined = new WeakSet<WindowDetail>();

/** Reads the preview on screen from the exact pixels and among its neighbours, unless an analysis is on its way to that. */
const refine = coalesced(async () => {
  const [store, key] = [useReview.getState(), wantedKey];
  const detail = arrived.get(key);
  if (!detail?.provisional || refined.has(detail) || store.modality !== 'camera') return;
  if (!isPreviewed(store, store.windowIndex) || isCatchingUp(useApp.getState().jobs, recordingOf(store))) return;
  const exact = await preview(store, store.windowIndex, true);
  refined.add(exact);
  present(key, keep(key, exact));
});

async function show(store: ReviewStore, key: string): Promise<void> {
  const known = arrived.get(key);
  if (!known) useReview.setState({ loading: true, problem: null });
  while (!known && !underway.has(key) && underway.size >= MOST_UNDERWAY) {
    await Promise.race(underway.values()).catch(() => undefined);
    if (key !== wantedKey) return;
  }
  const detail = known ? keep(key, known) : await fetchDetail(store, store.windowIndex);
  present(key, detail);
  if (detail.provisional) await refine();
}

async function prefetch(store: ReviewStore, key: string): Promise<void> {
  // Until this window is painted, the cores are needed for that.
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const { windowIndex } = store;
  const queued = openFrom(store, 1).at(0);
  // While ROIs are being adjusted, the workers are better kept free for the next adjustment.
  const likely = isPreviewed(store, windowIndex)
    ? [windowIndex + 1]
    : [windowIndex + 1, queued && entryOf(store, queued), windowIndex - 1, windowIndex + 2];
  for (const index of likely) {
    if (key !== wantedKey || underway.size >= MOST_UNDERWAY) return;
    // If it fails here it fails again, and is reported, when the reviewer gets there.
    if (index !== undefined && index >= 0 && index < windowCount(store))
      await fetchDetail(store, index).catch(() => undefined);
  }
}

export function followWindow(): void {
  useReview.subscribe((store, before) => {
    if (
      !store.state ||
      (store.state === before.state &&
        store.view === before.view &&
        store.windowIndex === before.windowIndex &&
        store.pickedId === before.pickedId)
    )
      return;
    const key = keyOf(store, store.windowIndex);
    // Opening a recording again empties the store, though its key may be the same.
    if (key === wantedKey && (store.detail || !before.detail) && (store.problem || !before.problem)) return;
    wantedKey = key;
    show(store, key).then(
      () => prefetch(store, key),
      (error) => key === wantedKey && useReview.setState({ detail: null, loading: false, problem: problemOf(error) }),
    );
  });
}
