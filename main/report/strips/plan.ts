import { beatsWithin, withinIec } from '../../../shared/beats/rate.ts';
import { lengthOf } from '../../../shared/beats/spans.ts';
import type { AnalysisView, Pin, ReviewedFinding, ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { eachKindFirst, gravestFirst, isStanding, isUndecided } from '../../../shared/review/finding-words.ts';
import { countsInRange } from '../../../shared/review/summary.ts';
import type { StripSubject } from '../report-data.ts';

/** At 25 mm/s this fills the width of a page. */
export const STRIP_S = 7;
/** Of the rhythm before an onset, and after an end. */
const CONTEXT_S = 2;
/** Less than this beside a finding would not show where it begins and ends. */
const LEAST_CONTEXT_S = 0.5;
/** A day of confirmed findings must still give a report that can be opened. */
const MOST_FINDINGS = { confirmed: 100, undecided: 6 };
const MOST_ROWS_OF_A_PIN = 9;

/** The strips that show one thing. */
export interface Plan {
  subject: StripSubject;
  startsS: number[];
  channelIds?: string[];
}

/** Those of them that would show nothing new, once they lie inside the recording, are left out. */
function inside(startsS: number[], durationS: number): number[] {
  return startsS
    .map((startS) => Math.max(0, Math.min(startS, durationS - STRIP_S)))
    .filter((startS, i, all) => i === 0 || startS > all[i - 1] + LEAST_CONTEXT_S);
}

const centredOn = ({ start, end }: Span): number => (start + end - STRIP_S) / 2;

function onsetAndEnd(span: Span): number[] {
  if (lengthOf(span) <= STRIP_S - 2 * LEAST_CONTEXT_S) return [centredOn(span)];
  const onsetS = span.start - CONTEXT_S;
  const isContinuous = span.end + LEAST_CONTEXT_S <= onsetS + 2 * STRIP_S;
  return [onsetS, isContinuous ? onsetS + STRIP_S : span.end + CONTEXT_S - STRIP_S];
}

function illustrated(findings: ReviewedFinding[]): ReviewedFinding[] {
  const standing = findings.filter(isStanding);
  return gravestFirst([
    ...eachKindFirst(standing.filter((finding) => !isUndecided(finding))).slice(0, MOST_FINDINGS.confirmed),
    ...eachKindFirst(standing.filter(isUndecided)).slice(0, MOST_FINDINGS.undecided),
  ]);
}

/** Within the window, and around its longest or its shortest interval. */
function extremeStart(window: ReviewedWindow, sign: 1 | -1): number {
  const beats = beatsWithin(window.final.beats, window);
  const intervals = beats.slice(1).map((end, i) => ({ start: beats[i], end }));
  const [extreme = window] = intervals.sort((a, b) => sign * (lengthOf(b) - lengthOf(a)));
  return Math.max(window.start, Math.min(centredOn(extreme), window.end - STRIP_S));
}

/** The windows at the two ends of the summary's range, and any doubtful one that lies clearly further out. */
export function extremePlans({ windows }: AnalysisView, durationS: number): Plan[] {
  const rateOf = ({ final }: ReviewedWindow): number => final.heartRate ?? 0;
  const rated = windows.filter(({ final }) => final.heartRate !== null).sort((a, b) => rateOf(a) - rateOf(b));
  const taken = new Set<ReviewedWindow>();
  return (['slowest', 'fastest'] as const).flatMap((extreme) => {
    const ordered = extreme === 'slowest' ? rated : [...rated].reverse();
    const [furthest, counted] = [ordered.at(0), ordered.find(countsInRange)];
    const isApart = furthest && !(counted && withinIec(rateOf(furthest), rateOf(counted)));
    return [counted, isApart && furthest].flatMap((window): Plan[] => {
      if (!window || taken.has(window)) return [];
      taken.add(window);
      const startS = extremeStart(window, extreme === 'slowest' ? 1 : -1);
      return [{ subject: { extreme, window: window.index }, startsS: inside([startS], durationS) }];
    });
  });
}

function pinStarts(pin: Pin): number[] {
  const rows = Math.ceil(lengthOf(pin) / STRIP_S);
  if (rows > MOST_ROWS_OF_A_PIN) return [pin.start, pin.end - STRIP_S];
  return Array.from({ length: rows }, (_, row) => (pin.start + pin.end - rows * STRIP_S) / 2 + row * STRIP_S);
}

export function plansOf(view: AnalysisView, pins: Pin[], durationS: number): Plan[] {
  /** Moved as a whole, so that its rows stay continuous. */
  const rowsOf = (startsS: number[]): number[] =>
    inside(
      startsS.map((startS, i) => Math.max(startS, i * STRIP_S)),
      durationS,
    );
  return [
    ...illustrated(view.findings).map(
      (finding): Plan => ({ subject: { findingId: finding.id }, startsS: rowsOf(onsetAndEnd(finding)) }),
    ),
    ...[...pins]
      .sort((a, b) => a.start - b.start)
      .map(
        (pin): Plan => ({ subject: { pinId: pin.id }, startsS: rowsOf(pinStarts(pin)), channelIds: pin.channelIds }),
      ),
    ...extremePlans(view, durationS),
  ];
}
