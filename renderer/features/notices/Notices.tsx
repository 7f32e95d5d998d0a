import { Lock, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { isDate } from '../../../shared/text/format.ts';
import { call } from '../../service/call.ts';
import { analysisName } from '../../state/analysis.ts';
import { useApp } from '../../state/app.ts';
import { choosePaths } from '../../state/files.ts';
import { showsSigned, useRecording, useReview } from '../../state/review/store.ts';
import { change, showAnalysis } from '../../state/review/sync.ts';
import { warningsOf } from '../../state/review/warnings.ts';
import { isPreviewing } from '../../state/review/windows.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Notice } from '../../ui/controls/Notice.tsx';
import { baseName, dateTime } from '../../ui/format.ts';
import { ReferenceNotices } from './ReferenceNotices.tsx';

async function relink(source: number, name: string, kind: 'file' | 'folder'): Promise<void> {
  const [path] = await choosePaths(`Locate ${name}`, kind);
  if (path) await change((recordingId) => call('relinkSource', { recordingId, source, path }));
}

/** The failed check, or the signature and whether it covers the analysis on screen. */
function Standing(): ReactNode {
  const state = useRecording();
  const catalogue = useApp((app) => app.catalogue);
  const isOnScreen = useReview(showsSigned);
  const { signature } = state.review;
  if (state.flaws.length > 0)
    return (
      <Notice tone="bad">
        <strong>The check of this review failed.</strong> {state.flaws.join(' ')} No signature vouches for it, and it
        cannot be signed. Restore a sound backup, or import the recording again.
      </Notice>
    );
  if (!signature) return null;
  const signed = state.analyses.filter(({ id }) => signature.analysisIds.includes(id));
  if (isOnScreen)
    return (
      <Notice tone="good" icon={Lock}>
        Signed by <strong>{signature.reviewer}</strong>
        {isDate(signature.at) && ` on ${dateTime(signature.at)}`}. The review is locked.
      </Notice>
    );
  const show = (): Promise<void> => showAnalysis(signed[0].parameters.modality, null);
  return (
    <Notice tone="warn" actions={<Button onClick={show}>Show the signed analysis</Button>}>
      <strong>What is on screen is not signed.</strong> The signature covers only{' '}
      {signed.map((analysis) => analysisName(catalogue, state, analysis)).join(' and ')}.
    </Notice>
  );
}

/** What concerns the whole recording, each with the step that settles it. */
export function Notices(): ReactNode {
  const { recording, sourceStatus } = useRecording();
  const analysis = useReview((store) => store.view?.analysis);
  const running = useApp((app) => app.jobs.some((job) => job.analysisId === analysis?.id));
  const previewing = useReview(isPreviewing);
  const done = useReview((store) => store.view?.windows.length);
  const [dismissed, setDismissed] = useState(false);
  const warnings = warningsOf(recording);
  return (
    <>
      {recording.sources.map(
        ({ path, kind }, i) =>
          sourceStatus[i] !== 'present' && (
            <Notice
              key={path}
              tone="bad"
              actions={
                <>
                  <Button onClick={() => relink(i, baseName(path), 'file')}>Locate the file…</Button>
                  {kind === 'video' && !baseName(path).includes('.') && (
                    <Button onClick={() => relink(i, baseName(path), 'folder')}>Locate the folder…</Button>
                  )}
                </>
              }
            >
              <strong>{baseName(path)}</strong>{' '}
              {sourceStatus[i] === 'missing' ? 'is no longer where it was' : 'has changed since it was imported'}.
              Results and decisions are kept; the traces need the original.
            </Notice>
          ),
      )}
      <Standing />
      <ReferenceNotices />
      {analysis && !analysis.complete && !running && !previewing && (
        <Notice
          tone="warn"
          actions={
            <Button onClick={() => change(() => call('resumeAnalysis', { analysisId: analysis.id }))}>Resume</Button>
          }
        >
          This analysis stopped after {done} of {analysis.windowCount} windows.
        </Notice>
      )}
      {warnings.length > 0 && !dismissed && (
        <Notice tone="warn" actions={<Button icon={X} aria-label="Dismiss" onClick={() => setDismissed(true)} />}>
          {warnings.join(' ')}
        </Notice>
      )}
    </>
  );
}
