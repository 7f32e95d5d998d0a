import type { Job } from '../../shared/contract/api.ts';
import type { Problem } from '../../shared/errors.ts';
import { problemOf } from '../files/errors.ts';
import { backlogOf, joinBacklog, leaveBacklog, putFailure } from '../store/backlog.ts';
import { analyseIfNeeded } from './analyses.ts';
import type { Context, Handlers } from './context.ts';
import type { JobControl } from './jobs.ts';
import { standingOf } from './standing.ts';

// Recordings that are analysed one after another. The backlog is stored, so it outlives a restart.

function waitingIds({ database }: Context): string[] {
  return [...backlogOf(database)].flatMap(([id, failure]) => (failure ? [] : id));
}

const turnOf = ({ jobs }: Context, recordingId: string): Job | undefined =>
  jobs.list().find((job) => job.kind === 'turn' && job.recordingId === recordingId);

/** Waits for a job that this one has started, and takes it along when it is cancelled. */
async function follow({ jobs }: Context, job: Job, signal: AbortSignal): Promise<Job> {
  const cancel = (): void => void jobs.cancel(({ id }) => id === job.id);
  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  const ended = await jobs.endOf(job);
  signal.removeEventListener('abort', cancel);
  signal.throwIfAborted();
  return ended;
}

/** A ROI edit stopped it, and starts the next one itself. */
const isSuperseded = (context: Context, recordingId: string, { analysisId }: Job): boolean =>
  standingOf(context, recordingId).analyses.some(({ id, stale }) => id === analysisId && stale);

/** One modality's failure does not stop the other. If the turn itself is cancelled, the recording goes on waiting. */
async function takeTurn(context: Context, id: string, inBackground: boolean, signal: AbortSignal): Promise<undefined> {
  let failure: Problem | null = null;
  for (const { modality } of standingOf(context, id).shown) {
    try {
      const job = await analyseIfNeeded(context, id, modality, inBackground, signal);
      const ended = job && (await follow(context, job, signal));
      if (ended?.state === 'cancelled' && !isSuperseded(context, id, ended)) break;
      failure ??= ended?.problem ?? null;
    } catch (error) {
      signal.throwIfAborted();
      failure ??= problemOf(error);
    }
  }
  if (failure) putFailure(context.database, id, failure);
  else leaveBacklog(context.database, [id]);
  context.emit({ kind: 'changed', recordingId: id });
}

/** A job of its own, so that deleting the recording, a restore and closing all stop it. */
function startTurn(context: Context, recordingId: string, inBackground: boolean): Job {
  return context.jobs.start({ kind: 'turn', label: 'Analysing a recording', recordingId, inBackground }, ({ signal }) =>
    takeTurn(context, recordingId, inBackground, signal),
  );
}

async function workThrough(context: Context, { signal, onProgress }: JobControl): Promise<undefined> {
  for (let done = 0; ; done++) {
    await context.jobs.giveWay(signal);
    signal.throwIfAborted();
    const waiting = waitingIds(context);
    if (waiting.length === 0) return;
    onProgress(done / (done + waiting.length));
    const [id] = waiting;
    const { problem } = await follow(context, turnOf(context, id) ?? startTurn(context, id, true), signal);
    if (problem) putFailure(context.database, id, problem);
  }
}

export function analyseBacklog(context: Context, recordingIds: string[]): Job {
  joinBacklog(context.database, recordingIds);
  context.emit({ kind: 'changed', recordingId: null });
  return (
    context.jobs.list().find(({ kind }) => kind === 'backlog') ??
    context.jobs.start({ kind: 'backlog', label: 'Analysing in the background' }, (control) =>
      workThrough(context, control),
    )
  );
}

/** A recording that someone has opened does not wait for those before it. */
export function hurry(context: Context, recordingId: string): void {
  if (waitingIds(context).includes(recordingId) && !turnOf(context, recordingId))
    startTurn(context, recordingId, false);
}

export const backlogHandlers = {
  analyseBacklog: (context, { recordingIds }) => analyseBacklog(context, recordingIds),

  async leaveBacklog(context, { recordingIds }) {
    leaveBacklog(context.database, recordingIds);
    await context.jobs.cancel(({ kind, recordingId }) => kind === 'turn' && recordingIds.includes(recordingId ?? ''));
    context.emit({ kind: 'changed', recordingId: null });
    return null;
  },
} satisfies Partial<Handlers>;
