import type { Episode } from '../../../shared/review/episodes.ts';
import { goToFinding, goToWindow } from '../review/navigation.ts';
import { useReview } from '../review/store.ts';
import { toast } from '../toast.ts';
import { seenKey } from './seen.ts';
import { entryOf, openFrom } from './select.ts';

/** Episodes whose decision is on its way to the service, so that they still look open. */
const settling = new Set<string>();
/** Those that the reviewer has moved on from. */
const passed = new Set<string>();

export function goToEpisode(episode: Episode): void {
  if ('finding' in episode) goToFinding(episode.finding);
  else {
    goToWindow(entryOf(useReview.getState(), episode));
    const onSheet = episode.stretches.flat().length > 1;
    useReview.setState({ episodeId: episode.id, findingId: null, viewedId: null, playing: false, onSheet });
  }
}

/** Findings come once the analysis has finished, perhaps behind the reviewer's place. They still come first. */
export function stepQueue(direction: 1 | -1, fromId = useReview.getState().episodeId): void {
  const store = useReview.getState();
  if (fromId) passed.add(seenKey({ id: fromId }));
  const isNew = (episode: Episode): boolean => 'finding' in episode && !passed.has(seenKey(episode));
  const next =
    (direction > 0 && openFrom(store, 1, null).find(isNew)) ||
    openFrom(store, direction, fromId).find(({ id }) => !settling.has(id));
  if (next) goToEpisode(next);
  else toast('Nothing is waiting for review.', 'good');
}

/** Sends the decision that settles an episode, and moves on without waiting for the answer. */
export async function settle(id: string, send: () => Promise<void>): Promise<void> {
  const sent = send();
  settling.add(id);
  stepQueue(1, id);
  await sent.finally(() => settling.delete(id));
}
