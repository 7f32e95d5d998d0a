import type { Estimate } from '../contract/analysis.ts';
import type { Finding } from '../contract/findings.ts';
import { type FindingParameters, findingsOf } from './findings.ts';
import { clipped, lengthOf, overlaps } from './spans.ts';

/** With more of a window in fibrillation, or without a beat, no rate describes it. */
const RATELESS_SHARE = { fibrillation: 0.2, pause: 0.5 };
/** Part of such a window holds no signal, which says nothing about the heart, whatever the rest of it shows. */
export const FAULTS: Estimate['reasonCode'][] = ['gap', 'track-lost', 'lead-off', 'clipping', 'no-skin'];

function underFinding(estimate: Estimate, finding: Finding): Estimate {
  if (FAULTS.includes(estimate.reasonCode) && estimate.confidence === 'withheld') return estimate;
  const limit = RATELESS_SHARE[finding.kind === 'pause' ? 'pause' : 'fibrillation'];
  const isRateless =
    estimate.heartRate === null || lengthOf(clipped([finding], estimate)[0]) > limit * lengthOf(estimate);
  return {
    ...estimate,
    ...(isRateless ? { confidence: 'withheld', heartRate: null } : { confidence: 'doubtful' }),
    reasonCode: 'rhythm',
    reason: `${finding.text} Look at the signal.`,
  };
}

/** For a method's last pass: a window that overlaps a pause or fibrillation is never good, and names it as its reason. */
export function judgeByFindings(estimates: Estimate[], parameters: FindingParameters): Estimate[] {
  const findings = findingsOf(estimates, parameters) ?? [];
  // Fibrillation comes last, so that its reason is the one that stays.
  const grave = ['pause', 'fibrillation'].flatMap((kind) => findings.filter((finding) => finding.kind === kind));
  return estimates.map((estimate) =>
    grave.filter((finding) => overlaps(finding, estimate)).reduce(underFinding, estimate),
  );
}
