import { QUALITY_NEEDS } from '../../shared/camera/roi-quality.ts';
import { analyserFor } from '../../shared/catalogue.ts';
import type { Estimate, Parameters } from '../../shared/contract/analysis.ts';
import type { Span } from '../../shared/contract/time.ts';
import { InputError } from '../../shared/errors.ts';
import { heedsNeighbours, PROVISIONAL } from '../../shared/review/provisional.ts';
import type { WindowTask } from '../analysis/tasks.ts';
import type { OpenRecording } from '../recording/open.ts';
import { type Plan, readWindows, spanAt, windowCount, windowSpan } from '../recording/windows.ts';
import { getRecording } from '../store/recordings.ts';
import { currentReview } from './audit.ts';
import type { Context, Handlers } from './context.ts';
import { detailOf } from './inspection.ts';
import { isSequential, neighbourStride } from './judging.ts';

/** A recording that is too short for an analysis can still be previewed. */
function countOf(opened: OpenRecording, plan: Plan): number {
  try {
    return windowCount(opened, plan);
  } catch (error) {
    if (error instanceof InputError) return 0;
    throw error;
  }
}

/** The window with those neighbours that the analysis would have, and whether it would have no other window. */
function spansAround(
  opened: OpenRecording,
  plan: Plan,
  startS: number,
  apartS: number,
): { spans: Span[]; isAll: boolean } {
  const { parameters } = plan;
  const count = countOf(opened, plan);
  const [firstS, lastS] = [0, count - 1].map((index) => windowSpan(parameters, index).start);
  const [before, own, after] = [-apartS, 0, apartS].map((shiftS) => spanAt(parameters, startS + shiftS));
  const spans = [...(before.start >= firstS ? [before] : []), own, ...(after.start <= lastS ? [after] : [])];
  const isAll = spans.length === count && spans.every(({ start }, i) => start === windowSpan(parameters, i).start);
  return { spans, isAll };
}

function whyProvisional(parameters: Parameters, approximate: boolean, windows: number): string | undefined {
  const reasons = [
    approximate && PROVISIONAL.approximate,
    isSequential(parameters) && PROVISIONAL.sequence,
    heedsNeighbours(parameters) && (windows > 1 ? PROVISIONAL.neighbours : PROVISIONAL.alone),
  ];
  return reasons.filter(Boolean).join(' ') || undefined;
}

async function judgedAmong({ pool }: Context, tasks: WindowTask[], stepS: number): Promise<Estimate[]> {
  const { parameters } = tasks[0];
  const windows = await Promise.all(
    tasks.map((task) => pool.run('analyse', { task, reference: null, keepWaveform: false }, true)),
  );
  return analyserFor(parameters.modality).finish(windows, { ...parameters, stepS });
}

export const previewHandlers = {
  async previewWindow(context, { recordingId, parameters, startS, exact }) {
    const opened = await context.openRecordings.get(getRecording(context.database, recordingId));
    const plan = { ...currentReview(context, recordingId), parameters };
    const own = spanAt(parameters, startS);
    const apartS = exact ? neighbourStride(parameters) * parameters.stepS : 0;
    const { spans, isAll } = apartS > 0 ? spansAround(opened, plan, startS, apartS) : { spans: [own], isAll: false };
    const needs = analyserFor(parameters.modality).needs(parameters);
    const tasks: WindowTask[] = [];
    let approximate = false;
    for await (const input of readWindows(opened, plan, spans, needs, { exact })) {
      tasks.push({ window: input.window, parameters, carry: null });
      approximate ||= input.approximate;
    }
    const position = spans.findIndex(({ start }) => start === own.start);
    const [detail, estimates] = await Promise.all([
      detailOf(context, recordingId, tasks[position], approximate),
      apartS > 0 ? judgedAmong(context, tasks, apartS) : null,
    ]);
    return {
      ...detail,
      estimate: estimates?.[position] ?? detail.estimate,
      provisional: isAll ? undefined : whyProvisional(parameters, approximate, spans.length),
    };
  },

  async gradeRois(context, { recordingId, rois, span }) {
    const video = await context.openRecordings.video(getRecording(context.database, recordingId));
    const drawn = rois.filter(({ role }) => role !== 'exclusion');
    if (drawn.length === 0) return { qualities: {}, approximate: false };
    for await (const { window, approximate } of video.windows({
      spans: [span],
      rois,
      needs: QUALITY_NEEDS,
      exact: false,
    })) {
      const graded = await context.pool.run('roiQualities', window, true);
      return { qualities: Object.fromEntries(drawn.map(({ id }, i) => [id, graded[i]])), approximate };
    }
    throw new Error('the window could not be read');
  },
} satisfies Partial<Handlers>;
