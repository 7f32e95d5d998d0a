import { type ReactNode, useCallback, useEffect, useRef, useState } from 'react';
import type { Job } from '../../../shared/contract/api.ts';
import { runJob } from '../../service/job.ts';
import { percent } from '../../ui/format.ts';

interface JobRunner {
  /** Null while no job runs. */
  progress: number | null;
  run(start: () => Promise<Job>): Promise<Job>;
}

/** For a dialog that waits on its jobs. Closing it, or starting the next, cancels the one that runs. */
export function useJobRunner(): JobRunner {
  const running = useRef<AbortController>(null);
  const [progress, setProgress] = useState<number | null>(null);
  useEffect(() => () => running.current?.abort(), []);
  const run = useCallback((start: () => Promise<Job>): Promise<Job> => {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    const show = (share: number | null): unknown => signal.aborted || setProgress(share);
    show(0);
    return runJob(start, signal, show).finally(() => show(null));
  }, []);
  return { progress, run };
}

export function Progress({ label, value }: { label: string; value: number }): ReactNode {
  return (
    <span className="row">
      <span className="clip">{label}</span>
      <progress value={value} aria-label={label} />
      <span className="numeric muted">{percent(value)}</span>
    </span>
  );
}
