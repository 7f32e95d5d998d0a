import { Hourglass, StickyNote, TriangleAlert } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { Estimate } from '../../../shared/contract/analysis.ts';
import type { Decision, ReviewedWindow } from '../../../shared/contract/review.ts';
import { CALLS_ITSELF_REFERENCE, referenceAmong } from '../../../shared/review/reference.ts';
import { markSeen, seenKey } from '../../state/queue/seen.ts';
import { decide, repeatBeats } from '../../state/review/decisions.ts';
import { recordingOf, useLocked, useRecording, useReview } from '../../state/review/store.ts';
import { currentWindow, standingOf, windowCount, windowSpan } from '../../state/review/windows.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Badge } from '../../ui/controls/Notice.tsx';
import { fixed } from '../../ui/format.ts';
import { ATTENTIONS, CONFIDENCES, MODALITY_NAMES, NO_RATE_YET, VERDICTS } from '../../ui/words.ts';
import { CommandButton } from '../common/CommandButton.tsx';
import { DecisionButtons } from '../common/DecisionButtons.tsx';
import { StatusBadge } from '../common/StatusBadge.tsx';
import './verdict.css';

function decisionText({ verdict, beatsEdited, reviewer, reason }: Decision, automatic: Estimate): string {
  const by = reviewer ? ` by ${reviewer}` : '';
  const instead =
    automatic.heartRate === null
      ? 'The automatic rate was withheld.'
      : `The automatic rate was ${fixed(automatic.heartRate, 0, 'bpm')}.`;
  if (verdict === 'rejected')
    return `Rejected${by}${reason ? `: ${reason.replace(/\.$/, '')}` : ''}. This window counts in no figure.`;
  return `${beatsEdited ? 'Beats edited' : 'Component chosen'}${by}. ${instead}`;
}

function plainWords(estimate: Estimate, decision: Decision | null | undefined, source: string | undefined): string {
  if (decision && decision.verdict !== 'accepted') return decisionText(decision, estimate);
  if (estimate.reason) return estimate.reason;
  if (estimate.confidence === 'unchecked') return 'A published method gives a rate, right or wrong.';
  return source ? `Pulse found: ${source}.` : 'Heartbeat found.';
}

/** The reference's and the other modality's rates for the same stretch. */
function Comparison({ window }: { window: ReviewedWindow }): ReactNode {
  const combined = useReview((store) => store.view?.combined?.find(({ start }) => start === window.start));
  const other = useReview((store) => (store.modality === 'ecg' ? 'camera' : 'ecg'));
  const isOtherStale = useReview((store) => standingOf(recordingOf(store), store.chosenIds, other)?.stale);
  const { recording, review } = useRecording();
  const referenceName =
    recording.annotatedBeats > 0 ? 'beats' : referenceAmong(recording.channels, review.roles)?.channel.name;
  const { error, acc } = window.final;
  const { referenceHeartRate } = window.automatic;
  const figures: [string, string | false | undefined][] = [
    [
      referenceName && !CALLS_ITSELF_REFERENCE.test(referenceName) ? `Reference (${referenceName})` : 'Reference',
      referenceHeartRate !== null && fixed(referenceHeartRate),
    ],
    ['Error', error !== null && `${error >= 0.05 ? '+' : ''}${fixed(error)}`],
    ['ACC', acc !== null && fixed(acc, 2)],
    [
      `${MODALITY_NAMES[other]}${isOtherStale ? ' (stale)' : ''}`,
      combined && fixed(other === 'ecg' ? combined.ecgBpm : combined.cameraBpm),
    ],
    ['Combined', combined && !isOtherStale && fixed(combined.heartRate)],
  ];
  return (
    <dl className="figures">
      {figures.map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

interface RemarksProps {
  window: ReviewedWindow | null;
  warnings: string[];
  provisional: string | undefined;
}

function Remarks({ window, warnings, provisional }: RemarksProps): ReactNode {
  const locked = useLocked();
  const earlier = window?.earlierDecision;
  return (
    <ul className="remarks small">
      {provisional && (
        <li className="row">
          <Hourglass aria-hidden />
          <span>
            <strong>Provisional.</strong> {provisional}
          </span>
        </li>
      )}
      {earlier && (
        <li className="row">
          <span className="grow">
            On another analysis this stretch was {earlier.verdict}
            {earlier.heartRate !== null && ` at ${fixed(earlier.heartRate, 0, 'bpm')}`}.
          </span>
          {earlier.verdict === 'rejected' && window?.decision && (
            <Button disabled={locked} onClick={() => decide('clear', [window])}>
              Lift the rejection
            </Button>
          )}
          {earlier.beatsEdited && (
            <Button disabled={locked} onClick={() => repeatBeats(earlier)}>
              Keep that decision
            </Button>
          )}
        </li>
      )}
      {window?.caution && (
        <li className="row waiting" role="alert">
          <TriangleAlert aria-label="Warning" />
          {window.caution}
        </li>
      )}
      {window?.notes.map((note) => (
        <li key={note} className="row">
          <StickyNote aria-label="Note" />
          {note}
        </li>
      ))}
      {warnings.length > 0 && (
        <li className="row muted">
          <TriangleAlert aria-label="Warning" />
          {warnings.join(' ')}
        </li>
      )}
    </ul>
  );
}

/** The window's result in plain words, and the decisions on it. */
export function Verdict(): ReactNode {
  const times = useTimes();
  const window = useReview(currentWindow);
  const detail = useReview((store) => (store.loading ? null : store.detail));
  const position = useReview((store) => `Window ${store.windowIndex + 1} of ${windowCount(store)}`);
  const span = useReview((store) => times.span(windowSpan(store)));
  const disagree = useReview((store) => store.view?.combined?.find(({ start }) => start === window?.start)?.disagree);
  const estimate = window?.automatic ?? detail?.estimate;
  const isFinal = useReview((store) => window !== null && store.view?.analysis.complete);
  const provisional = useReview((store) => (estimate && !isFinal ? store.detail?.provisional : undefined));
  const decision = window?.decision;
  const heartRate = (window?.final ?? estimate)?.heartRate;
  const camera = useReview((store) => store.modality === 'camera');
  const source = camera ? detail?.components.find(({ id }) => id === estimate?.component)?.label : undefined;
  const key = window && detail && seenKey(window);
  useEffect(() => {
    if (key) markSeen(key);
  }, [key]);
  const ownResult = !decision || decision.verdict === 'accepted';
  return (
    <div className="verdict">
      <div className="panel-bar">
        <CommandButton name="previousWindow" />
        <CommandButton name="nextWindow" />
        <h2 className="numeric">{position}</h2>
        <span className="muted numeric grow clip">{span}</span>
        <DecisionButtons />
      </div>
      <div className="verdict-result" aria-live="polite">
        <p className={`rate ${window?.caution || (ownResult && estimate?.confidence === 'doubtful') ? 'doubted' : ''}`}>
          <output aria-label="Heart rate">{fixed(heartRate, 0)}</output> <span className="muted">bpm</span>
        </p>
        <div className="grow">
          <div className="row badges">
            {estimate && ownResult && (
              <StatusBadge
                status={
                  provisional && estimate.confidence === 'withheld' ? NO_RATE_YET : CONFIDENCES[estimate.confidence]
                }
              />
            )}
            {decision && <StatusBadge status={VERDICTS[decision.verdict]} />}
            {decision?.together && <Badge>One of {decision.together} at once</Badge>}
            {!window && detail && (
              <Badge tone="accent">{detail.approximate ? 'Preview, approximate' : 'Preview'}</Badge>
            )}
            {window?.attention.includes('selectors-disagree') && (
              <Badge tone="warn">{ATTENTIONS['selectors-disagree']}</Badge>
            )}
            {disagree && <Badge tone="warn">{ATTENTIONS['modalities-disagree']}</Badge>}
          </div>
          <p>{estimate && plainWords(estimate, decision, source)}</p>
        </div>
        {window && <Comparison window={window} />}
      </div>
      <Remarks window={window} warnings={estimate?.warnings ?? []} provisional={provisional} />
    </div>
  );
}
