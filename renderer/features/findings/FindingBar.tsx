import { HeartPulse } from 'lucide-react';
import type { ReactNode } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { AnalysisView, ReviewedFinding } from '../../../shared/contract/review.ts';
import { FINDING_NAMES, isStanding, isUndecided, kindCounts } from '../../../shared/review/finding-words.ts';
import { useQuery } from '../../service/query.ts';
import { currentFinding, findingsInWindow, rankedFindings } from '../../state/findings/select.ts';
import { coveredAnalyses } from '../../state/review/covered.ts';
import { useReview } from '../../state/review/store.ts';
import { showAnalysis } from '../../state/review/sync.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Badge } from '../../ui/controls/Notice.tsx';
import { counted } from '../../ui/format.ts';
import { MODALITY_NAMES } from '../../ui/words.ts';
import { CommandButton } from '../common/CommandButton.tsx';
import { FindingBadge, toneOf } from '../common/FindingBadge.tsx';
import './findings.css';

function Current({ finding }: { finding: ReviewedFinding }): ReactNode {
  const times = useTimes();
  const here = useReview(useShallow(findingsInWindow));
  const { earlierDecision: earlier, automatic } = finding;
  const text = earlier
    ? `${finding.text} A like finding at ${times.span(earlier)} was ${earlier.verdict}.`
    : finding.text;
  const nextHere = here[(here.indexOf(finding) + 1) % here.length];
  return (
    <>
      <strong>{FINDING_NAMES[finding.kind]}</strong>
      <span className="numeric">{times.span(finding)}</span>
      <FindingBadge finding={finding} />
      <span className="grow clip" title={text}>
        {text}
      </span>
      {here.length > 1 && (
        <Button variant="quiet" onClick={() => useReview.setState({ findingId: nextHere.id })}>
          {here.length - 1} more here
        </Button>
      )}
      <CommandButton name="confirmFinding">Confirm</CommandButton>
      <CommandButton name="dismissFinding">{automatic ? 'Dismiss' : 'Remove'}</CommandButton>
      <CommandButton name="relabelFinding" />
      <CommandButton name="clearFinding" />
    </>
  );
}

function overview({ findings, findingSearch }: AnalysisView): string {
  const standing = findings.filter(isStanding);
  if (standing.length > 0) return `Elsewhere in the recording: ${kindCounts(standing)}. ${findingSearch.text}`;
  if (findings.length > 0) return `${counted(findings.length, 'finding')} dismissed. ${findingSearch.text}`;
  return findingSearch.lookedFor ? `No findings. ${findingSearch.text}` : findingSearch.text;
}

/** An arrest in the ECG must not hide behind the camera's tab. */
function OtherSignal(): ReactNode {
  const other = useReview((store) =>
    coveredAnalyses(store).find(({ parameters }) => parameters.modality !== store.modality),
  );
  const companionId = useReview((store) => store.view?.analysis.id);
  const request = other?.complete ? { analysisId: other.id, companionId } : null;
  const undecided = useQuery('getAnalysis', request).value?.findings.filter(isUndecided).length;
  if (!other || !undecided) return null;
  const { modality } = other.parameters;
  return (
    <Button className="queue" onClick={() => showAnalysis(modality, null)}>
      {MODALITY_NAMES[modality]}: {counted(undecided, 'finding')} to review
    </Button>
  );
}

/** The finding in this window with the decisions on it, or else what there is in the whole recording. */
export function FindingBar({ view }: { view: AnalysisView }): ReactNode {
  const finding = useReview(currentFinding);
  const gravest = useReview((store) => rankedFindings(store).find(isStanding));
  const shown = finding ?? gravest;
  return (
    <section className={`notice row finding-bar tone-${shown ? toneOf(shown) : 'neutral'}`} aria-label="Findings">
      <HeartPulse aria-hidden />
      {view.analysis.stale && <Badge tone="warn">Stale</Badge>}
      {finding ? <Current finding={finding} /> : <span className="grow clip">{overview(view)}</span>}
      <span className="divider" />
      <OtherSignal />
      <CommandButton name="addFinding" variant="quiet">
        Add
      </CommandButton>
      <CommandButton name="findings" variant="quiet">
        All{view.findings.length > 0 && ` ${view.findings.length}`}
      </CommandButton>
    </section>
  );
}
