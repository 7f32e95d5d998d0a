import type { Decision, Edit } from '../../../shared/contract/review.ts';
import { call } from '../../service/call.ts';
import { askForName, hasName } from '../reviewer.ts';
import { currentTimes } from '../time.ts';
import { toast } from '../toast.ts';
import { goToWindow } from './navigation.ts';
import { isLocked, type ReviewStore, useReview } from './store.ts';
import { change, edit } from './sync.ts';
import { currentWindow, queuedNeighbour, selectedWindows, usedComponentId, viewedComponent } from './windows.ts';

type Verdict = Extract<Edit, { kind: 'decide' }>['verdict'];

export function canDecide(store: ReviewStore): boolean {
  return !isLocked(store) && selectedWindows(store).length > 0;
}

export function canEditWindow(store: ReviewStore): boolean {
  return !isLocked(store) && currentWindow(store) !== null;
}

/** Names the current window in an edit. */
export function windowAddress(): { analysisId: string; window: number } {
  const { view, windowIndex } = useReview.getState();
  return { analysisId: view?.analysis.id ?? '', window: windowIndex };
}

export function decide(verdict: Verdict, windows: number[]): Promise<void> {
  return edit({ kind: 'decide', analysisId: windowAddress().analysisId, windows, verdict });
}

/** Decides on the selection. After a single window it moves on: along the queue if that window was in it. */
export async function decideSelection(verdict: Verdict): Promise<void> {
  const store = useReview.getState();
  const windows = selectedWindows(store);
  const address = windowAddress();
  // Accepting means what is on screen, which may be another component than the one in use.
  const isOther =
    verdict === 'accept' && !store.range && store.viewedId !== null && store.viewedId !== usedComponentId(store);
  if (!hasName()) await askForName();
  // Accepting confirms what is on screen, so it must not take back the reviewer's own component or beats.
  const isOwn = verdict === 'accept' && windows.length === 1 && windows[0].decision?.verdict === 'overruled';
  if (store.range) useReview.setState({ range: null });
  else if (verdict !== 'clear')
    goToWindow(
      windows[0].attention.length > 0 ? (queuedNeighbour(store, 1) ?? store.windowIndex) : store.windowIndex + 1,
    );
  if (isOther && store.viewedId) await edit({ kind: 'choose', ...address, component: store.viewedId });
  else if (!isOwn)
    await decide(
      verdict,
      windows.map(({ index }) => index),
    );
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
    await call(direction, { recordingId });
    toast(`${direction === 'undo' ? 'Undid' : 'Redid'}: ${currentTimes().summary(step)}`);
  });
}
