import type { Decision, Edit, ReviewedWindow } from '../../../shared/contract/review.ts';
import { waitingIn } from '../../../shared/review/episodes.ts';
import { call } from '../../service/call.ts';
import { counted } from '../../ui/format.ts';
import { goToEpisode, settle } from '../queue/move.ts';
import { mayAccept } from '../queue/seen.ts';
import { episodeAt, sheetOf } from '../queue/select.ts';
import { askForName, hasName } from '../reviewer.ts';
import { currentTimes } from '../time.ts';
import { toast } from '../toast.ts';
import { follow } from './follow.ts';
import { goToWindow } from './navigation.ts';
import { isLocked, type ReviewStore, useReview } from './store.ts';
import { change, edit } from './sync.ts';
import { currentWindow, selectedWindows, usedComponentId, viewedComponent } from './windows.ts';

type Verdict = Extract<Edit, { kind: 'decide' }>['verdict'];

/** What accepting or rejecting would cover: what waits on the sheet, else the range, else the current window. */
export function targetWindows(store: ReviewStore): ReviewedWindow[] {
  const sheet = sheetOf(store);
  return sheet ? waitingIn(sheet) : selectedWindows(store);
}

export function canDecide(store: ReviewStore): boolean {
  return !isLocked(store) && targetWindows(store).length > 0;
}

export function decidedWindows(store: ReviewStore): ReviewedWindow[] {
  return (sheetOf(store)?.stretches.flat() ?? selectedWindows(store)).filter(({ decision }) => decision);
}

export function canEditWindow(store: ReviewStore): boolean {
  return !isLocked(store) && !sheetOf(store) && currentWindow(store) !== null;
}

/** Names the current window in an edit. */
export function windowAddress(): { analysisId: string; window: number } {
  const { view, windowIndex } = useReview.getState();
  return { analysisId: view?.analysis.id ?? '', window: windowIndex };
}

export function decide(verdict: Verdict, windows: ReviewedWindow[], reason?: string): Promise<void> {
  const { analysisId } = windowAddress();
  return edit({ kind: 'decide', analysisId, windows: windows.map(({ index }) => index), verdict, reason });
}

/** Accepting confirms what is on screen: another component than the one in use, or the reviewer's own result. */
async function acceptWindow(store: ReviewStore, window: ReviewedWindow): Promise<void> {
  const { viewedId } = store;
  if (viewedId !== null && viewedId !== usedComponentId(store))
    await edit({ kind: 'choose', ...windowAddress(), window: window.index, component: viewedId });
  else if (window.decision?.verdict !== 'overruled') await decide('accept', [window]);
}

/** From a window of the queue it goes back to what is left of its episode, or on to the next. */
function decideWindow(store: ReviewStore, window: ReviewedWindow, send: () => Promise<void>): Promise<void> {
  const episode = episodeAt(store, window.index);
  const isQueued = episode && (window.attention.length > 0 || episode.id === store.episodeId);
  if (isQueued && waitingIn(episode).every((other) => other === window)) return settle(episode.id, send);
  if (isQueued) goToEpisode(episode);
  else goToWindow(window.index + 1);
  return send();
}

/** Those of a sheet or a range that can be accepted at once. It says so if that leaves a rate in the queue. */
function acceptable(windows: ReviewedWindow[]): ReviewedWindow[] {
  const waiting = windows.filter(({ decision }) => !decision);
  const allowed = waiting.filter(mayAccept);
  if (allowed.length < waiting.length)
    toast(
      `Left in the queue: ${counted(waiting.length - allowed.length, 'window')} whose rate has not been on screen yet.`,
    );
  return allowed;
}

/** One decision on all of `targetWindows`, after which it moves on. `store` is what was on screen when it was made. */
export async function decideSelection(
  verdict: 'accept' | 'reject',
  reason?: string,
  store = useReview.getState(),
): Promise<void> {
  const [sheet, windows] = [sheetOf(store), targetWindows(store)];
  if (!hasName()) await askForName();
  if (!sheet && !store.range)
    return decideWindow(store, windows[0], () =>
      verdict === 'accept' ? acceptWindow(store, windows[0]) : decide(verdict, windows, reason),
    );
  const covered = verdict === 'accept' ? acceptable(windows) : windows;
  const send = (): Promise<void> => decide(verdict, covered, reason);
  useReview.setState({ range: null });
  if (sheet && covered.length === windows.length) await settle(sheet.id, send);
  else if (covered.length > 0) await send();
}

export function clearSelection(): Promise<void> {
  const windows = decidedWindows(useReview.getState());
  useReview.setState({ range: null });
  return decide('clear', windows);
}

export async function chooseViewedComponent(): Promise<void> {
  const component = viewedComponent(useReview.getState());
  if (component) await edit({ kind: 'choose', ...windowAddress(), component: component.id });
}

/** Another analysis has other components, so only edited beats can be carried over. */
export function repeatBeats({ beats }: Decision): Promise<void> {
  return edit({ kind: 'beats', ...windowAddress(), beats });
}

export function stepHistory(direction: 'undo' | 'redo'): Promise<void> {
  return change(async (recordingId) => {
    const step = (await call('getRecording', { recordingId }))[direction];
    if (!step) return;
    await call(direction, { recordingId, follow: follow() });
    toast(`${direction === 'undo' ? 'Undid' : 'Redid'}: ${currentTimes().summary(step)}`);
  });
}
