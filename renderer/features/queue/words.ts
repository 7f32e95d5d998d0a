import { CONCERN_NAMES, type Episode, extentOf, type StretchEpisode } from '../../../shared/review/episodes.ts';
import { FINDING_NAMES } from '../../../shared/review/finding-words.ts';
import type { TimeWriter } from '../../../shared/time/display.ts';

export const nameOf = (episode: Episode): string =>
  'finding' in episode ? FINDING_NAMES[episode.finding.kind] : CONCERN_NAMES[episode.concern];

export function whereOf({ stretches }: StretchEpisode, times: TimeWriter): string {
  return stretches.length > 1
    ? `${stretches.length} stretches from ${times.time(stretches[0][0].start, 0)}`
    : times.span(extentOf(stretches[0]), 0);
}
