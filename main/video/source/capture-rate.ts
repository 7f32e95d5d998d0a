/** What Android's camera writes: the frames taken each second, whatever the rate at which they play. */
export const CAPTURE_RATE_TAG = 'com.android.capture.fps';

/** A smaller difference is a camera that did not quite keep its rate. */
const DISTINCT_RATIO = 1.4;
/** Phones film at up to this rate unasked, and slow down in dim light, with true frame times. */
const ORDINARY_RATE = { usual: 31, most: 61 };

export interface CaptureRate {
  /** To be used in place of the container's. */
  rate?: number;
  /** The tag was followed. */
  notes: string[];
  /** The tag says otherwise than the clock that is used. */
  doubts: string[];
}

/** `playedRate` is that of the clock without the tag, and `isGiven` says whether the user set that clock. */
export function captureRate(taggedRate: number | null, playedRate: number, isGiven: boolean): CaptureRate {
  const ratio = (taggedRate ?? playedRate) / playedRate;
  const isSlowed = ratio > DISTINCT_RATIO && (taggedRate ?? 0) > ORDINARY_RATE.usual;
  if (taggedRate === null || !(isSlowed || ratio < 1 / DISTINCT_RATIO)) return { notes: [], doubts: [] };
  const [tagged, played] = [taggedRate, playedRate].map((rate) => Number(rate.toPrecision(4)));
  const says = `The video's tags say that it was shot at ${tagged} frames/s`;
  if (isGiven || (isSlowed && taggedRate < ORDINARY_RATE.most)) {
    const remedy = `If they are right, its times and rates are off by that factor: open it anew with a frame rate of ${tagged}.`;
    return { notes: [], doubts: [`${says}, but it is read at ${played}. ${remedy}`] };
  }
  return {
    rate: taggedRate,
    notes: [`${says}, and it plays at ${played}. Times and rates are those of the shooting.`],
    doubts: [],
  };
}
