import { InputError } from '../../../shared/errors.ts';
import type { FrameSize } from '../../../shared/roi/runs.ts';
import { MIN_BLOCK_PX } from '../frames/grid.ts';
import type { Pace } from './clock.ts';

const MAX_SIDE_PX = 8192;
export const MAX_PIXELS = 8192 * 4320;
const MIN_FRAME_RATE = 1;
const MAX_FRAME_RATE = 2000;
export const MAX_DURATION_H = 168;
/** Twice the highest heart rate searched. */
const NYQUIST_RATE = 8;

export function checkSize(file: string, { width, height }: FrameSize): void {
  const [short, long] = [Math.min(width, height), Math.max(width, height)];
  if (short >= MIN_BLOCK_PX && long <= MAX_SIDE_PX && width * height <= MAX_PIXELS) return;
  throw new InputError({
    file,
    cause: `Its frames are ${width}×${height}; sizes from ${MIN_BLOCK_PX}×${MIN_BLOCK_PX} to 8K are read.`,
    remedy: 'Check that the file is sound, or crop the video to the face.',
  });
}

/** Throws past the limits, and returns warnings short of them. */
export function checkClock(file: string, { frameRate, durationS }: Pace): string[] {
  const rate = `${Number(frameRate.toPrecision(4))} frames/s`;
  if (!(frameRate >= MIN_FRAME_RATE && frameRate <= MAX_FRAME_RATE)) {
    throw askForRate(file, `Its rate of ${rate} is outside the limits of ${MIN_FRAME_RATE} to ${MAX_FRAME_RATE}.`);
  }
  if (!(durationS <= MAX_DURATION_H * 3600)) {
    const cause = `Its frame times span more than the limit of ${MAX_DURATION_H} hours.`;
    throw new InputError({ file, cause, remedy: 'Check the frame times, or split the video.' });
  }
  return frameRate < NYQUIST_RATE
    ? [`At ${rate}, a heart faster than ${Math.floor(frameRate * 30)} bpm looks like a slower one.`]
    : [];
}

export function askForRate(file: string, cause: string): InputError {
  return new InputError({
    file,
    cause,
    remedy: 'Give the true rate with --frame-rate, or a table with --frame-times.',
    question: { option: 'frameRate', prompt: 'How many frames were recorded each second?' },
  });
}
