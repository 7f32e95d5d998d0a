import { findingsOf, limitsOf } from '../beats/findings.ts';
import { pulselessFindings } from '../beats/pulseless.ts';
import { type BeatWindow, joinWindows } from '../beats/series.ts';
import { lengthOf, merged, overlaps } from '../beats/spans.ts';
import type { Analysis } from '../contract/analysis.ts';
import type { Finding, FindingKind } from '../contract/findings.ts';
import type { FindingDecision, FindingSearch, ReviewedFinding } from '../contract/review.ts';
import type { Span } from '../contract/time.ts';
import { sum } from '../dsp/statistics.ts';
import { elapsed } from '../time/display.ts';
import { FINDING_NAMES } from './finding-words.ts';

/** A finding is still the one that was decided on while it shares this much with it, and has moved no further. */
const SAME_FINDING = { share: 2 / 3, shiftS: 10 };

const wordsOf = (text: string): string => text.replace(/[\d.]+|at least /g, '');

function holdsFor(decision: FindingDecision, finding: Finding, analysisId: string): boolean {
  if (decision.verdict === 'added' || decision.kind !== finding.kind) return false;
  const shiftS = Math.abs(decision.start - finding.start) + Math.abs(decision.end - finding.end);
  const unionS = Math.max(decision.end, finding.end) - Math.min(decision.start, finding.start);
  if (shiftS > Math.min(SAME_FINDING.shiftS, (1 - SAME_FINDING.share) * unionS)) return false;
  // A dismissal hides a finding, so it does not reach one from other signals, or one that now says more.
  return (
    decision.verdict === 'confirmed' ||
    (decision.analysisId === analysisId && wordsOf(decision.text) === wordsOf(finding.text))
  );
}

export function ownFinding(kind: FindingKind, { start, end }: Span): Finding {
  return {
    kind,
    start,
    end,
    text: `${FINDING_NAMES[kind]} for ${(end - start).toFixed(1)} s, in the reviewer's view.`,
  };
}

function asDecided({ kind, start, end, text }: Finding, relabel: FindingKind | null): Finding {
  if (!relabel) return { kind, start, end, text };
  const own = ownFinding(relabel, { start, end });
  return { ...own, text: `${own.text} It was found as: ${text}` };
}

/** Lays the reviewer's decisions over what the rules give. One that was confirmed or added is always listed. */
export function reviewFindings(found: Finding[], decisions: FindingDecision[], analysisId: string): ReviewedFinding[] {
  const newestFirst = [...decisions].reverse();
  const unused = new Set(decisions);
  const reviewed = found.map((automatic): ReviewedFinding => {
    const near = newestFirst.filter((decision) => decision.kind === automatic.kind && overlaps(decision, automatic));
    const holding = near.filter((decision) => unused.has(decision) && holdsFor(decision, automatic, analysisId));
    const decision = holding.find(({ verdict }) => verdict === 'confirmed') ?? holding.at(0) ?? null;
    if (decision) unused.delete(decision);
    return {
      ...asDecided(automatic, decision?.relabel ?? null),
      id: `${automatic.kind}@${automatic.start}-${automatic.end}`,
      status: decision?.relabel ? 'relabelled' : (decision?.verdict ?? 'open'),
      automatic,
      decision,
      earlierDecision: decision ? null : (near.at(0) ?? null),
    };
  });
  const kept = [...unused]
    .filter(({ verdict }) => verdict !== 'dismissed')
    .map(
      (decision): ReviewedFinding => ({
        ...asDecided(decision, decision.relabel),
        id: decision.id,
        status: decision.verdict === 'added' ? 'added' : 'lost',
        automatic: null,
        decision,
        earlierDecision: null,
      }),
    );
  return [...reviewed, ...kept].sort((a, b) => a.start - b.start);
}

function searchOf({ parameters, complete }: Analysis, windows: BeatWindow[], lookedFor: boolean): FindingSearch {
  if (lookedFor) {
    const { readable, fibrillation } = joinWindows(windows);
    const [readableS, analysedS] = [[...readable, ...fibrillation], windows].map((spans) =>
      sum(merged(spans).map(lengthOf)),
    );
    const text =
      analysedS - readableS < 1
        ? `Findings were looked for in all of the ${elapsed(Math.round(analysedS))} analysed.`
        : `Findings were looked for in ${elapsed(Math.round(readableS))} of the ${elapsed(Math.round(analysedS))} analysed; the rest could not be read.`;
    return { lookedFor, readableS, limits: limitsOf(parameters), text };
  }
  const isNamed = [parameters.method, parameters.inputSet, parameters.selector].some((name) => name !== 'auto');
  const why = isNamed
    ? 'a named method looks for none. The method auto does.'
    : complete
      ? 'this analysis was made without that search. Analyse again to look for them.'
      : 'the analysis has not finished.';
  return { lookedFor, readableS: 0, limits: null, text: `Findings were not looked for: ${why}` };
}

export interface Search {
  found: Finding[];
  findingSearch: FindingSearch;
}

/** Applies the rules. `pulse` are the camera's windows, beside an ECG analysis. */
export function searchFindings(analysis: Analysis, windows: BeatWindow[], pulse: BeatWindow[] | null): Search {
  // Until the last window is in, a finding may still grow or join another.
  const found = analysis.complete ? findingsOf(windows, analysis.parameters) : null;
  if (found && pulse) found.push(...pulselessFindings(windows, pulse));
  return { found: found ?? [], findingSearch: searchOf(analysis, windows, found !== null) };
}
