import { type ReactNode, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { AnalysisEntry } from '../../../shared/contract/review.ts';
import { blindingText } from '../../../shared/review/blind.ts';
import { isUndecided } from '../../../shared/review/finding-words.ts';
import { analysedText, decisionsText, findingsText, isPartial } from '../../../shared/review/progress.ts';
import { call } from '../../service/call.ts';
import { useQuery } from '../../service/query.ts';
import { analysisName } from '../../state/analysis.ts';
import { closeDialog, updateSettings, useApp } from '../../state/app.ts';
import { coveredAnalyses } from '../../state/review/covered.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { change } from '../../state/review/sync.ts';
import { askForName, hasName } from '../../state/reviewer.ts';
import { useTimes } from '../../state/time.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Choice, TextArea } from '../../ui/controls/Field.tsx';
import { ReviewerField } from '../common/ReviewerField.tsx';
import { ReportPreview } from './PdfPreview.tsx';
import './report.css';

/** In the words that the report prints. */
function Progress({ analysis, companionId }: { analysis: AnalysisEntry; companionId?: string }): ReactNode {
  const times = useTimes();
  const { recording, lastHash } = useRecording();
  const view = useQuery('getAnalysis', { analysisId: analysis.id, companionId }, lastHash).value;
  if (!view) return '…';
  const lines: [text: string, needsCare: boolean][] = [
    [analysedText(view, recording.durationS, times), isPartial(view, recording.durationS)],
    [decisionsText(view), view.windows.some(({ attention }) => attention.length > 0)],
    [findingsText(view), view.findings.some(isUndecided) || !view.findingSearch.lookedFor],
  ];
  return lines.map(([text, needsCare]) => (
    <span key={text} className={`progress-line ${needsCare ? 'waiting' : ''}`}>
      {text}
    </span>
  ));
}

export function SignDialog(): ReactNode {
  const state = useRecording();
  const { recording, lastHash } = state;
  const catalogue = useApp((app) => app.catalogue);
  const offered = useReview(useShallow(coveredAnalyses));
  const [leftOut, setLeftOut] = useState<string[]>([]);
  const [reviewer, setReviewer] = useState(useApp.getState().settings?.reviewer ?? '');
  const [statement, setStatement] = useState('I have reviewed this recording and stand by the results.');
  const analysisIds = offered.map(({ id }) => id).filter((id) => !leftOut.includes(id));
  // The preview is asked for again whenever the review, an analysis or a source's presence changes.
  const request = { recordingId: recording.id, analysisIds, identified: true };
  const { value: preview, problem } = useQuery('previewReport', analysisIds.length > 0 ? request : null, state);

  async function run(): Promise<void> {
    await updateSettings({ reviewer: reviewer.trim() });
    await change((recordingId) => call('sign', { recordingId, analysisIds, statement, lastHash }));
    closeDialog();
  }

  return (
    <Dialog
      title="Sign the review"
      size="wide"
      onClose={closeDialog}
      footer={
        <span className="muted small">
          Signing locks the review; reopening needs a reason.
          {recording.video && ' It waits until all of the video is hashed.'}
        </span>
      }
      action={{ label: 'Sign and lock', disabled: !reviewer.trim() || !preview, run }}
    >
      <div className="export">
        <div className="stack export-options">
          <p>You sign the report shown here. It covers:</p>
          {offered.map((analysis) => (
            <Choice
              key={analysis.id}
              label={analysisName(catalogue, state, analysis)}
              help={
                <Progress
                  analysis={analysis}
                  companionId={analysisIds.find((id) => id !== analysis.id) ?? analysis.id}
                />
              }
              value={analysisIds.includes(analysis.id)}
              onChange={(covered) =>
                setLeftOut(covered ? leftOut.filter((id) => id !== analysis.id) : [...leftOut, analysis.id])
              }
            />
          ))}
          {state.blinding && (
            <p>
              {blindingText(state.blinding)}
              {state.review.blind && ' Signing shows the reference, and adds the comparison with it to the report.'}
            </p>
          )}
          <ReviewerField value={reviewer} onChange={setReviewer} />
          <TextArea label="Statement" value={statement} onChange={setStatement} />
        </div>
        {analysisIds.length > 0 && <ReportPreview pdf={preview?.pdf} problem={problem} />}
      </div>
    </Dialog>
  );
}

export function ReopenDialog(): ReactNode {
  const { version } = useRecording().review;
  const [reason, setReason] = useState('');
  async function run(): Promise<void> {
    if (!hasName()) await askForName();
    await change((recordingId) => call('reopen', { recordingId, reason }));
    closeDialog();
  }
  return (
    <Dialog title="Reopen the review" onClose={closeDialog} action={{ label: 'Reopen', disabled: !reason.trim(), run }}>
      <p className="muted">
        This starts version {version + 1}. The signature of version {version} and your reason stay in the audit trail.
      </p>
      <TextArea label="Reason" value={reason} onChange={setReason} data-autofocus />
    </Dialog>
  );
}
