import type { FindingKind } from '../../../shared/contract/findings.ts';
import type { Edit, ReviewedFinding } from '../../../shared/contract/review.ts';
import { settle } from '../queue/move.ts';
import { isLocked, type ReviewStore, recordingOf, useReview } from '../review/store.ts';
import { edit } from '../review/sync.ts';
import { companionOf } from '../review/windows.ts';
import { askForName, hasName } from '../reviewer.ts';
import { currentFinding } from './select.ts';

type Verdict = Extract<Edit, { kind: 'decide-finding' }>['verdict'];

export function canAddFinding(store: ReviewStore): boolean {
  return !isLocked(store) && store.view?.analysis.complete === true;
}

export function canDecideFinding(store: ReviewStore): boolean {
  return canAddFinding(store) && currentFinding(store) !== null;
}

export function decideFindings(findings: ReviewedFinding[], verdict: Verdict, relabel?: FindingKind): Promise<void> {
  const { view, chosenIds, modality } = useReview.getState();
  const analyses = {
    analysisId: view?.analysis.id ?? '',
    companionId: companionOf(recordingOf(), chosenIds, modality),
  };
  return edit({ kind: 'decide-finding', ...analyses, findingIds: findings.map(({ id }) => id), verdict, relabel });
}

/** Decides on the finding on screen, and moves on along the queue. */
export async function decideCurrentFinding(verdict: Verdict): Promise<void> {
  const store = useReview.getState();
  const finding = currentFinding(store);
  if (!finding) return;
  if (!hasName()) await askForName();
  const send = (): Promise<void> => decideFindings([finding], verdict);
  useReview.setState({ findingId: finding.id, episodeId: finding.id });
  await (verdict === 'clear' ? send() : settle(finding.id, send));
}
