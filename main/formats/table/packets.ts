import { countSteps, indicesWhere, meanStep, quantileOf, sampled, typicalStep } from './steps.ts';

// Samples that travel together share a stamp, have one between them, or are stamped in a burst as they arrive.

/** A longer silence is a pause, and not the wait for a packet. */
const LONGEST_PACKET_S = 2.5;
/** It may be this long where the rows of a burst follow each other faster than an ECG's or a camera's samples. */
const [LONGEST_BUFFER_S, FASTEST_STEP_S] = [12, 0.000_2];
/** Slower tables hold a monitor's numbers, which do come at uneven times. */
const SLOWEST_STEP_S = 0.1;
/** With stamps in a smaller share of the rows, the others were never meant to have one. */
const STAMPED_SHARE = 0.6;
/** A step that is shorter than this share of the mean lies within a packet. */
const SHORT_STEP = 0.6;
const MILLISECOND_S = 0.001_05;

/** If only one row of each packet has a time, gives it to the others too. Returns whether it did. */
export function fillPacketStamps(times: Float64Array): boolean {
  const { rises, repeats, falls } = countSteps(times);
  const [first, last] = [times.findIndex(Number.isFinite), times.findLastIndex(Number.isFinite)];
  if (rises === 0 || rises + repeats + falls >= STAMPED_SHARE * (last - first)) return false;
  if (first > 0 && last === times.length - 1) {
    for (let row = last - 1; row >= 0; row--) if (Number.isNaN(times[row])) times[row] = times[row + 1];
  } else {
    // Rows before the first stamp are the end of a packet, and stay without.
    for (let row = first + 1; row < times.length; row++) if (Number.isNaN(times[row])) times[row] = times[row - 1];
  }
  return true;
}

export interface Bursts {
  /** Else it may as well be a faster sampler that loses much. */
  isSure: boolean;
  meanStepS: number;
}

function burstsWithin(times: Float64Array, longestS: number): (Bursts & { shortS: number }) | null {
  const meanStepS = meanStep(times, -longestS, longestS);
  const shortS = quantileOf(
    sampled(1, times.length, (i) => times[i] - times[i - 1]),
    0.4,
  );
  if (!(meanStepS <= SLOWEST_STEP_S && shortS < SHORT_STEP * meanStepS)) return null;
  let waits = 0;
  for (let i = 1; i < times.length; i++)
    if (times[i] - times[i - 1] > 1.5 * meanStepS && times[i] - times[i - 1] <= longestS) waits++;
  if (waits < 3 || (times.length / waits) * meanStepS > longestS) return null;
  return { isSure: shortS <= MILLISECOND_S || shortS < Math.min(meanStepS / 3, 3 * MILLISECOND_S), meanStepS, shortS };
}

/** Null unless many rows follow each other much faster than rows come on the whole. */
export function burstsIn(times: Float64Array): Bursts | null {
  const usual = burstsWithin(times, LONGEST_PACKET_S);
  const rare = usual ? null : burstsWithin(times, LONGEST_BUFFER_S);
  return usual ?? (rare && rare.shortS < FASTEST_STEP_S ? rare : null);
}

/** Times that step by one or two units of their last decimal, in the pattern that rounding an even rate gives. */
export function isCoarselyRounded(times: Float64Array): boolean {
  const meanS = (times[times.length - 1] - times[0]) / (times.length - 1);
  const unitS = 10 ** Math.floor(Math.log10(meanS));
  if (!(meanS <= SLOWEST_STEP_S && meanS > 1.02 * unitS && meanS < 1.98 * unitS)) return false;
  const isWhole = (units: number): boolean => Math.abs(units - Math.round(units)) < 0.01;
  for (let i = 0; i < times.length; i++)
    if (!isWhole((times[i] - times[0]) / unitS) || Math.abs(times[i] - times[0] - i * meanS) > 1.01 * unitS)
      return false;
  return true;
}

/** The first row of each packet. Null where the stamps are steady, but for pauses. */
export function packetStarts(times: Float64Array, bursts: Bursts | null): Uint32Array | null {
  const startsWhere = (begins: (stepS: number) => boolean): Uint32Array =>
    indicesWhere(times.length, (row) => row === 0 || begins(times[row] - times[row - 1]));
  if (bursts) return startsWhere((stepS) => stepS > SHORT_STEP * bursts.meanStepS);
  // Some programs count back from each packet's arrival, so that its jitter shows between the packets only.
  const usualS = typicalStep(times);
  const isBreak = (stepS: number): boolean => Math.abs(stepS - usualS) > usualS / 2;
  const steps = sampled(1, times.length, (i) => times[i] - times[i - 1]);
  const breaks = steps.filter(isBreak).length;
  if (steps.filter((stepS) => stepS === 0).length > breaks / 2 || breaks === 0 || breaks > steps.length / 5)
    return startsWhere((stepS) => stepS !== 0);
  return (steps.length / breaks) * usualS <= LONGEST_PACKET_S ? startsWhere(isBreak) : null;
}

/** Rows that share a stamp are spread over the time to the next one, at no less than the usual rate. */
export function spreadRepeats(times: Float64Array): Float64Array {
  const starts = indicesWhere(times.length + 1, (i) => i === 0 || i === times.length || times[i] > times[i - 1]);
  const tickS = typicalStep(Float64Array.from(starts.subarray(0, -1), (i) => times[i]));
  const usualRun =
    starts.length > 3
      ? (starts[starts.length - 2] - starts[1]) / (starts.length - 3)
      : times.length / (starts.length - 1);
  const spread = new Float64Array(times.length);
  for (let run = 0; run + 1 < starts.length; run++) {
    const [from, to] = [starts[run], starts[run + 1]];
    const roomS = times[to] - times[from];
    const stepS = roomS <= 1.5 * tickS ? roomS / (to - from) : tickS / Math.max(usualRun, to - from);
    for (let i = from; i < to; i++)
      spread[i] =
        run === 0 && to - from < usualRun
          ? times[from] + (i * tickS) / usualRun + tickS * (1 - to / usualRun)
          : times[from] + (i - from) * stepS;
  }
  return spread;
}
