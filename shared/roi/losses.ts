import { clipped, lengthOf, merged } from '../beats/spans.ts';
import type { Roi } from '../contract/roi.ts';
import type { Span } from '../contract/time.ts';
import { sum } from '../dsp/statistics.ts';

/** With more of a window unseen, a rate would not be that window's. */
const MOST_LOST_SHARE = 0.25;

export const secondsLost = (lost: Span[], window: Span): number => sum(merged(clipped(lost, window)).map(lengthOf));

/** Whether enough of the window is left to be read without these spans. */
export const isShortLoss = (lost: Span[], window: Span): boolean =>
  secondsLost(lost, window) <= MOST_LOST_SHARE * lengthOf(window) + 1e-6;

/** Where any ROI that gives a signal has lost its track, in time order. */
export const lostStretches = (rois: Roi[]): Span[] =>
  merged(rois.flatMap(({ role, lost }) => (role === 'exclusion' ? [] : lost)));
