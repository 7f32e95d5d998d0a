import { limitsOf } from '../beats/findings.ts';
import { beatsWithin } from '../beats/rate.ts';
import type { BeatWindow } from '../beats/series.ts';
import { clipped, lengthOf, merged, overlaps, without } from '../beats/spans.ts';
import { FAULTS } from '../beats/verdicts.ts';
import type { Estimate, Parameters } from '../contract/analysis.ts';
import type { BeatKind } from '../contract/findings.ts';
import type { Decision, ReviewedWindow } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';

/** A mark this near one of the method's is the same beat. */
const SAME_BEAT_S = 0.15;

/** The beats that the reviewer set, by hand or by choosing a component. Null where the method's stand. */
export function ownBeatsOf({ verdict, beats, beatsEdited, heartRate, formerBeats }: Decision): number[] | null {
  if (verdict !== 'overruled') return formerBeats ?? null;
  // A rate from the spectrum may come without beats, which is no sign that there were none.
  return beatsEdited || beats.length > 0 || heartRate === null ? beats : null;
}

/** A kept beat keeps its kind. A new one between two of a kind joins their run, and is otherwise usual. */
export function kindsOf(marks: number[], { beats, beatKinds }: Estimate): BeatKind[] | null {
  if (!beatKinds || marks === beats) return beatKinds ?? null;
  return marks.map((timeS) => {
    const after = beats.filter((beatS) => beatS < timeS).length;
    const [toBefore, toAfter] = [timeS - beats[after - 1], beats[after] - timeS].map((s) =>
      Number.isNaN(s) ? Number.POSITIVE_INFINITY : s,
    );
    if (Math.min(toBefore, toAfter) <= SAME_BEAT_S) return beatKinds[toBefore < toAfter ? after - 1 : after];
    return (beatKinds[after - 1] === beatKinds[after] && beatKinds[after]) || 'usual';
  });
}

/** Where the reviewer's marks are taken to be all the beats there were. */
function believedSpans(estimate: Estimate, marks: number[], parameters: Parameters): Span[] {
  const intervals = marks.slice(1).map((end, i) => ({ start: marks[i], end }));
  if (FAULTS.includes(estimate.reasonCode)) {
    const { pauseS, slowBpm } = limitsOf(parameters);
    return merged(intervals.filter((interval) => lengthOf(interval) < Math.min(pauseS, 60 / slowBpm)));
  }
  // On a trace that came without marks, the reviewer may not have got to its ends.
  return estimate.beats.length === 0 ? merged(intervals) : [estimate];
}

function withMarks(window: BeatWindow, edited: Estimate, marks: number[], believed: Span[]): BeatWindow {
  const kinds = kindsOf(marks, edited);
  const beats = [
    ...window.beats
      .map((timeS, i) => ({ timeS, kind: window.beatKinds?.[i] }))
      .filter(({ timeS }) => beatsWithin([timeS], edited).length === 0),
    ...marks.map((timeS, i) => ({ timeS, kind: kinds?.[i] })),
  ]
    .filter(({ timeS }) => beatsWithin([timeS], window).length > 0)
    .sort((a, b) => a.timeS - b.timeS);
  const { start, end, signs } = window;
  return {
    start,
    end,
    beats: beats.map(({ timeS }) => timeS),
    beatKinds: beats.map(({ kind }) => kind ?? 'usual'),
    signs: signs && { ...signs, readable: merged([...signs.readable, ...clipped(believed, window)]) },
  };
}

/** What findings are read from: the method's windows, with the reviewer's beats in every one that they fall in. */
export function beatWindowsOf(windows: ReviewedWindow[], parameters: Parameters, gaps: Span[]): BeatWindow[] {
  const result: BeatWindow[] = windows.map(({ automatic }) => automatic);
  const holes = merged(gaps);
  for (const [i, { automatic, decision }] of windows.entries()) {
    const marks = decision && ownBeatsOf(decision);
    if (!marks) continue;
    const believed = without(believedSpans(automatic, marks, parameters), holes);
    let first = i;
    while (first > 0 && overlaps(windows[first - 1], automatic)) first--;
    for (let k = first; k < windows.length && overlaps(windows[k], automatic); k++)
      result[k] = withMarks(result[k], automatic, marks, believed);
  }
  return result;
}
