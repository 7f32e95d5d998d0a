import type { Analysis, Parameters } from '../../shared/contract/analysis.ts';
import type { Span } from '../../shared/contract/time.ts';
import { InputError } from '../../shared/errors.ts';
import { MAX_BRIDGED_S } from '../../shared/limits.ts';
import { inputChannels } from '../../shared/review/roles.ts';
import type { CameraNeeds, InputWindow, Needs } from '../../shared/window.ts';
import { colourOf } from '../formats/roles.ts';
import type { WindowRequest } from '../video/video.ts';
import { fastestOf, gridOver, type OpenChannel, readOnGrid } from './channel.ts';
import { extentOf, type OpenRecording } from './open.ts';

/** Everything besides the files that decides an analysis's result. */
export type Plan = Pick<Analysis, 'parameters' | 'rois' | 'roles'>;

export type WindowOptions = Partial<Pick<WindowRequest, 'exact' | 'signal' | 'decoderThreads' | 'spares'>>;

const MAX_WINDOWS = 500_000;

const MISSING_INPUT = {
  camera: {
    cause: 'It has neither a video nor camera channels.',
    remedy: 'Add a video, or a table with columns such as time,R,G,B.',
  },
  ecg: {
    cause: 'None of its channels is an ECG lead.',
    remedy: 'Give the leads an ECG role, or name them with --channels.',
  },
};

function channelsOf(recording: OpenRecording, { parameters, roles }: Plan): OpenChannel[] {
  const channels = inputChannels(recording.channels, roles, parameters.modality);
  if (channels.length === 0)
    throw new InputError({ file: recording.spec.files[0], ...MISSING_INPUT[parameters.modality] });
  return channels;
}

function durationOf(recording: OpenRecording, plan: Plan): number {
  if (plan.parameters.modality === 'camera' && recording.video) return recording.video.info.durationS;
  return extentOf(channelsOf(recording, plan))?.end ?? 0;
}

/** Rounded to the microsecond, so that a step of 0.1 s gives tidy times. */
export function spanAt({ windowS }: Parameters, startS: number): Span {
  const tidy = (timeS: number): number => Math.round(timeS * 1e6) / 1e6;
  return { start: tidy(startS), end: tidy(startS + windowS) };
}

export function windowSpan(parameters: Parameters, index: number): Span {
  return spanAt(parameters, parameters.fromS + index * parameters.stepS);
}

/** A table whose times start late would otherwise begin with a long run of empty windows. */
export function skipEmptyStart(recording: OpenRecording, plan: Plan): Parameters {
  const { parameters } = plan;
  if (parameters.modality === 'camera' && recording.video) return parameters;
  const emptyS = (extentOf(channelsOf(recording, plan))?.start ?? 0) - parameters.fromS;
  const steps = emptyS >= parameters.windowS ? Math.floor(emptyS / parameters.stepS) : 0;
  return { ...parameters, fromS: windowSpan(parameters, steps).start };
}

export function windowCount(recording: OpenRecording, plan: Plan): number {
  const { fromS, toS, windowS, stepS } = plan.parameters;
  const durationS = durationOf(recording, plan);
  const endS = Math.min(toS ?? Number.POSITIVE_INFINITY, durationS + MAX_BRIDGED_S);
  const count = Math.floor((endS - fromS - windowS) / stepS + 1e-9) + 1;
  const file = recording.spec.files[0];
  if (count > MAX_WINDOWS) {
    const cause = `That makes ${count} windows, and the limit is ${MAX_WINDOWS}.`;
    throw new InputError({ file, cause, remedy: 'Use a longer step or a shorter range.' });
  }
  if (count > 0) return count;
  const length = `${Number(durationS.toFixed(2))} s long`;
  throw new InputError(
    durationS < windowS
      ? {
          file,
          cause: `The recording is ${length}, shorter than one ${windowS} s window.`,
          remedy: 'Use a shorter window, or a longer recording.',
        }
      : {
          file,
          cause: `The chosen range holds no whole ${windowS} s window; the recording is ${length}.`,
          remedy: 'Widen the range.',
        },
  );
}

async function readSignalWindow(
  channels: OpenChannel[],
  parameters: Parameters,
  span: Span,
  needs: Needs,
): Promise<InputWindow> {
  const fastest = fastestOf(channels);
  const grid = gridOver(fastest, span, needs.contextS);
  const samples: Float64Array[] = [];
  for (const channel of channels) samples.push(await readOnGrid(channel, grid));
  if (parameters.modality === 'ecg') {
    const leads = channels.map(({ name, unit }, i) => ({ name, unit, samples: samples[i] }));
    return { modality: 'ecg', ...span, ...grid, leads };
  }
  return {
    modality: 'camera',
    ...span,
    ...grid,
    colours: channels.map(({ name }) => colourOf(name) ?? name),
    fullScale: null,
    grid: null,
    regions: [{ name: 'Trace', role: 'face', pixels: 1, colours: samples, converted: null, clippedShare: 0 }],
    hasDrawnRoi: true,
  };
}

/** One input window for each span, read no faster than they are taken. */
export async function* readWindows(
  recording: OpenRecording,
  plan: Plan,
  spans: Span[],
  needs: Needs | CameraNeeds,
  options: WindowOptions = {},
): AsyncGenerator<{ window: InputWindow; approximate: boolean }> {
  if ('grid' in needs && recording.video) {
    const { roiMeans } = plan.parameters;
    yield* recording.video.windows({ spans, rois: plan.rois, roiMeans, needs, exact: true, ...options });
    return;
  }
  const channels = channelsOf(recording, plan);
  for (const span of spans) {
    options.signal?.throwIfAborted();
    yield { window: await readSignalWindow(channels, plan.parameters, span, needs), approximate: false };
  }
}
