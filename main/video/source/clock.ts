import type { Span } from '../../../shared/contract/time.ts';
import { MAX_BRIDGED_S } from '../../../shared/limits.ts';
import type { StatedStart } from '../../files/stated-start.ts';

/** Links the container's times to the recording's. Both are seconds from the first frame. */
export interface Clock {
  /** Differs between clocks that give a video's frames different times. */
  key: string;
  frameRate: number;
  durationS: number;
  start: StatedStart | null;
  startUnixS: number | null;
  /** As far as they are known without decoding. */
  gaps: Span[];
  timeOf(containerS: number): number;
  /**
   * An ffmpeg expression of another, which changes when the time rounded to a second does. Where the times are a list,
   * it does so only for a stretch from `fromS`.
   */
  secondOf(containerS: string, fromS: number): string;
  /** No later than the container's time of the first frame at or after `timeS`. */
  containerTimeOf(timeS: number): number;
}

export type Pace = Pick<Clock, 'frameRate' | 'durationS'>;

/** What the container says of its frames' times. */
export interface ContainerTimes {
  /** Of all frames, or only of the first ones where the file is too large to list. */
  times: number[];
  isComplete: boolean;
  lastS: number;
  statedRate: number;
  tickS: number;
}

/** The index of the last time that is not after `timeS`, or −1. */
export function indexAtOrBefore(times: ArrayLike<number>, timeS: number): number {
  let [low, high] = [-1, times.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (times[middle] <= timeS) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Whether more than may be bridged is missing between two frames. */
export function isGap(intervalS: number, frameRate: number): boolean {
  return intervalS - 1 / frameRate > MAX_BRIDGED_S + 1e-6;
}

function gapsIn(times: number[], frameRate: number): Span[] {
  const gaps: Span[] = [];
  for (let i = 1; i < times.length; i++)
    if (isGap(times[i] - times[i - 1], frameRate)) gaps.push({ start: times[i - 1] + 1 / frameRate, end: times[i] });
  return gaps;
}

/** The stated rate where the frames bear it out, else their mean rate outside gaps. */
function typicalRate(times: number[], statedRate: number): number {
  const intervals = Float64Array.from(times.slice(1), (timeS, i) => timeS - times[i]).sort();
  if (intervals.length === 0) return statedRate;
  const median = intervals[intervals.length >> 1];
  const usual = intervals.filter((interval) => interval <= median + MAX_BRIDGED_S);
  const meanRate = usual.length / usual.reduce((sum, interval) => sum + interval, 0);
  const isStated = [meanRate, 1 / median].some((rate) => Math.abs(rate / statedRate - 1) < 0.02);
  return isStated ? statedRate : Number(meanRate.toPrecision(5));
}

/** The container's own times, stretched where the user corrects the rate. Dropped frames keep their places. */
export function containerClock({ times, lastS, statedRate, tickS }: ContainerTimes, trueRate?: number): Clock {
  const ownRate = typicalRate(times, statedRate);
  const frameRate = trueRate ?? ownRate;
  // Containers round times, often to milliseconds: an even rate should stay even.
  const slack = Math.min(0.25, 1.001 * tickS * ownRate);
  const timeOf = (containerS: number): number => {
    const frames = containerS * ownRate;
    return (Math.abs(frames - Math.round(frames)) <= slack ? Math.round(frames) : frames) / frameRate;
  };
  const secondOf = (containerS: string): string => {
    const frames = `(${containerS})*${ownRate}`;
    return `floor(if(lte(abs(${frames}-round(${frames})),${slack}),round(${frames}),${frames})/${frameRate}+0.5)`;
  };
  return {
    key: String(frameRate),
    frameRate,
    durationS: Math.round((timeOf(lastS) + 1 / frameRate) * 1e9) / 1e9,
    start: null,
    startUnixS: null,
    gaps: gapsIn(times.map(timeOf), frameRate),
    timeOf,
    secondOf,
    containerTimeOf: (timeS) => (timeS * frameRate - 0.5) / ownRate,
  };
}

/** Its expression has to fit on a Windows command line. */
export const LISTED_STRETCH_S = 600;
const JUST_BEFORE_S = 1e-9;

/** An ffmpeg expression for how many of the sorted limits its variable 0 has reached, found by bisection. */
function placeAmong(limits: number[], first: number): string {
  if (limits.length === 0) return String(first);
  const middle = limits.length >> 1;
  const [before, after] = [
    placeAmong(limits.slice(0, middle), first),
    placeAmong(limits.slice(middle + 1), first + middle + 1),
  ];
  return `if(lt(ld(0),${Number(limits[middle].toFixed(5))}),${before},${after})`;
}

/** Times listed for each frame, from 0. `containerTimes` has the same frames' times in the container. */
export function listedClock(
  containerTimes: number[],
  listed: { times: number[]; start: StatedStart | null; startUnixS: number | null; key: string },
  statedRate: number,
): Clock {
  const times = listed.times.slice(0, containerTimes.length);
  const frameRate = typicalRate(times, statedRate);
  // Each frame owns the container's times from halfway to the frame before it.
  const edges = containerTimes.map((timeS, i) => (timeS + (containerTimes[i - 1] ?? -1)) / 2);
  return {
    key: listed.key,
    frameRate,
    durationS: times[times.length - 1] + 1 / frameRate,
    start: listed.start,
    startUnixS: listed.startUnixS,
    gaps: gapsIn(times, frameRate),
    timeOf: (containerS) => times[Math.max(0, indexAtOrBefore(edges, containerS))],
    secondOf(containerS, fromS) {
      const firsts = Array.from(
        { length: LISTED_STRETCH_S },
        (_, i) => indexAtOrBefore(times, Math.round(fromS) + i - 0.5 - JUST_BEFORE_S) + 1,
      );
      const limits = [...new Set(firsts)].flatMap((first) => edges[first] ?? []);
      return `(st(0,${containerS});${placeAmong(limits, 0)})`;
    },
    containerTimeOf: (timeS) => edges[Math.max(0, indexAtOrBefore(times, timeS - JUST_BEFORE_S))],
  };
}
