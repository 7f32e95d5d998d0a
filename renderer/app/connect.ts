import type { Job } from '../../shared/contract/api.ts';
import { InputError } from '../../shared/errors.ts';
import { bridge } from '../service/bridge/index.ts';
import { call, problemOf } from '../service/call.ts';
import { adoptSettings, refreshRecent, refreshRecordings, useApp } from '../state/app.ts';
import { onClick, onKeyDown, runMenuCommand } from '../state/commands/dispatch.ts';
import { openNewRecording } from '../state/library.ts';
import { followWindow } from '../state/review/detail.ts';
import { useReview } from '../state/review/store.ts';
import { refreshReview } from '../state/review/sync.ts';
import { onStudyJob } from '../state/studies.ts';
import { toast, toastProblem } from '../state/toast.ts';
import { followReview } from '../state/viewer/navigation.ts';
import { followTitle } from './title.ts';

function adoptJob(job: Job): void {
  useApp.setState(({ jobs }) => {
    const updated = jobs.some(({ id }) => id === job.id)
      ? jobs.map((old) => (old.id === job.id ? job : old))
      : [...jobs, job];
    return { jobs: updated.filter(({ state }) => state === 'running') };
  });
}

function onJob(job: Job): void {
  // Until the review has its last windows, an analysis would seem to have stopped short, and that notice would shift
  // the picture under a drag.
  const isOnScreen = job.kind === 'analysis' && job.recordingId === useReview.getState().state?.recording.id;
  if (isOnScreen && job.state !== 'running') void refreshReview().finally(() => adoptJob(job));
  else adoptJob(job);
  // These are shown in their dialog, or in the list.
  if (job.inBackground || ['survey', 'import', 'export'].includes(job.kind)) return;
  if (job.problem) toastProblem(job.problem);
  if (job.kind === 'tracking' && job.state === 'done')
    toast('Tracking has finished. The timeline marks any stretch where the head was lost.');
  if (job.kind === 'study') void onStudyJob(job);
  if (job.kind === 'demo' && job.state === 'done' && job.recordingId) void openNewRecording(job.recordingId, true);
}

function onChanged(recordingId: string | null): void {
  const { screen } = useApp.getState();
  if (recordingId === null) void refreshRecent();
  if (screen === 'review' && recordingId === useReview.getState().state?.recording.id) void refreshReview();
  else if (screen !== 'review') void refreshRecordings();
}

function onRejection(event: PromiseRejectionEvent): void {
  toastProblem(problemOf(event.reason));
  // The service's refusal is an answer. Anything else is a fault, and still reaches the console.
  if (event.reason instanceof InputError) event.preventDefault();
}

/** Ties the stores to the service, the menus and the keyboard, and loads what every screen needs. */
export async function connect(): Promise<void> {
  addEventListener('unhandledrejection', onRejection);
  addEventListener('click', onClick, { capture: true });
  addEventListener('keydown', onKeyDown);
  bridge.onMenu(runMenuCommand);
  bridge.onEvent((event) => (event.kind === 'job' ? onJob(event.job) : onChanged(event.recordingId)));
  // First, so that the viewer has moved before React hears of the next window, and is drawn only once.
  followReview();
  followWindow();
  followTitle();
  const [settings, catalogue, jobs] = await Promise.all([
    call('getSettings', {}),
    call('catalogue', {}),
    call('listJobs', {}),
    refreshRecordings(),
    refreshRecent(),
  ]);
  adoptSettings(settings);
  useApp.setState({ catalogue, jobs });
  const { notice } = await call('about', {});
  if (notice) toast(notice);
}
