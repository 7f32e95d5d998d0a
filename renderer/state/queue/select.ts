import type { AnalysisView } from '../../../shared/contract/review.ts';
import { type Episode, episodesOf, isOpen, type StretchEpisode, waitingIn } from '../../../shared/review/episodes.ts';
import type { ReviewStore } from '../review/store.ts';
import { indexAt, isPreviewing } from '../review/windows.ts';

const NONE: Episode[] = [];
const queues = new WeakMap<AnalysisView, Episode[]>();

/** The store is asked at every frame of playback, so each view's queue is made once. */
export function queueOf({ view }: ReviewStore): Episode[] {
  if (!view) return NONE;
  const queue = queues.get(view) ?? episodesOf(view);
  queues.set(view, queue);
  return queue;
}

/** The episode whose windows are on screen together, in place of the current window's signals. */
export function sheetOf(store: ReviewStore): StretchEpisode | null {
  if (!store.onSheet || store.range || store.viewedId !== null || isPreviewing(store)) return null;
  const episode = queueOf(store).find(({ id }) => id === store.episodeId);
  return episode && 'concern' in episode ? episode : null;
}

export function episodeAt(store: ReviewStore, index: number): StretchEpisode | undefined {
  return queueOf(store).find(
    (episode): episode is StretchEpisode =>
      'concern' in episode && episode.stretches.some((stretch) => stretch.some((window) => window.index === index)),
  );
}

/** The open episodes in that direction from `fromId`, going round at the ends. It comes last itself. */
export function openFrom(store: ReviewStore, direction: 1 | -1, fromId = store.episodeId): Episode[] {
  const queue = direction > 0 ? queueOf(store) : [...queueOf(store)].reverse();
  const next = queue.findIndex(({ id }) => id === fromId) + 1;
  return [...queue.slice(next), ...queue.slice(0, next)].filter(isOpen);
}

/** Of a finding that begins in a window's last moments, the next window shows more. */
const FINDING_LEAD_S = 1.5;

/** The window at which an episode opens. */
export function entryOf(store: ReviewStore, episode: Episode): number {
  if ('concern' in episode) return (waitingIn(episode).at(0) ?? episode.stretches[0][0]).index;
  const { start, end } = episode.finding;
  return indexAt(store, Math.min(start + FINDING_LEAD_S, (start + end) / 2));
}
