import { lengthOf, merged } from '../beats/spans.ts';
import type { AnalysisView, ReviewedWindow } from '../contract/review.ts';
import { sum } from '../dsp/statistics.ts';
import { counted, percent } from '../text/format.ts';
import { elapsed, timeWriter } from '../time/display.ts';
import { isStanding, isUndecided, kindCounts } from './finding-words.ts';

// What the sign dialog and the report both say about an analysis, in the same words.

/** Whether more is left out than the tail that makes no whole window. */
export function isPartial({ windows, analysis }: AnalysisView, durationS: number): boolean {
  return durationS - analysedSeconds(windows) >= analysis.parameters.windowS;
}

export function analysedSeconds(windows: ReviewedWindow[]): number {
  return sum(merged(windows).map(lengthOf));
}

export function analysedText(
  view: AnalysisView,
  durationS: number,
  times = timeWriter({ durationS }, 'elapsed'),
): string {
  const { windows } = view;
  if (windows.length === 0) return 'No window was analysed.';
  const span = `Analysed from ${times.time(windows[0].start)} to ${times.time(windows[windows.length - 1].end)}`;
  if (!isPartial(view, durationS)) return `${span}.`;
  const seconds = analysedSeconds(windows);
  return `${span}: only ${elapsed(seconds)} of the recording's ${elapsed(durationS)} (${percent(seconds / durationS)}). Nothing is known of the rest.`;
}

export function decisionsText({ windows }: AnalysisView): string {
  const count = (verdict: string): string => {
    const decided = windows.filter(({ decision }) => decision?.verdict === verdict);
    const atOnce = decided.filter(({ decision }) => decision?.together).length;
    const how = ` (${decided.length - atOnce} one by one, ${atOnce} in bulk)`;
    return `${decided.length} ${verdict}${decided.length > 0 && verdict !== 'overruled' ? how : ''}`;
  };
  const undecided = windows.filter(({ decision }) => !decision).length;
  const queued = windows.filter(({ attention }) => attention.length > 0).length;
  const verdicts = ['accepted', 'overruled', 'rejected'].map(count).join(', ');
  return `Windows: ${verdicts}, ${undecided} undecided${queued > 0 ? ` (${queued} still in the queue)` : ''}.`;
}

export function findingsText({ findings, findingSearch }: AnalysisView): string {
  const standing = findings.filter(isStanding);
  const [undecided, dismissed] = [findings.filter(isUndecided).length, findings.length - standing.length];
  return [
    standing.length > 0 && `${counted(standing.length, 'finding')} (${kindCounts(standing)}), ${undecided} undecided.`,
    findings.length === 0 && findingSearch.lookedFor && 'No findings.',
    dismissed > 0 && `${counted(dismissed, 'finding')} dismissed by the reviewer.`,
    findingSearch.text,
  ]
    .filter(Boolean)
    .join(' ');
}
