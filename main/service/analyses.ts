import { analyserFor } from '../../shared/catalogue.ts';
import {
  type Analysis,
  type Estimate,
  type Modality,
  type Parameters,
  parametersSchema,
} from '../../shared/contract/analysis.ts';
import type { Job } from '../../shared/contract/api.ts';
import type { Span } from '../../shared/contract/time.ts';
import { currentWith } from '../../shared/review/stale.ts';
import { keyOf } from '../../shared/review/state.ts';
import { newAnalysis } from '../analysis/record.ts';
import type { FinishedAnalysis } from '../analysis/run.ts';
import { type AnalysedWindow, analyseWindows } from '../analysis/run.ts';
import { changedInUse } from '../files/errors.ts';
import type { OpenRecording } from '../recording/open.ts';
import { referenceKey } from '../recording/reference.ts';
import {
  AUTOMATIC,
  analysesOf,
  completeAnalysis,
  deleteWindows,
  getAnalysis,
  insertAnalysis,
  insertWindows,
  putWaveforms,
  windowsOf,
} from '../store/analyses.ts';
import { getRecording, putRecording } from '../store/recordings.ts';
import { packWaveform } from '../store/waveform.ts';
import { joinSpans } from '../video/windows/gaps.ts';
import { currentReview, setValues, unlockedReview } from './audit.ts';
import type { Context, Handlers } from './context.ts';
import { type JobControl, untilCancelled } from './jobs.ts';
import { isSequential, neighbourStride } from './judging.ts';
import { standingOf } from './standing.ts';
import { completePin, pinOf, putPin, stampOf } from './video-pin.ts';

/** Finished windows are stored together, since each commit waits for the disk. */
const STORE_EVERY_MS = 400;

const LABELS = { camera: 'Analysing the camera signal', ecg: 'Analysing the ECG' };

function storeWindows({ database, emit }: Context, analysis: Analysis, windows: AnalysedWindow[], key: string): void {
  database.transaction(() => {
    insertWindows(
      database,
      analysis.id,
      windows.map((window) => ({ ...window, referenceKey: key })),
    );
    const waveforms = windows.flatMap(({ index, waveform }) =>
      waveform ? [{ index, component: AUTOMATIC, ...packWaveform(waveform) }] : [],
    );
    putWaveforms(database, analysis.id, waveforms);
  })();
  emit({ kind: 'changed', recordingId: analysis.recordingId });
}

/** Gaps that came to light by decoding. Those of earlier runs stay, since a resumed one does not pass them again. */
function storeGaps({ database }: Context, recordingId: string, met: Span[]): void {
  const recording = getRecording(database, recordingId);
  const added = met.filter((gap) => !recording.gaps.some(({ start, end }) => start <= gap.start && gap.end <= end));
  if (added.length > 0) putRecording(database, { ...recording, gaps: joinSpans([...recording.gaps, ...added]) });
}

/**
 * A video that was touched before its whole hash was known may be another one now. It is pinned as it is, and what was
 * analysed before stays unproven. An unfinished analysis starts over, so that it never mixes the two.
 */
function pinFor(context: Context, { id, recordingId }: Analysis, { video }: OpenRecording): void {
  const { database } = context;
  const pin = pinOf(database, recordingId);
  if (!pin || !video) return;
  const stamp = stampOf(video.files);
  const isLost = !pin.hashes && pin.stamp !== stamp;
  const unproven = isLost ? analysesOf(database, recordingId).map((analysis) => analysis.id) : pin.unproven;
  if (!unproven.includes(id)) return;
  database.transaction(() => {
    deleteWindows(database, id);
    putPin(database, recordingId, {
      ...pin,
      stamp: isLost ? stamp : pin.stamp,
      unproven: unproven.filter((other) => other !== id),
    });
  })();
  completePin(() => context.database, recordingId, video).catch(() => {});
}

function complete(context: Context, { id, recordingId }: Analysis, estimates: Estimate[]): void {
  completeAnalysis(context.database, id, estimates);
  context.emit({ kind: 'changed', recordingId });
}

/** The missing windows in the order of work: from those `near` the one on screen to the end, then those before. */
function passesOver(analysis: Analysis, stored: Set<number>, focusS: number): { near: number[]; passes: number[][] } {
  const { parameters, windowCount } = analysis;
  const missing = Array.from({ length: windowCount }, (_, index) => index).filter((index) => !stored.has(index));
  if (isSequential(parameters)) return { near: [], passes: [missing] };
  const focus = Math.floor((focusS - parameters.fromS) / parameters.stepS);
  const reach = neighbourStride(parameters);
  const onward = missing.filter((index) => index >= focus - reach);
  return {
    near: reach > 0 ? onward.filter((index) => index <= focus + reach) : [],
    passes: [onward, missing.filter((index) => index < focus - reach)],
  };
}

async function run(
  context: Context,
  analysis: Analysis,
  focusS: number,
  inBackground: boolean,
  { signal, onProgress }: JobControl,
): Promise<undefined> {
  const { id, recordingId, parameters } = analysis;
  const opened = await untilCancelled(
    context.openRecordings.forWork(getRecording(context.database, recordingId)),
    signal,
  );
  pinFor(context, analysis, opened);
  const reference = currentReview(context, recordingId);
  const options = { pool: context.pool, reference, keepWaveforms: true, signal };
  const stored = windowsOf(context.database, id);
  const unstored: AnalysedWindow[] = [];
  let done = stored.length;
  let storedAt = 0;
  const flush = (): void => {
    if (unstored.length > 0) storeWindows(context, analysis, unstored.splice(0), referenceKey(reference));
    storedAt = Date.now();
  };
  try {
    const { near, passes } = passesOver(analysis, new Set(stored.map(({ index }) => index)), focusS);
    // Stored without its neighbours, the window on screen would show a verdict that they overturn a moment later.
    const awaited = new Set(near);
    for (const indices of passes) {
      const carry = stored.find(({ index }) => index === indices[0] - 1)?.carry ?? null;
      for await (const window of analyseWindows(opened, analysis, indices, options, carry)) {
        unstored.push(window);
        onProgress(++done / analysis.windowCount);
        awaited.delete(window.index);
        if (awaited.size === 0 && Date.now() - storedAt >= STORE_EVERY_MS) flush();
        if (inBackground) await context.jobs.giveWay(signal);
      }
    }
  } catch (error) {
    // The window is to show what has become of the sources.
    context.emit({ kind: 'changed', recordingId });
    throw error;
  } finally {
    flush();
    storeGaps(context, recordingId, opened.gaps());
  }
  complete(context, analysis, analyserFor(parameters.modality).finish(windowsOf(context.database, id), parameters));
}

function startJob(context: Context, analysis: Analysis, focusS: number, inBackground = false): Job {
  const { id: analysisId, recordingId, parameters } = analysis;
  return context.jobs.start(
    { kind: 'analysis', label: LABELS[parameters.modality], recordingId, analysisId, inBackground },
    async (control) => (analysis.complete ? undefined : run(context, analysis, focusS, inBackground, control)),
  );
}

export function begin(
  context: Context,
  recordingId: string,
  opened: OpenRecording,
  parameters: Parameters,
  followsEdit = false,
): Analysis {
  const { rois, roles } = unlockedReview(context, recordingId);
  const analysis = {
    ...newAnalysis(recordingId, opened, { parameters, rois, roles }),
    ...(followsEdit && { followsEdit }),
  };
  context.database.transaction(() => {
    insertAnalysis(context.database, analysis);
    const summary = `Started the ${parameters.modality === 'ecg' ? 'ECG' : 'camera'} analysis with method ${parameters.method}${followsEdit ? ', automatically after a change of the ROIs' : ''}`;
    // The check holds an analysis to this, so it has what the analysis filled in, and the start that was asked for.
    const logged = { ...analysis.parameters, fromS: parameters.fromS };
    setValues(context, recordingId, 'analyse', summary, [[keyOf.analysis(analysis.id), logged]]);
  })();
  return analysis;
}

/** Stores it as if it had run here. */
export async function saveAnalysis(context: Context, recordingId: string, finished: FinishedAnalysis): Promise<void> {
  const { parameters, windows, gaps, stamps } = finished;
  const opened = await context.openRecordings.forWork(getRecording(context.database, recordingId));
  const touched = stamps.map((stamped) => stamped.touched()).find(Boolean);
  if (touched) throw changedInUse(touched);
  context.database.transaction(() => {
    const analysis = begin(context, recordingId, opened, parameters);
    storeWindows(context, analysis, windows, referenceKey(currentReview(context, recordingId)));
    storeGaps(context, recordingId, gaps);
    complete(
      context,
      analysis,
      windows.map((window) => window.estimate),
    );
  })();
}

export function resume(context: Context, analysis: Analysis, { focusS = 0, inBackground = false } = {}): Job {
  const running = context.jobs.list().find((job) => job.analysisId === analysis.id);
  return running ?? startJob(context, analysis, focusS, inBackground);
}

/** The job that gives this modality a finished and current analysis. Null if it has one, or is signed. */
export async function analyseIfNeeded(
  context: Context,
  recordingId: string,
  modality: Modality,
  inBackground: boolean,
  signal: AbortSignal,
): Promise<Job | null> {
  const recording = getRecording(context.database, recordingId);
  const opened = await untilCancelled(context.openRecordings.glance(recording), signal);
  const { review, analyses } = standingOf(context, recordingId);
  const newest = analyses.find(({ parameters }) => parameters.modality === modality);
  const parameters = newest?.parameters ?? parametersSchema.parse({ modality });
  const current = currentWith(parameters, analyses);
  if (review.signature || current?.complete) return null;
  return resume(context, current ?? begin(context, recordingId, opened, parameters), { inBackground });
}

export const analysisHandlers = {
  async startAnalysis(context, { recordingId, parameters, focusS }) {
    const opened = await context.openRecordings.glance(getRecording(context.database, recordingId));
    const analysis = begin(context, recordingId, opened, parameters);
    // It takes the place of the one that a ROI edit was about to start.
    if (parameters.modality === 'camera')
      void context.jobs.cancel((job) => job.kind === 'follow' && job.recordingId === recordingId);
    return startJob(context, analysis, focusS);
  },

  resumeAnalysis: (context, { analysisId }) => resume(context, getAnalysis(context.database, analysisId)),
} satisfies Partial<Handlers>;
