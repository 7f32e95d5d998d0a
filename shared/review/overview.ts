import type { AnalysisView, KindCount, ReviewedFinding, SignalOverview } from '../contract/review.ts';
import { FINDING_KINDS, isStanding, isUndecided } from './finding-words.ts';

/** Gravest first, and only the kinds that occur. */
export function countKinds(findings: ReviewedFinding[]): KindCount[] {
  return FINDING_KINDS.flatMap((kind) => {
    const own = findings.filter((finding) => finding.kind === kind);
    const [open, standing] = [own.filter(isUndecided).length, own.filter(isStanding).length];
    return own.length > 0 ? { kind, open, confirmed: standing - open, dismissed: own.length - standing } : [];
  });
}

export const NOT_LOOKED_FOR = { lookedFor: false, readableShare: 0, findings: [] };

export function overviewOf({ analysis, findings, findingSearch }: AnalysisView, durationS: number): SignalOverview {
  return {
    modality: analysis.parameters.modality,
    analysisId: analysis.id,
    analysis: analysis.stale ? 'stale' : 'done',
    lookedFor: findingSearch.lookedFor,
    readableShare: Math.min(1, findingSearch.readableS / durationS),
    findings: countKinds(findings),
  };
}
