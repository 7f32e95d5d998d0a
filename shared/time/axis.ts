import type { Plot } from '../contract/plot.ts';
import type { Span } from '../contract/time.ts';
import type { TimeWriter } from './display.ts';

/** The x axis of a plot over the recording's time. */
export function timeAxis(
  times: TimeWriter,
  span: Span,
  mostTicks: number,
): Required<Pick<Plot, 'xLabel' | 'xRange' | 'xTicks'>> {
  return {
    xLabel: times.isClock ? 'Clock time' : `Time since the start (${times.unit})`,
    xRange: [span.start, span.end],
    xTicks: times.ticks(span, mostTicks).map(({ timeS, text }) => [timeS, text]),
  };
}
