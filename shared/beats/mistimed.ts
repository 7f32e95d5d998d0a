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

const sorted = new Float64Array(2 * NEIGHBOURS + 1);

/** Of a few values. It runs twice for each beat of a day, so it allocates nothing. */
function medianOf(values: ArrayLike<number>, from: number, to: number): number {
  const first = Math.max(0, from);
  const count = Math.min(values.length, to) - first;
  for (let i = 0; i < count; i++) {
    let at = i;
    for (; at > 0 && sorted[at - 1] > values[first + i]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = values[first + i];
  }
  return (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2;
}

/** Those of the normal intervals that an early, extra or missed beat has made, judged by their timing alone. */
export function mistimed(all: BeatInterval[]): Map<BeatInterval, Exclusion> {
  const intervals = all.filter(isNormal);
  const follows = all
    .map((interval, i) => i > 0 && interval.isAdjacent && isNormal(all[i - 1]))
    .filter((_, i) => isNormal(all[i]));
  const logs = new Float64Array(intervals.map(({ ms }) => Math.log(ms)));
  const tolerances = tolerancesOf(logs);
  const found = new Map<BeatInterval, Exclusion>();
  const recent: number[] = [];
  let recentS = Number.NEGATIVE_INFINITY;
  let wasEarly = false;
  for (let i = 0; i < intervals.length; i++) {
    const { timeS, ms } = intervals[i];
    const log = logs[i];
    if (i > 0 && (timeS - intervals[i - 1].timeS > LONGEST_HOLE_S || timeS - recentS > RUN.longestS)) recent.length = 0;
    const around = medianOf(logs, i - NEIGHBOURS, i + NEIGHBOURS + 1);
    const last = recent.at(-1) ?? around;
    const level = recent.length > 0 ? medianOf(recent, recent.length - NEIGHBOURS, recent.length) : around;
    const tolerance = tolerances[Math.floor(i / EARLY.intervals)];
    const early = Math.min(last, level) - log;
    const rebound = follows[i + 1] ? logs[i + 1] - log : 0;
    const isFast = ms < RUN.tachycardiaMs;
    const isEarly =
      // Where its neighbours are as short, the sinus node may have sped up, so it takes a larger step.
      early > (log < around - tolerance ? tolerance : EARLY.most) ||
      (early > COMPENSATED.early * tolerance && rebound > COMPENSATED.rebound * tolerance) ||
      (isFast && level - log > EARLY.most);
    if (isEarly || (wasEarly && follows[i])) {
      found.set(intervals[i], isEarly ? 'premature' : 'after-premature');
      // However long bigeminy or a tachycardia lasts, it is held against the rhythm before it.
      if (!isEarly || isFast) recentS = timeS;
    } else if (log > Math.max(last, level) + LONG) found.set(intervals[i], 'long');
    else {
      recent.push(log);
      recentS = timeS;
    }
    wasEarly = isEarly;
  }
  return found;
}
