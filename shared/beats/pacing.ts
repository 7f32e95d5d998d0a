import type { Finding } from '../contract/findings.ts';
import type { Span } from '../contract/time.ts';
import type { BeatSeries, Stretch } from './series.ts';
import { merged } from './spans.ts';

/** Fewer sharp strokes than this may be anything. */
const FEWEST_SPIKES = 4;
/** A pacemaker on demand rests between its beats. */
const SAME_EPISODE_S = 30;
/** A beat answers a spike within this time, which allows for an atrial spike's way to the ventricles. */
export const CAPTURE_S = { earliest: -0.1, latest: 0.45 };
const FEWEST_UNANSWERED = 2;

/** For times that are asked about in rising order. */
function coverageBy(spans: Span[]): (timeS: number) => boolean {
  let next = 0;
  return (timeS) => {
    while (spans[next]?.end < timeS) next++;
    return spans[next]?.start <= timeS;
  };
}

/** Spikes in fibrillation, or with no beat after them where one would have shown. */
function unansweredSpikes({ spikes, beats }: BeatSeries, stretches: Stretch[], fibrillation: Span[]): number[] {
  const isReadable = coverageBy(stretches.map(({ start, end }) => ({ start, end: end - CAPTURE_S.latest })));
  const isFibrillating = coverageBy(fibrillation);
  const isAnswered = coverageBy(
    beats.map(({ timeS }) => ({ start: timeS - CAPTURE_S.latest, end: timeS - CAPTURE_S.earliest })),
  );
  return spikes.filter((timeS) => isFibrillating(timeS) || (isReadable(timeS) && !isAnswered(timeS)));
}

export function pacingFindings(series: BeatSeries, stretches: Stretch[], fibrillation: Span[]): Finding[] {
  const unanswered = unansweredSpikes(series, stretches, fibrillation);
  const episodes = merged(
    series.spikes.map((timeS) => ({ start: timeS, end: timeS })),
    SAME_EPISODE_S,
  );
  return episodes.flatMap((span): Finding[] => {
    const countOf = (timesS: number[]): number => timesS.filter((s) => s >= span.start && s <= span.end).length;
    const [count, failed] = [countOf(series.spikes), countOf(unanswered)];
    if (count < FEWEST_SPIKES) return [];
    const failure = failed >= FEWEST_UNANSWERED ? `, of which ${failed} seem to capture nothing` : '';
    return [{ kind: 'pacing', ...span, text: `Possible pacing: ${count} spikes${failure}.` }];
  });
}
