import { randomUUID } from 'node:crypto';
import type { Edit, FindingDecision, ReviewedFinding } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { ownFinding } from '../../shared/review/findings.ts';
import { keyOf } from '../../shared/review/state.ts';
import { getAnalysis } from '../store/analyses.ts';
import { getRecording } from '../store/recordings.ts';
import { stampNow } from './audit.ts';
import type { Context } from './context.ts';
import type { Effect } from './decisions.ts';
import { requestedView } from './results.ts';

type FindingEdit = Extract<Edit, { kind: 'decide-finding' | 'add-finding' }>;
type Verdict = Extract<Edit, { kind: 'decide-finding' }>;
type Origin = Pick<FindingDecision, 'analysisId' | 'modality' | 'reviewer' | 'at' | 'together'>;

const VERBS = { confirm: 'Confirmed', dismiss: 'Dismissed', clear: 'Cleared the decision on' };

const named = ({ kind, start, end }: Pick<ReviewedFinding, 'kind' | 'start' | 'end'>): string =>
  `the finding ${kind} at ${start.toFixed(1)}-${end.toFixed(1)} s`;

function decisionOn(finding: ReviewedFinding, { verdict, relabel }: Verdict, origin: Origin): FindingDecision | null {
  const { automatic, decision } = finding;
  const id = decision?.id ?? randomUUID();
  const kind = relabel ?? finding.kind;
  if (verdict === 'clear') return null;
  // Without the rules behind it, a finding stands on the reviewer's word alone, or goes.
  if (!automatic)
    return verdict === 'confirm'
      ? { ...ownFinding(kind, finding), id, verdict: 'added', relabel: null, ...origin }
      : null;
  return verdict === 'confirm'
    ? { ...automatic, id, verdict: 'confirmed', relabel: kind === automatic.kind ? null : kind, ...origin }
    : { ...automatic, id, verdict: 'dismissed', relabel: null, ...origin };
}

async function decide(context: Context, edit: Verdict, origin: Origin): Promise<Effect> {
  const wanted = new Set(edit.findingIds);
  const findings = (await requestedView(context, edit)).findings.filter(({ id }) => wanted.has(id));
  if (findings.length < wanted.size)
    throw new InputError({
      cause: 'This finding has changed since it was shown.',
      remedy: 'Look at it again, and then decide.',
    });
  const together = findings.length > 1 ? findings.length : undefined;
  const what = together ? `${together} findings at once` : named(findings[0]);
  const isRelabel = edit.verdict === 'confirm' && edit.relabel;
  return {
    summary: isRelabel ? `Relabelled ${what} as ${edit.relabel}` : `${VERBS[edit.verdict]} ${what}`,
    values: findings.flatMap((finding): Effect['values'] => {
      const decision = decisionOn(finding, edit, { ...origin, together });
      const id = (decision ?? finding.decision)?.id;
      return id ? [[keyOf.finding(id), decision]] : [];
    }),
  };
}

/** What a decision on findings, or a finding of the reviewer's own, does to the review. */
export async function findingEffect(context: Context, recordingId: string, edit: FindingEdit): Promise<Effect> {
  const analysis = getAnalysis(context.database, edit.analysisId);
  if (analysis.recordingId !== recordingId || !analysis.complete)
    throw new InputError({
      cause: 'Findings need a finished analysis of this recording.',
      remedy: 'Let it finish, or resume it.',
    });
  const origin = { analysisId: analysis.id, modality: analysis.parameters.modality, ...stampNow(context) };
  if (edit.kind === 'decide-finding') return decide(context, edit, origin);

  const { durationS } = getRecording(context.database, recordingId);
  const span = { start: Math.max(0, edit.finding.start), end: Math.min(durationS, edit.finding.end) };
  if (span.start >= span.end)
    throw new InputError({
      cause: `A finding has to end after it starts, within the recording's ${durationS.toFixed(1)} s.`,
      remedy: 'Correct its times.',
    });
  const finding = ownFinding(edit.finding.kind, span);
  const decision: FindingDecision = { ...finding, id: randomUUID(), verdict: 'added', relabel: null, ...origin };
  return { summary: `Added ${named(finding)}`, values: [[keyOf.finding(decision.id), decision]] };
}
