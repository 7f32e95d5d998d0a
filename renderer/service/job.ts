import type { Job } from '../../shared/contract/api.ts';
import { InputError } from '../../shared/errors.ts';
import { bridge } from './bridge/index.ts';
import { call } from './call.ts';

/** Starts a job and gives it as it ended, done or cancelled. Rejects with the problem of one that failed. */
export async function runJob(
  start: () => Promise<Job>,
  signal: AbortSignal,
  onProgress: (progress: number) => void,
): Promise<Job> {
  // In a browser its events may overtake the reply that tells its id.
  const latest = new Map<string, Job>();
  let onNews = (): void => {};
  const unsubscribe = bridge.onEvent((event) => {
    if (event.kind !== 'job') return;
    latest.set(event.job.id, event.job);
    onNews();
  });
  try {
    const started = await start();
    const cancel = (): unknown => call('cancelJob', { jobId: started.id });
    if (signal.aborted) cancel();
    signal.addEventListener('abort', cancel);
    const ended = await new Promise<Job>((resolve) => {
      onNews = () => {
        const job = latest.get(started.id) ?? started;
        if (job.state === 'running') onProgress(job.progress);
        else resolve(job);
      };
      onNews();
    });
    signal.removeEventListener('abort', cancel);
    if (ended.problem) throw new InputError(ended.problem);
    return ended;
  } finally {
    unsubscribe();
  }
}
