import type { Estimate } from '../contract/analysis.ts';
import type { BeatKind, Signs } from '../contract/findings.ts';
import type { Span } from '../contract/time.ts';
import { clipped, merged } from './spans.ts';

export type BeatWindow = Pick<Estimate, 'start' | 'end' | 'beats' | 'beatKinds' | 'signs'> &
  Partial<Pick<Estimate, 'reasonCode'>>;

export interface Beat {
  timeS: number;
  kind: BeatKind;
}

/** A recording's beats and signs, in time order, each once. */
export interface BeatSeries extends Signs {
  beats: Beat[];
}

/** Two windows can place one event on either side of their seam. */
export const SAME_BEAT_S = 0.15;
const SAME_SPIKE_S = 0.03;
/** Spans that meet at a seam may miss each other by rounding. */
const SEAM_S = 0.02;

/** Overlapping windows meet in the middle of what they share. */
export function ownSpan(windows: readonly Span[], i: number): Span {
  const [before, { start, end }, after] = [windows[i - 1], windows[i], windows[i + 1]];
  return {
    start: before ? Math.max(start, (start + before.end) / 2) : start,
    end: after ? Math.min(end, (end + after.start) / 2) : end,
  };
}

/** Adds a window's events. Reaching a little past the seam loses none that the two windows place differently. */
function append<Event>(to: Event[], events: Event[], timeOf: (event: Event) => number, own: Span, sameS: number): void {
  const lastS = to.length > 0 ? timeOf(to[to.length - 1]) : Number.NEGATIVE_INFINITY;
  const fromS = Math.max(own.start - sameS, lastS + sameS);
  for (const event of events) if (timeOf(event) >= fromS && timeOf(event) < own.end) to.push(event);
}

export function readableIn(windows: readonly BeatWindow[]): Span[] {
  return merged(
    windows.flatMap(({ signs }, i) => clipped(signs?.readable ?? [], ownSpan(windows, i))),
    SEAM_S,
  );
}

/** `windows` are in time order and of one length. */
export function joinWindows(windows: readonly BeatWindow[]): BeatSeries {
  const series: BeatSeries = { beats: [], readable: [], fibrillation: [], spikes: [] };
  for (const [i, { beats, beatKinds, signs }] of windows.entries()) {
    const own = ownSpan(windows, i);
    const kinded = beats.map((timeS, b): Beat => ({ timeS, kind: beatKinds?.[b] ?? 'usual' }));
    append(series.beats, kinded, ({ timeS }) => timeS, own, SAME_BEAT_S);
    if (!signs) continue;
    append(series.spikes, signs.spikes, (timeS) => timeS, own, SAME_SPIKE_S);
    series.fibrillation.push(...clipped(signs.fibrillation, own));
  }
  return { ...series, readable: readableIn(windows), fibrillation: merged(series.fibrillation, SEAM_S) };
}

/** A readable span with its beats. Findings never count across the end of one. */
export interface Stretch extends Span {
  beats: Beat[];
}
