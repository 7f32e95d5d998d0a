import { allFinite } from '../../dsp/statistics.ts';
import type { CameraWindow } from '../../window.ts';
import { groupSize } from './changes.ts';

/** A pulse at the window's edge is found from both its sides. */
export const CONTEXT_S = 1;

/** The first frame of the span itself, and the one after its last. */
export function ownFrames({ start, end, firstSampleS, fs, sampleCount }: CameraWindow): [number, number] {
  const [from, to] = [start, end].map((timeS) =>
    Math.max(0, Math.min(sampleCount, Math.round((timeS - firstSampleS) * fs))),
  );
  return [from, to];
}

/** The same at the working rate. */
export function ownSamples(window: CameraWindow): [number, number] {
  const [from, to] = ownFrames(window).map((frame) => Math.floor(frame / groupSize(window.fs)));
  return [from, to];
}

export const workingFs = ({ fs }: CameraWindow): number => fs / groupSize(fs);

/** The time of a sample at the working rate. An averaged sample stands for the middle of its frames. */
export function timeOf({ firstSampleS, fs }: CameraWindow, sample: number): number {
  const group = groupSize(fs);
  return firstSampleS + (sample * group + (group - 1) / 2) / fs;
}

export function framesOf(window: CameraWindow, from: number, to: number): CameraWindow {
  const { grid, regions, firstSampleS, fs, sampleCount } = window;
  const frameSize = grid ? grid.means.length / sampleCount : 0;
  return {
    ...window,
    firstSampleS: firstSampleS + from / fs,
    sampleCount: to - from,
    grid: grid && { ...grid, means: grid.means.subarray(from * frameSize, to * frameSize) },
    regions: regions.map((region) => ({
      ...region,
      colours: region.colours.map((levels) => levels.subarray(from, to)),
    })),
  };
}

/** A gap beside the window is none of its own. */
export function withoutGapsBeside(window: CameraWindow): CameraWindow {
  const [from, to] = ownFrames(window);
  const whole = window.regions
    .flatMap(({ colours }) => colours)
    .filter((levels) => allFinite(levels.subarray(from, to)));
  const isWhole = (first: number, last: number): boolean =>
    whole.every((levels) => allFinite(levels.subarray(first, last)));
  return framesOf(window, isWhole(0, from) ? 0 : from, isWhole(to, window.sampleCount) ? window.sampleCount : to);
}
