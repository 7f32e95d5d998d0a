import { mistimed } from '../beats/mistimed.ts';
import { type Beat, type BeatWindow, ownSpan, readableIn, SAME_BEAT_S } from '../beats/series.ts';
import { merged, overlapTest, without } from '../beats/spans.ts';
import type { Parameters } from '../contract/analysis.ts';
import type { BeatKind } from '../contract/findings.ts';
import type { ReviewedWindow } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';
import type { BarringKind, BeatInterval, Exclusion } from '../contract/variability.ts';
import { isTrusted } from './summary.ts';

export interface BeatSource {
  parameters: Parameters;
  windows: ReviewedWindow[];
  /** The same windows, with the reviewer's beats. */
  beatWindows: BeatWindow[];
  gaps: Span[];
}

interface WindowBeat extends Beat {
  window: number;
}

interface Marked extends Span {
  from: WindowBeat;
  to: WindowBeat;
}

/** Each interval once, with both of its beats from one window where windows overlap enough for that. */
function markedIntervals(windows: BeatWindow[]): Marked[] {
  const marked: Marked[] = [];
  let last: WindowBeat | undefined;
  for (const [window, { beats, beatKinds }] of windows.entries()) {
    const own = ownSpan(windows, window);
    const all = beats.map((timeS, b): WindowBeat => ({ timeS, kind: beatKinds?.[b] ?? 'usual', window }));
    const fromS = Math.max(own.start - SAME_BEAT_S, (last?.timeS ?? Number.NEGATIVE_INFINITY) + SAME_BEAT_S);
    for (let b = 0; b < all.length; b++) {
      const to = all[b];
      if (to.timeS < fromS || to.timeS >= own.end) continue;
      const from = last && b > 0 && Math.abs(beats[b - 1] - last.timeS) < SAME_BEAT_S ? all[b - 1] : last;
      if (from) marked.push({ start: from.timeS, end: to.timeS, from, to });
      last = to;
    }
  }
  return marked;
}

const touches = ({ from, to }: Marked, kind: BeatKind): boolean => from.kind === kind || to.kind === kind;

function doubtOn(window: ReviewedWindow): Exclusion | null {
  if (isTrusted(window)) return null;
  if (window.final.heartRate === null) return 'withheld';
  return window.automatic.confidence === 'unchecked' && !window.decision ? 'unchecked' : 'doubtful';
}

/** Only the automatic ECG method marks the same point of a beat in every window. */
function marksAlike({ modality, method, selector }: Parameters, { automatic, final }: ReviewedWindow): boolean {
  return modality === 'ecg' && method === 'auto' && selector === 'auto' && final.component === automatic.component;
}

/** Where no beat is known, so that what spans it is no interval. */
function holesOf({ windows, beatWindows, gaps }: BeatSource, whole: Span): Span[] {
  return merged([
    ...gaps,
    ...windows.filter(({ decision }) => decision?.verdict === 'rejected'),
    ...without(
      [whole],
      merged(
        beatWindows.filter(({ beats }) => beats.length > 0),
        SAME_BEAT_S,
      ),
    ),
  ]);
}

/**
 * Every interval between the beats that stand after review, each with the first reason not to count it. In `unpaced`,
 * the reviewer has dismissed pacing, so a beat that the method took for paced is a usual one.
 */
export function intervalsOf(
  source: BeatSource,
  barred: { kind: BarringKind; spans: Span[] }[],
  unpaced: Span[],
): BeatInterval[] {
  const { parameters, windows, beatWindows } = source;
  const whole = { start: windows[0].start, end: windows[windows.length - 1].end };
  const unreadable = beatWindows.some(({ signs }) => signs) ? without([whole], readableIn(beatWindows)) : [];
  const [isInHole, isUnreadable, isUnpaced] = [holesOf(source, whole), unreadable, unpaced].map(overlapTest);
  const bars = barred.map(({ kind, spans }) => ({ kind, holds: overlapTest(spans) }));
  const doubts = windows.map(doubtOn);
  const reasonFor = (one: Marked): Exclusion | null =>
    bars.find(({ holds }) => holds(one))?.kind ??
    doubts[one.from.window] ??
    doubts[one.to.window] ??
    (isUnreadable(one) ? 'doubtful' : null) ??
    (touches(one, 'ectopic') ? 'ectopic' : null) ??
    (touches(one, 'paced') && !isUnpaced(one) ? 'paced' : null);

  const marked = markedIntervals(beatWindows).filter((one) => !isInHole(one));
  const intervals = marked.map(
    (one, i): BeatInterval => ({
      timeS: one.end,
      ms: Math.round(1e6 * (one.end - one.start)) / 1000,
      kind: windows[one.to.window].automatic.beatKinds ? one.to.kind : null,
      isAdjacent: i > 0 && Math.abs(one.start - marked[i - 1].end) < SAME_BEAT_S,
      leftOut: reasonFor(one),
    }),
  );
  // An interval across a seam is too inexact to be counted, and exact enough to show an early beat.
  for (const [interval, reason] of mistimed(intervals)) interval.leftOut = reason;
  const alike = windows.map((window) => marksAlike(parameters, window));
  for (let i = 0; i < marked.length; i++) {
    const { from, to } = marked[i];
    if (from.window !== to.window && !(alike[from.window] && alike[to.window])) intervals[i].leftOut ??= 'seam';
  }
  return intervals;
}

/** All that a decision on a window changes in its intervals, besides its beats. */
export function standingOf(window: ReviewedWindow): unknown {
  return [doubtOn(window), window.decision?.verdict === 'rejected', window.final.component];
}
