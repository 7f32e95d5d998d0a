import { randomUUID } from 'node:crypto';
import type { Job } from '../../shared/contract/api.ts';
import { problemOf } from '../files/errors.ts';

export interface JobControl {
  signal: AbortSignal;
  /** From 0 to 1. */
  onProgress(progress: number): void;
}

type JobStart = Pick<Job, 'kind' | 'label'> & Partial<Pick<Job, 'recordingId' | 'analysisId' | 'inBackground'>>;

const REPORT_EVERY_MS = 100;

/** Someone sits and waits for it. A study runs for hours, and shares the cores. */
const isAwaited = ({ kind, inBackground }: Job): boolean => !inBackground && kind !== 'backlog' && kind !== 'study';

/** For a job that waits on work which others share, and which it therefore cannot stop. */
export function untilCancelled<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort, { once: true });
  });
}

/** Long work that shows its progress and can be cancelled. */
export class Jobs {
  readonly #running = new Map<string, { job: Job; controller: AbortController; ended: Promise<Job> }>();
  readonly #report: (job: Job) => void;

  constructor(report: (job: Job) => void) {
    this.#report = report;
  }

  /** Whatever `work` returns is added to the finished job. */
  start(start: JobStart, work: (control: JobControl) => Promise<Partial<Job> | undefined>): Job {
    const job: Job = {
      id: randomUUID(),
      recordingId: null,
      analysisId: null,
      state: 'running',
      progress: 0,
      problem: null,
      ...start,
    };
    const controller = new AbortController();
    const { signal } = controller;
    let reportedAt = 0;
    const onProgress = (progress: number): void => {
      job.progress = progress;
      if (Date.now() - reportedAt < REPORT_EVERY_MS) return;
      reportedAt = Date.now();
      this.#report({ ...job });
    };
    // The caller gets the job before any event about it.
    const ended = new Promise((resolve) => setTimeout(resolve))
      .then(() => work({ signal, onProgress }))
      .then(
        (result): Partial<Job> => ({ state: 'done', progress: 1, ...result }),
        (error): Partial<Job> =>
          signal.aborted ? { state: 'cancelled' } : { state: 'failed', problem: problemOf(error) },
      )
      .then((ending) => {
        this.#running.delete(job.id);
        this.#report({ ...job, ...ending });
        return { ...job, ...ending };
      });
    this.#running.set(job.id, { job, controller, ended });
    this.#report({ ...job });
    return { ...job };
  }

  list(): Job[] {
    return [...this.#running.values()].map(({ job }) => ({ ...job }));
  }

  /** The end of a job that has just been started or listed. */
  async endOf(job: Job): Promise<Job> {
    return this.#running.get(job.id)?.ended ?? job;
  }

  /** Resolves once no job runs that someone is waiting for. */
  async giveWay(signal: AbortSignal): Promise<void> {
    for (let other = this.list().find(isAwaited); other; other = this.list().find(isAwaited))
      await untilCancelled(this.endOf(other), signal);
  }

  /** Resolves once they have stopped. */
  async cancel(matches: (job: Job) => boolean = () => true): Promise<void> {
    const chosen = [...this.#running.values()].filter(({ job }) => matches(job));
    for (const { controller } of chosen) controller.abort();
    await Promise.all(chosen.map(({ ended }) => ended));
  }
}
