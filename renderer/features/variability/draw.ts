import { type ScaleLinear, scaleLinear } from 'd3-scale';
import type { Series } from '../../../shared/contract/plot.ts';
import type { BeatInterval } from '../../../shared/contract/variability.ts';
import type { BeatPlot } from '../../../shared/review/variability-plots.ts';
import type { Size } from '../../ui/controls/size.ts';
import type { Surface } from '../../ui/plots/Canvas.tsx';

export const MARGIN = { left: 58, right: 22, top: 8, bottom: 36 };
const TICK_SPACING_PX = { x: 60, y: 36 };
/** With more points, smaller ones. */
const CROWDED = 600;

export interface Scales {
  x: ScaleLinear<number, number>;
  y: ScaleLinear<number, number>;
}

/** A point that stands for an interval, in the plot's own units. */
export interface BeatPoint {
  x: number;
  y: number;
  interval: BeatInterval;
}

export function scalesOf({ xRange, yRange }: BeatPlot, { width, height }: Size): Scales {
  return {
    x: scaleLinear(xRange, [MARGIN.left, width - MARGIN.right]).clamp(true),
    y: scaleLinear(yRange, [height - MARGIN.bottom, MARGIN.top]),
  };
}

function drawAxes({ context, palette, height }: Surface, plot: BeatPlot, { x, y }: Scales): void {
  const [[left, right], [bottom, top]] = [x.range(), y.range()];
  const round = (scale: Scales['x'], count: number): [number, string][] =>
    scale.ticks(count).map((tick) => [tick, scale.tickFormat(count)(tick).replaceAll(',', '')]);
  const [xTicks, yTicks] = [
    plot.xTicks ?? round(x, (right - left) / TICK_SPACING_PX.x),
    round(y, (bottom - top) / TICK_SPACING_PX.y),
  ];
  context.fillStyle = palette.line;
  for (const [tick] of xTicks) context.fillRect(Math.round(x(tick)), top, 1, bottom - top);
  for (const [tick] of yTicks) context.fillRect(left, Math.round(y(tick)), right - left, 1);
  context.fillStyle = palette.muted;
  context.textBaseline = 'middle';
  context.textAlign = 'right';
  for (const [tick, text] of yTicks) context.fillText(text, left - 6, y(tick));
  context.textAlign = 'center';
  for (const [tick, text] of xTicks) context.fillText(text, x(tick), bottom + 11);
  context.fillText(plot.xLabel, (left + right) / 2, height - 8);
  context.save();
  context.rotate(-Math.PI / 2);
  context.fillText(plot.yLabel, -(top + bottom) / 2, 8);
  context.restore();
}

function drawSeries(context: CanvasRenderingContext2D, series: Series, { x, y }: Scales, radius: number): void {
  const { kind, colour = '' } = series;
  const points = series.y.flatMap((value, i) => (value === null ? [] : [[x(series.x[i]), y(value)]]));
  // Of a day's beats, most fall on a pixel that is drawn already.
  const taken = new Set<number>();
  context.beginPath();
  for (const [px, py] of points) {
    if (kind === 'line' || kind === 'dashed' || kind === 'area') {
      context.lineTo(px, py);
      continue;
    }
    const pixel = 4096 * Math.round(py) + Math.round(px);
    if (taken.has(pixel)) continue;
    taken.add(pixel);
    if (kind === 'crosses')
      for (const side of [-3, 3]) {
        context.moveTo(px - 3, py - side);
        context.lineTo(px + 3, py + side);
      }
    else {
      context.moveTo(px + radius, py);
      context.arc(px, py, radius, 0, 2 * Math.PI);
    }
  }
  if (kind === 'area') for (const [px] of [points[points.length - 1], points[0]]) context.lineTo(px, y(0));
  context.globalAlpha = kind === 'area' ? 0.55 : 1;
  context.setLineDash(kind === 'dashed' ? [4, 4] : []);
  context.lineWidth = kind === 'line' ? 1.4 : 1;
  context.fillStyle = context.strokeStyle = colour;
  if (kind === 'dots' || kind === 'area') context.fill();
  else context.stroke();
}

export function drawBeatPlot(surface: Surface, plot: BeatPlot): void {
  const { context, palette, width } = surface;
  const scales = scalesOf(plot, surface);
  const [bottom, top] = scales.y.range();
  drawAxes(surface, plot, scales);
  context.beginPath();
  context.rect(0, top - 4, width, bottom - top + 8);
  context.clip();
  context.globalAlpha = 0.16;
  context.fillStyle = palette.bad;
  for (const { start, end } of plot.bands?.spans ?? [])
    context.fillRect(scales.x(start), top, scales.x(end) - scales.x(start), bottom - top);
  const isCrowded = plot.series.some(({ x }) => x.length > CROWDED);
  for (const series of plot.series)
    drawSeries(context, series, scales, (isCrowded ? 1.2 : 2.2) + (series.kind === 'rings' ? 0.8 : 0));
}

/** In time order. */
export function pointsOf({ series }: BeatPlot): BeatPoint[] {
  return series
    .flatMap(({ x, y, intervals = [] }) => intervals.map((interval, i) => ({ x: x[i], y: y[i] ?? 0, interval })))
    .sort((a, b) => a.interval.timeS - b.interval.timeS);
}
