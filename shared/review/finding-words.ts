import { lengthOf } from '../beats/spans.ts';
import type { Finding, FindingKind } from '../contract/findings.ts';
import type { FindingStatus, ReviewedFinding } from '../contract/review.ts';

/** Gravest first. */
export const FINDING_NAMES: Record<FindingKind, string> = {
  fibrillation: 'Fibrillation or flutter',
  pause: 'Pause',
  pulseless: 'Beats without a pulse',
  'wide-run': 'Ventricular run',
  slow: 'Slow',
  fast: 'Fast',
  pacing: 'Pacing',
  irregular: 'Irregular',
};

export const FINDING_KINDS = Object.keys(FINDING_NAMES) as FindingKind[];

export const FINDING_STATUSES: Record<FindingStatus, string> = {
  open: 'not reviewed',
  confirmed: 'confirmed',
  relabelled: 'relabelled',
  added: 'added by the reviewer',
  dismissed: 'dismissed',
  lost: 'confirmed earlier, no longer found',
};

export const FINDINGS_NOTICE = 'Findings are prompts for review, and no alarm system.';

/** The kinds that may mean an arrest. */
export const isGrave = ({ kind }: Pick<Finding, 'kind'>): boolean =>
  FINDING_KINDS.indexOf(kind) <= FINDING_KINDS.indexOf('wide-run');

export const isUndecided = ({ status }: ReviewedFinding): boolean => status === 'open' || status === 'lost';

export const isStanding = ({ status }: ReviewedFinding): boolean => status !== 'dismissed';

/** The longest first within a kind. */
export function gravestFirst<One extends Finding>(findings: readonly One[]): One[] {
  const rank = ({ kind }: Finding): number => FINDING_KINDS.indexOf(kind);
  return [...findings].sort((a, b) => rank(a) - rank(b) || lengthOf(b) - lengthOf(a) || a.start - b.start);
}

export function statusText({ status, decision }: ReviewedFinding): string {
  const others = status !== 'lost' && decision?.together ? ` with ${decision.together - 1} more at once` : '';
  return FINDING_STATUSES[status] + others;
}

/** Such as "Pause 2, Slow 14". */
export function kindCounts(findings: readonly Finding[]): string {
  return FINDING_KINDS.flatMap((kind) => {
    const count = findings.filter((finding) => finding.kind === kind).length;
    return count > 0 ? `${FINDING_NAMES[kind]} ${count}` : [];
  }).join(', ');
}

/** For where there is no room for all: the gravest of each kind come before the second of any. */
export function eachKindFirst<One extends Finding>(findings: readonly One[]): One[] {
  const ranked = gravestFirst(findings);
  return [...new Set([...ranked.filter(({ kind }, i) => kind !== ranked[i - 1]?.kind), ...ranked])];
}
