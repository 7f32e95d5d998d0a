import { firstEndingAfter } from '../beats/spans.ts';
import type { Decision } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';

/**
 * For each window of an analysis, the rejections from other analyses that hold for it. One holds for the window with
 * its own span, and where there is none for every window that it touches, unless that window was decided later.
 * `decisions` are all those of the modality.
 */
export function heldRejections(analysisId: string, windows: Span[], decisions: Decision[]): Decision[][] {
  const own = new Map(decisions.filter((one) => one.analysisId === analysisId).map((one) => [one.start, one]));
  const held: Decision[][] = windows.map(() => []);
  for (const rejection of decisions) {
    if (rejection.verdict !== 'rejected' || rejection.analysisId === analysisId) continue;
    const touched: number[] = [];
    for (let i = firstEndingAfter(windows, rejection.start); windows[i]?.start < rejection.end; i++) touched.push(i);
    const same = touched.filter((i) => windows[i].start === rejection.start && windows[i].end === rejection.end);
    for (const i of same.length > 0 ? same : touched) {
      const decision = own.get(windows[i].start);
      if (!decision || decision.verdict === 'rejected' || decision.at < rejection.at) held[i].push(rejection);
    }
  }
  return held;
}

/** The same rejection, as a decision on this window. */
export function carriedTo({ start, end }: Span, analysisId: string, rejection: Decision): Decision {
  const { formerBeats: _ofAnotherSignal, ...kept } = rejection;
  return { ...kept, analysisId, start, end };
}
