import type { Component, Estimate, Explanation } from '../contract/analysis.ts';
import type { Trace } from '../contract/time.ts';
import { allFinite, mean } from '../dsp/statistics.ts';
import { isShortLoss } from '../roi/losses.ts';
import type { CameraWindow, WindowOutcome } from '../window.ts';
import { greenIndex } from './grid.ts';

export type Verdict = Pick<Estimate, 'confidence' | 'reasonCode' | 'reason'>;

export interface NamedSignal {
  name: string;
  samples: Float64Array;
}

/** A signal that may be the pulse. */
export interface Candidate extends Pick<Component, 'id' | 'label' | 'weights' | 'cells'> {
  samples: Float64Array;
  bpm: number;
  snr: number;
}

export const CLIPPED_SHARE = 0.05;
const DARK_SHARE = 0.06;

const FRAME_GAP: Verdict = { confidence: 'withheld', reasonCode: 'gap', reason: 'Part of this window has no data.' };
const TRACK_LOST: Verdict = {
  confidence: 'withheld',
  reasonCode: 'track-lost',
  reason:
    'The track was lost for too much of this window, as when the face is covered or turned away. If skin does show, put the ROI on it there and track again.',
};
const EMPTY_ROI: Verdict = {
  confidence: 'withheld',
  reasonCode: 'no-skin',
  reason: 'The ROI holds no pixel here: it lies outside the picture, or under an exclusion.',
};
export const NO_VARIATION: Verdict = {
  confidence: 'withheld',
  reasonCode: 'clipping',
  reason: 'The signal does not vary: it is saturated, black or frozen, or it lacks the colour that this method reads.',
};

/** Why a window's regions lack samples. */
export function whyMissing(window: CameraWindow): Verdict {
  if (window.regions.some(({ lost = [] }) => !isShortLoss(lost, window))) return TRACK_LOST;
  return window.regions.some(({ pixels }) => pixels === 0) ? EMPTY_ROI : FRAME_GAP;
}

export function traceOf({ start, fs }: CameraWindow, { name, samples }: NamedSignal): Trace {
  return { name, unit: 'a.u.', startS: start, fs, samples: new Float32Array(samples) };
}

export function regionSignals({ regions, colours }: CameraWindow): NamedSignal[] {
  return regions.flatMap((region) =>
    region.colours.map((samples, c) => ({ name: `${region.name} ${colours[c]}`, samples })),
  );
}

export function inputWarnings(window: CameraWindow): string[] {
  const { regions, hasDrawnRoi, fullScale, colours, held, clockDoubts = [] } = window;
  if (!hasDrawnRoi || fullScale === null) return clockDoubts;
  const greens = regions.map((region) => region.colours[greenIndex(colours)]).filter(allFinite);
  return [
    ...clockDoubts,
    ...(held ? ['The track was lost for a short part of a window, which was read without that part.'] : []),
    ...(regions.some(({ clippedShare }) => clippedShare > CLIPPED_SHARE)
      ? ['A ROI has clipped pixels, which cancel the pulse. Lower the exposure, or exclude them.']
      : []),
    ...(greens.some((green) => mean(green) < DARK_SHARE * fullScale)
      ? ['A ROI is very dark. More light would help.']
      : []),
  ];
}

export function componentOf(
  { id, label, samples, bpm, snr, weights, cells }: Candidate,
  extra: Partial<Component>,
): Component {
  return {
    id,
    label,
    samples: new Float32Array(samples),
    heartRate: bpm,
    snr,
    beats: [],
    peaks: [],
    code: null,
    weights,
    cells,
    ...extra,
    scores: { SNR: snr, ...extra.scores },
  };
}

/** For a window that has nothing to analyse. */
export function emptyOutcome(window: CameraWindow, verdict: Verdict): WindowOutcome {
  const { start, end, fs } = window;
  const explain = (): Explanation => ({
    fs,
    inputs: regionSignals(window).map((signal) => traceOf(window, signal)),
    components: [],
    picks: {},
    why: verdict.reason ?? '',
  });
  return {
    estimate: {
      start,
      end,
      heartRate: null,
      ...verdict,
      snr: null,
      beats: [],
      component: null,
      selectorsDisagree: false,
      warnings: inputWarnings(window),
    },
    evidence: null,
    carry: null,
    waveform: null,
    explain,
    backProject: () => [],
    reliability: () => ({}),
  };
}
