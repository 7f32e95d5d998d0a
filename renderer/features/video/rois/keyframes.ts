import type { Keyframe, Roi, Shape } from '../../../../shared/contract/roi.ts';
import { shapeAt } from '../../../../shared/roi/keyframes.ts';

export function drawnKeyframes({ keyframes }: Roi): Keyframe[] {
  return keyframes.filter(({ tracked }) => !tracked);
}

/** Starts afresh at that time. What tracking had made of the stretch up to the next drawn keyframe no longer holds. */
export function withKeyframe(roi: Roi, timeS: number, shape: Shape): Roi {
  const untilS = drawnKeyframes(roi).find((keyframe) => keyframe.timeS > timeS)?.timeS ?? Number.POSITIVE_INFINITY;
  return {
    ...roi,
    keyframes: [
      ...roi.keyframes.filter((keyframe) => keyframe.timeS < timeS),
      { timeS, shape, tracked: false },
      ...roi.keyframes.filter((keyframe) => keyframe.timeS >= untilS),
    ],
    lost: roi.lost.flatMap((span) =>
      span.start >= untilS ? [span] : span.start < timeS ? [{ start: span.start, end: Math.min(span.end, timeS) }] : [],
    ),
  };
}

/** Reshaping changes the keyframe in force. On a tracked or lost stretch it makes a new one. */
export function reshaped(roi: Roi, timeS: number, shape: Shape): Roi {
  const index = Math.max(
    0,
    roi.keyframes.findLastIndex((keyframe) => keyframe.timeS <= timeS),
  );
  const followed = roi.keyframes[index].tracked || roi.keyframes[index + 1]?.tracked || !shapeAt(roi, timeS);
  return followed
    ? withKeyframe(roi, timeS, shape)
    : { ...roi, keyframes: roi.keyframes.with(index, { ...roi.keyframes[index], shape }) };
}

/** Removes a drawn keyframe with the track that led on from it. */
export function withoutKeyframe(roi: Roi, { timeS, shape }: Keyframe): Roi {
  const untracked = withKeyframe(roi, timeS, shape);
  return { ...untracked, keyframes: untracked.keyframes.filter((keyframe) => keyframe.timeS !== timeS) };
}
