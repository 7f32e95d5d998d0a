import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Progress } from '../features/common/JobRunner.tsx';
import { call } from '../service/call.ts';
import { useApp } from '../state/app.ts';
import { dismissToast, useToasts } from '../state/toast.ts';
import { Button } from '../ui/controls/Button.tsx';
import { Notice } from '../ui/controls/Notice.tsx';

/** The oldest job that the reviewer waits for, else the backlog, and how many more there are. */
function JobProgress(): ReactNode {
  const jobs = useApp((app) => app.jobs)
    .filter(({ kind, inBackground }) => !inBackground && kind !== 'turn')
    .sort((a, b) => Number(a.kind === 'backlog') - Number(b.kind === 'backlog'));
  const [job] = jobs;
  if (!job) return null;
  return (
    <div className="job row">
      <Progress label={jobs.length > 1 ? `${job.label} and ${jobs.length - 1} more` : job.label} value={job.progress} />
      <Button icon={X} hint={`Cancel: ${job.label}`} onClick={() => call('cancelJob', { jobId: job.id })} />
    </div>
  );
}

/** Dialogs end above it. */
function publishHeight(bar: HTMLElement): () => void {
  const { style } = document.documentElement;
  const observer = new ResizeObserver(() => style.setProperty('--status-height', `${bar.offsetHeight}px`));
  observer.observe(bar);
  return () => observer.disconnect();
}

/** Messages have room of their own, so that they cover nothing, and a single one moves nothing. */
export function StatusBar(): ReactNode {
  return (
    <footer className="status-bar" ref={publishHeight}>
      <div className="toasts grow" aria-live="polite">
        {useToasts().toasts.map(({ text, tone }) => (
          <Notice
            key={text}
            tone={tone}
            actions={<Button icon={X} aria-label="Dismiss" onClick={() => dismissToast(text)} />}
          >
            {text}
          </Notice>
        ))}
      </div>
      <JobProgress />
    </footer>
  );
}
