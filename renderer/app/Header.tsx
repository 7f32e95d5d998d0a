import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { CommandButton } from '../features/common/CommandButton.tsx';
import { call } from '../service/call.ts';
import { showScreen, useApp } from '../state/app.ts';
import { Button, Segmented } from '../ui/controls/Button.tsx';
import { percent } from '../ui/format.ts';
import logo from './logo.svg?no-inline';
import { ReviewActions, ReviewTitle } from './ReviewHeader.tsx';

/** The oldest running job, and how many more there are. */
function JobProgress(): ReactNode {
  const jobs = useApp((app) => app.jobs);
  const [job] = jobs;
  if (!job) return null;
  return (
    <div className="job row small">
      <span className="clip">
        {job.label}
        {jobs.length > 1 && ` and ${jobs.length - 1} more`}
      </span>
      <progress value={job.progress} aria-label={job.label} />
      <span className="numeric muted">{percent(job.progress)}</span>
      <Button icon={X} hint={`Cancel: ${job.label}`} onClick={() => call('cancelJob', { jobId: job.id })} />
    </div>
  );
}

export function Header(): ReactNode {
  const screen = useApp((app) => app.screen);
  return (
    <header className="header row">
      <img src={logo} alt="" width={22} height={22} />
      {screen === 'review' ? (
        <ReviewTitle />
      ) : (
        <>
          <strong className="brand">Pulsesift</strong>
          <Segmented
            label="View"
            value={screen}
            onChange={showScreen}
            options={[
              { value: 'recordings', label: 'Recordings' },
              { value: 'studies', label: 'Studies' },
            ]}
          />
        </>
      )}
      <span className="grow" />
      <JobProgress />
      {screen === 'review' && <ReviewActions />}
      <CommandButton name="help" />
      <CommandButton name="settings" />
      <CommandButton name="about" />
    </header>
  );
}
