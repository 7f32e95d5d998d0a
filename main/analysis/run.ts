import { availableParallelism } from 'node:os';
import { analyserFor } from '../../shared/catalogue.ts';
import type { Parameters } from '../../shared/contract/analysis.ts';
import type { Span } from '../../shared/contract/time.ts';
import type { Stamps } from '../files/stamps.ts';
import type { OpenRecording } from '../recording/open.ts';
import { type ReferenceChoice, referenceInput } from '../recording/reference.ts';
import { type Plan, readWindows, windowCount, windowSpan } from '../recording/windows.ts';
import { Spares } from '../video/spares.ts';
import { type LaneLimits, laneCount, readInLanes } from './lanes.ts';
import type { AnalysisPool } from './pool.ts';
import type { WindowResult } from './tasks.ts';

export interface AnalysedWindow extends WindowResult {
  index: number;
}

/** An analysis that ran outside the library, with the recording's present ROIs, roles and reference offset. */
export interface FinishedAnalysis {
  parameters: Parameters;
  /** After the pass over the whole series. */
  windows: AnalysedWindow[];
  gaps: Span[];
  /** Of the files that it read. */
  stamps: Stamps[];
}

export interface RunOptions {
  pool: AnalysisPool;
  /** Left out: the plan's roles, with no offset. */
  reference?: ReferenceChoice;
  keepWaveforms?: boolean;
  signal?: AbortSignal;
}

/** Windows read ahead for each thread. It keeps them busy, and bounds memory by holding back the decoder. */
const READ_AHEAD = 3;
/** One thread takes in the frames of all lanes, and keeps up with no more. */
const MOST_LANES = 4;

/** Decoders on separate stretches of a video never wait for each other, as the threads of one decoder do. */
function laneLimits(
  { video }: OpenRecording,
  { parameters }: Plan,
  isSequential: boolean,
  threads: number,
): LaneLimits {
  if (parameters.modality !== 'camera' || !video || isSequential)
    return { most: 1, shortest: Number.POSITIVE_INFINITY };
  const shortest = Math.ceil(video.shortestLaneS / Math.min(parameters.stepS, parameters.windowS));
  return { most: Math.min(MOST_LANES, threads), shortest };
}

/**
 * Analyses these windows, which are in time order, starting with the first. Those of a long video are yielded from
 * several stretches in turn.
 */
export async function* analyseWindows(
  recording: OpenRecording,
  plan: Plan,
  indices: number[],
  { pool, reference = { roles: plan.roles, referenceOffsetS: 0 }, keepWaveforms = false, signal }: RunOptions,
  firstCarry: number[] | null = null,
): AsyncGenerator<AnalysedWindow> {
  const { parameters } = plan;
  const needs = analyserFor(parameters.modality).needs(parameters);
  const spans = indices.map((index) => windowSpan(parameters, index));
  const limits = laneLimits(recording, plan, needs.sequential, pool.threads);
  const lanes = laneCount(spans.length, limits);
  const decoderThreads = lanes > 1 ? Math.ceil(availableParallelism() / lanes) : undefined;
  const spares = new Spares();
  const inputs = readInLanes(spans.length, limits, (from, to) =>
    readWindows(recording, plan, spans.slice(from, to), needs, { signal, decoderThreads, spares }),
  );
  const results: Promise<AnalysedWindow>[] = [];
  let lastRead: Promise<unknown> = Promise.resolve();
  let stopped = false;

  const enqueue = (): void => {
    const before = needs.sequential ? results.at(-1) : undefined;
    const read = lastRead.then(async () => {
      if (stopped) throw new Error('the run has stopped');
      const input = await inputs.next();
      if (input.done) throw new Error('a window is missing from the input');
      const { position, item } = input.value;
      return { position, window: item.window, reference: await referenceInput(recording, reference, spans[position]) };
    });
    const result = read.then(async ({ position, window, reference }) => {
      const carry = before ? (await before).carry : firstCarry;
      const task = { window, parameters, carry };
      const analysed = await pool.run('analyse', { task, reference, keepWaveform: keepWaveforms });
      if (window.modality === 'camera' && window.grid) spares.giveBack(window.grid.means);
      return { ...analysed, index: indices[position] };
    });
    // A failure is reported when its turn comes, or not at all if the run has ended by then.
    result.catch(() => {});
    lastRead = read.then(() => {});
    lastRead.catch(() => {});
    results.push(result);
  };

  try {
    for (let queued = 0; queued < indices.length || results.length > 0; ) {
      for (; queued < indices.length && results.length <= READ_AHEAD * pool.threads; queued++) enqueue();
      const result = await results[0];
      results.shift();
      signal?.throwIfAborted();
      yield result;
    }
    await recording.confirm();
  } finally {
    stopped = true;
    await inputs.return(undefined);
  }
}

/** Every window of the plan, after the pass over the whole series. It needs no database. */
export async function analyseRecording(
  recording: OpenRecording,
  plan: Plan,
  options: RunOptions & { onProgress?(done: number, total: number): void },
): Promise<AnalysedWindow[]> {
  const indices = Array.from({ length: windowCount(recording, plan) }, (_, index) => index);
  const windows: AnalysedWindow[] = [];
  for await (const window of analyseWindows(recording, plan, indices, options)) {
    windows.push(window);
    options.onProgress?.(windows.length, indices.length);
  }
  windows.sort((a, b) => a.index - b.index);
  const estimates = analyserFor(plan.parameters.modality).finish(windows, plan.parameters);
  return windows.map((window, index) => ({ ...window, estimate: estimates[index] }));
}
