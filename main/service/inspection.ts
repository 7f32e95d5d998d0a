import { analyserFor } from '../../shared/catalogue.ts';
import type { Analysis, WindowDetail } from '../../shared/contract/analysis.ts';
import type { Span } from '../../shared/contract/time.ts';
import type { StoredChoices } from '../../shared/ecg/stored-components.ts';
import { InputError } from '../../shared/errors.ts';
import { heedsNeighbours, PROVISIONAL } from '../../shared/review/provisional.ts';
import type { CameraNeeds, InputWindow, Needs } from '../../shared/window.ts';
import type { WindowTask } from '../analysis/tasks.ts';
import type { OpenRecording } from '../recording/open.ts';
import { referenceInput, referenceTrace } from '../recording/reference.ts';
import { type Plan, readWindows, windowSpan } from '../recording/windows.ts';
import { AUTOMATIC, findWindow, getAnalysis, waveformsAt } from '../store/analyses.ts';
import { getRecording } from '../store/recordings.ts';
import { unpackWaveform } from '../store/waveform.ts';
import { currentReview } from './audit.ts';
import type { Context, Handlers } from './context.ts';
import { isSequential, judgedWindows } from './judging.ts';

// Only chosen components are stored. A window's others are worked out again when it is opened.

const MAP_NEEDS: CameraNeeds = { contextS: 0, sequential: false, grid: true, pixelChannel: null };

function open(context: Context, recordingId: string): Promise<OpenRecording> {
  return context.openRecordings.get(getRecording(context.database, recordingId));
}

async function readOne(opened: OpenRecording, plan: Plan, span: Span, needs: Needs): Promise<InputWindow> {
  for await (const { window } of readWindows(opened, plan, [span], needs)) return window;
  throw new Error('the window could not be read');
}

function storedChoices({ database }: Context, analysisId: string, index: number): StoredChoices | undefined {
  const estimate = findWindow(database, analysisId, index)?.estimate;
  const waveforms = waveformsAt(database, analysisId, index).flatMap((stored) => {
    const id = stored.component === AUTOMATIC ? estimate?.component : stored.component;
    return id ? [[id, unpackWaveform(stored)] as const] : [];
  });
  return estimate && { estimate, waveforms: new Map(waveforms) };
}

async function storedTask(context: Context, analysis: Analysis, index: number): Promise<WindowTask> {
  if (index >= analysis.windowCount)
    throw new InputError({ cause: `The analysis has no window ${index + 1}.`, remedy: 'Choose one on the timeline.' });
  const { parameters } = analysis;
  const needs = analyserFor(parameters.modality).needs(parameters);
  const window = await readOne(
    await open(context, analysis.recordingId),
    { ...analysis, parameters: { roiMeans: 'pixels', ...parameters } },
    windowSpan(parameters, index),
    needs,
  );
  return {
    window,
    parameters,
    carry: needs.sequential ? (findWindow(context.database, analysis.id, index - 1)?.carry ?? null) : null,
    stored: storedChoices(context, analysis.id, index),
  };
}

export async function detailOf(
  context: Context,
  recordingId: string,
  task: WindowTask,
  approximate: boolean,
): Promise<WindowDetail> {
  const opened = await open(context, recordingId);
  const review = currentReview(context, recordingId);
  if (review.blind)
    return { ...(await context.pool.run('explain', task, true)), reference: null, referenceBeats: [], approximate };
  const [[reading], explanation, reference] = await Promise.all([
    context.pool.run('readReferences', [await referenceInput(opened, review, task.window)], true),
    context.pool.run('explain', task, true),
    referenceTrace(opened, review, task.window),
  ]);
  return { ...explanation, reference, referenceBeats: reading.beats ?? [], approximate };
}

export async function windowDetail(context: Context, analysis: Analysis, index: number): Promise<WindowDetail> {
  const detail = await detailOf(context, analysis.recordingId, await storedTask(context, analysis, index), false);
  const stored = analysis.complete
    ? findWindow(context.database, analysis.id, index)
    : judgedWindows(context, analysis).find((window) => window.index === index);
  const isOpen = !analysis.complete && (isSequential(analysis.parameters) || heedsNeighbours(analysis.parameters));
  return {
    ...detail,
    estimate: stored?.estimate ?? detail.estimate,
    ...(isOpen && { provisional: PROVISIONAL.unfinished }),
  };
}

export const inspectionHandlers = {
  getWindow: (context, { analysisId, window }) =>
    windowDetail(context, getAnalysis(context.database, analysisId), window),

  async backProject(context, { analysisId, window, components }) {
    const task = await storedTask(context, getAnalysis(context.database, analysisId), window);
    return context.pool.run('backProject', { task, components }, true);
  },

  async getReliability(context, { analysisId, window }) {
    return context.pool.run(
      'reliability',
      await storedTask(context, getAnalysis(context.database, analysisId), window),
      true,
    );
  },

  async getMaps(context, { recordingId, span, bpm }) {
    const video = await context.openRecordings.video(getRecording(context.database, recordingId));
    const { rois } = currentReview(context, recordingId);
    for await (const { window } of video.windows({ spans: [span], rois, needs: MAP_NEEDS, exact: false })) {
      return context.pool.run('maps', { window, bpm }, true);
    }
    throw new Error('the window could not be read');
  },
} satisfies Partial<Handlers>;
