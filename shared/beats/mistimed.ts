import type { BeatInterval, Exclusion } from '../contract/variability.ts';
import { median } from '../dsp/statistics.ts';
import { isNormal } from './variability.ts';

// Intervals are compared by the logarithm of their ratio.

/** How early a beat may be: so many of this heart's own median steps, within these bounds. */
const EARLY = { steps: 6, least: -Math.log(0.9), most: -Math.log(0.78), intervals: 60 };
/** A beat that is less early still shows by the pause after it. Both are multiples of that tolerance. */
const COMPENSATED = { early: 0.5, rebound: 1.25 };
/** A missed beat doubles an interval, and a blocked early one adds about half. The sinus node slows less abruptly. */
const LONG = Math.log(1.4);
/** On each side of an interval, and the normal ones before it. */
const NEIGHBOURS = 5;
/** A rate that began abruptly is the new normal after so long, unless it is that of a paroxysmal tachycardia. */
const RUN = { longestS: 30, tachycardiaMs: 500 };
/** Across a longer hole, the rate may have changed unseen. */
const LONGEST_HOLE_S = 8;

function tolerancesOf(logs: Float64Array): number[] {
  const steps = logs.subarray(1).map((log, i) => Math.abs(log - logs[i]));
  return Array.from({ length: Math.ceil(logs.length / EARLY.intervals) }, (_, block) => {
    const near = steps.subarray(Math.max(0, (block - 0.5) * EARLY.intervals), (block + 1.5) * EARLY.intervals);
    return Math.min(EARLY.most, Math.max(EARLY.least, EARLY.steps * (median(near) || 0)));
  });
}

/** Those of the normal intervals that an early, extra or missed beat has made, judged by their timing alone. */
export function mistimed(intervals: BeatInterval[]): Map<BeatInterval, Exclusion> {
  const places = [...intervals.keys()].filter((place) => isNormal(intervals[place]));
  const logs = Float64Array.from(places, (place) => Math.log(intervals[place].ms));
  const tolerances = tolerancesOf(logs);
  const found = new Map<BeatInterval, Exclusion>();
  let recent: number[] = [];
  let recentS = Number.NEGATIVE_INFINITY;
  for (const [i, place] of places.entries()) {
    const [interval, log] = [intervals[place], logs[i]];
    const around = median(logs.subarray(Math.max(0, i - NEIGHBOURS), i + NEIGHBOURS + 1));
    const isStale = interval.timeS - intervals[places[i - 1]]?.timeS > LONGEST_HOLE_S;
    if (isStale || interval.timeS - recentS > RUN.longestS) recent = [];
    const [last, level] = recent.length > 0 ? [recent[recent.length - 1], median(recent)] : [around, around];
    const tolerance = tolerances[Math.floor(i / EARLY.intervals)];
    const [early, isFast] = [Math.min(last, level) - log, interval.ms < RUN.tachycardiaMs];
    const rebound = intervals[place + 1]?.isAdjacent && places[i + 1] === place + 1 ? logs[i + 1] - log : 0;
    const isEarly =
      // Where its neighbours are as short, the sinus node may have sped up, so it takes a larger step.
      early > (log < around - tolerance ? tolerance : EARLY.most) ||
      (early > COMPENSATED.early * tolerance && rebound > COMPENSATED.rebound * tolerance) ||
      (isFast && level - log > EARLY.most);
    const followsEarly = interval.isAdjacent && found.get(intervals[place - 1]) === 'premature';
    if (isEarly || followsEarly) {
      found.set(interval, isEarly ? 'premature' : 'after-premature');
      // However long bigeminy or a tachycardia lasts, it is held against the rhythm before it.
      if (!isEarly || isFast) recentS = interval.timeS;
    } else if (log > Math.max(last, level) + LONG) found.set(interval, 'long');
    else [recent, recentS] = [[...recent.slice(1 - NEIGHBOURS), log], interval.timeS];
  }
  return found;
}
