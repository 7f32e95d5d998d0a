import { beatsWithin, rateFromBeats } from '../../../beats/rate.ts';
import type { Estimate } from '../../../contract/analysis.ts';
import type { Span } from '../../../contract/time.ts';

/** Two windows place one crest less than this apart. */
const SAME_CREST_S = 0.25;

/** Where a window's beats are kept until it has met the one before it. */
export const withSeam = ({ start, end }: Span): Span => ({ start: start - SAME_CREST_S, end });

/** Only the window's own beats. A crest on the seam, which both windows may claim or leave to the other, counts once. */
export function withOwnBeats(estimate: Estimate, before?: Estimate): Estimate {
  const { start, beats } = estimate;
  const meets =
    before !== undefined &&
    Math.abs((before.signs?.readable.at(-1)?.end ?? 0) - start) < 1e-3 &&
    before.end <= start + 1e-3;
  if (!meets) return { ...estimate, beats: beatsWithin(beats, estimate) };
  const sameS = Math.min(SAME_CREST_S, 30 / (rateFromBeats(beats) ?? 1));
  const lastS = before.beats.findLast((timeS) => timeS < start) ?? Number.NEGATIVE_INFINITY;
  return { ...estimate, beats: beats.filter((timeS) => timeS > lastS + sameS).map((timeS) => Math.max(start, timeS)) };
}
