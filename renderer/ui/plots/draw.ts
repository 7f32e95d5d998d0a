import type { CSSProperties } from 'react';
import type { Samples } from '../../../shared/contract/signals.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Tick, TimeWriter } from '../../../shared/time/display.ts';
import type { Surface } from './Canvas.tsx';

/** Where values go: `low` to the bottom of the band, `high` to its top. */
export interface Band {
  top: number;
  height: number;
  low: number;
  high: number;
}

export function shareOf({ start, end }: Span, timeS: number): number {
  return (timeS - start) / (end - start);
}

/** The style that lays an element over the part of `stretch` that is in sight. */
export function placeOver(span: Span, stretch: Span): CSSProperties {
  const [left, right] = [Math.max(0, shareOf(span, stretch.start)), Math.min(1, shareOf(span, stretch.end))];
  return right < left ? { display: 'none' } : { left: `${100 * left}%`, width: `${100 * (right - left)}%` };
}

/** The time under the pointer, on an element that is as wide as the span. */
export function timeAt(
  { start, end }: Span,
  { clientX, currentTarget }: { clientX: number; currentTarget: Element },
): number {
  const { x, width } = currentTarget.getBoundingClientRect();
  return start + Math.max(0, Math.min(1, (clientX - x) / width)) * (end - start);
}

function extremes(traces: Samples[]): [low: number, high: number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const { samples } of traces) {
    for (const value of samples) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return [low, high];
}

export function peakToPeak(trace: Samples): number {
  const [low, high] = extremes([trace]);
  return high - low;
}

export function bandFor(traces: Samples[], top: number, height: number): Band {
  const [low, high] = extremes(traces);
  return low < high ? { top, height, low, high } : { top, height, low: low - 1, high: low + 1 };
}

export function yOf({ top, height, low, high }: Band, value: number): number {
  return top + (height * (high - value)) / (high - low);
}

/**
 * Each column of pixels gets its lowest and highest sample, so no spike is lost. Missing samples break the line.
 * `span` is the surface's, of which only `part` is drawn.
 */
export function drawTrace(
  { context, width }: Surface,
  span: Span,
  { startS, fs, samples }: Samples,
  band: Band,
  colour: string,
  lineWidth = 1,
  part = span,
): void {
  const group = Math.max(1, Math.floor(((span.end - span.start) * fs) / width));
  let broken = true;
  const reach = (i: number): void => {
    const [x, y] = [width * shareOf(span, startS + i / fs), yOf(band, samples[i])];
    if (broken) context.moveTo(x, y);
    else context.lineTo(x, y);
    // The canvas ignores a point that is not a number.
    broken = Number.isNaN(y);
  };
  context.beginPath();
  const from = group * Math.max(0, Math.floor(((part.start - startS) * fs) / group));
  const to = Math.min(samples.length, Math.ceil((part.end - startS) * fs) + 1);
  for (let first = from; first < to; first += group) {
    let [lowest, highest] = [first, first];
    for (let i = first + 1; i < Math.min(first + group, samples.length); i++) {
      if (Number.isNaN(samples[lowest])) lowest = highest = i;
      if (samples[i] < samples[lowest]) lowest = i;
      if (samples[i] > samples[highest]) highest = i;
    }
    reach(Math.min(lowest, highest));
    if (lowest !== highest) reach(Math.max(lowest, highest));
  }
  context.strokeStyle = colour;
  context.lineWidth = lineWidth;
  context.stroke();
}

export function drawTicks(
  { context, width }: Surface,
  span: Span,
  timesS: number[],
  top: number,
  height: number,
  colour: string,
  lineWidth = 1,
): void {
  context.fillStyle = colour;
  for (const timeS of timesS)
    context.fillRect(Math.round(width * shareOf(span, timeS) - lineWidth / 2), top, lineWidth, height);
}

const LABEL_PX = { character: 6.5, around: 30 };

/** Round times, far enough apart for their labels. */
export function axisTicks(times: TimeWriter, span: Span, widthPx: number): Tick[] {
  const labelPx = LABEL_PX.around + LABEL_PX.character * times.time(span.end, 1).length;
  return times.ticks(span, Math.floor(widthPx / labelPx) + 1);
}
