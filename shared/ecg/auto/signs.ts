import { clipped, lengthOf, merged, without } from '../../beats/spans.ts';
import type { Signs } from '../../contract/findings.ts';
import type { Span } from '../../contract/time.ts';
import { sum } from '../../dsp/statistics.ts';
import { spansAbove, spikesOf } from '../network/events.ts';
import { LEAD_HZ } from '../network/lead-frames.ts';
import { type Detection, FIBRILLATING, IN_RUN, PAUSING } from './find-beats.ts';

/** A longer interval counts only as far as the network hears a pause in it. */
const LONG_S = 2.6;
/** The pause output rises and falls this far from the beats around it, and may dip for this long. */
const PAUSE_EDGE_S = 0.9;
/** The chances that an interval's ends are beats, and that none lies between them. */
const BELIEVED = { beat: 0.6, between: 0.5 };
const SPIKE_CHANCE = 0.7;

/** Where no lead says anything. */
function blindSpans({ clean }: Detection): Span[] {
  const [first, ...others] = clean.map(({ blind }) => blind);
  if (!first.includes(1)) return [];
  return spansAbove(
    first.map((value, t) => others.reduce((all, blind) => all & blind[t], value)),
    0,
    LEAD_HZ,
  );
}

function believedSpans({ heard, beats, passedOver, clean }: Detection): Span[] {
  const pauses = merged(spansAbove(heard.pause, PAUSING), PAUSE_EDGE_S);
  const bounds = [{ timeS: 0, chance: 1 }, ...beats, { timeS: clean[0].wave.length / LEAD_HZ, chance: 1 }];
  return bounds.slice(1).flatMap((after, i): Span[] => {
    const interval = { start: bounds[i].timeS, end: after.timeS };
    if (lengthOf(interval) > LONG_S) {
      return clipped(pauses, interval).map(({ start, end }) => ({
        start: start - interval.start < PAUSE_EDGE_S ? interval.start : start,
        end: interval.end - end < PAUSE_EDGE_S ? interval.end : end,
      }));
    }
    const hidden = passedOver.filter(({ timeS }) => timeS > interval.start && timeS < interval.end);
    const isBelieved = Math.min(bounds[i].chance, after.chance) > BELIEVED.beat;
    return isBelieved && sum(hidden.map(({ chance }) => chance)) < BELIEVED.between ? [interval] : [];
  });
}

/** In seconds from the first sample, context included. */
export function signsOf(detection: Detection): Signs {
  const blind = blindSpans(detection);
  return {
    readable: without(merged([...believedSpans(detection), ...spansAbove(detection.heard.run, IN_RUN)]), blind),
    fibrillation: without(spansAbove(detection.heard.fibrillation, FIBRILLATING), blind),
    spikes: spikesOf(detection.heard, SPIKE_CHANCE),
  };
}
