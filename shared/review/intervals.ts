import { mistimed } from '../beats/mistimed.ts';
import { type Beat, type BeatWindow, joinWindows, ownSpan, SAME_BEAT_S } from '../beats/series.ts';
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
  kinds: [BeatKind, BeatKind];
  /** Of the windows that hold its two beats. */
  windows: [number, number];
}

/** Each interval once, with both of its beats from one window where windows overlap enough for that. */
function markedIntervals(windows: BeatWindow[]): Marked[] {
  const marked: Marked[] = [];
  let last: WindowBeat | undefined;
  for (const [window, { beats, beatKinds }] of windows.entries()) {
    const own = ownSpan(windows, window);
    const all = beats.map((timeS, b): WindowBeat => ({ timeS, kind: beatKinds?.[b] ?? 'usual', window }));
    const fromS = Math.max(own.start - SAME_BEAT_S, (last?.timeS ?? Number.NEGATIVE_INFINITY) + SAME_BEAT_S);
    for (const [b, to] of all.entries()) {
      if (to.timeS < fromS || to.timeS >= own.end) continue;
      const from = last && Math.abs(beats[b - 1] - last.timeS) < SAME_BEAT_S ? all[b - 1] : last;
      if (from)
        marked.push({ start: from.timeS, end: to.timeS, kinds: [from.kind, to.kind], windows: [from.window, window] });
      last = to;
    }
  }
  return marked;
}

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
  const unreadable = beatWindows.some(({ signs }) => signs) ? without([whole], joinWindows(beatWindows).readable) : [];
  const [isInHole, isUnreadable, isUnpaced] = [holesOf(source, whole), unreadable, unpaced].map(overlapTest);
  const bars = barred.map(({ kind, spans }) => ({ kind, holds: overlapTest(spans) }));
  const doubts = windows.map(doubtOn);
  const reasonFor = (one: Marked): Exclusion | null =>
    bars.find(({ holds }) => holds(one))?.kind ??
    doubts[one.windows[0]] ??
    doubts[one.windows[1]] ??
    (isUnreadable(one) ? 'doubtful' : null) ??
    (one.kinds.includes('ectopic') ? 'ectopic' : null) ??
    (one.kinds.includes('paced') && !isUnpaced(one) ? 'paced' : null);

  const marked = markedIntervals(beatWindows).filter((one) => !isInHole(one));
  const intervals = marked.map(
    (one, i): BeatInterval => ({
      timeS: one.end,
      ms: Math.round(1e6 * (one.end - one.start)) / 1000,
      kind: windows[one.windows[1]].automatic.beatKinds ? one.kinds[1] : null,
      isAdjacent: Math.abs(one.start - marked[i - 1]?.end) < SAME_BEAT_S,
      leftOut: reasonFor(one),
    }),
  );
  // An interval across a seam is too inexact to be counted, and exact enough to show an early beat.
  const byTiming = mistimed(intervals);
  for (const [i, interval] of intervals.entries()) {
    const [from, to] = marked[i].windows;
    const isSeam = from !== to && !(marksAlike(parameters, windows[from]) && marksAlike(parameters, windows[to]));
    interval.leftOut ??= byTiming.get(interval) ?? (isSeam ? 'seam' : null);
  }
  return intervals;
}
