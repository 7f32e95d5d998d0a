import { scaleLinear } from 'd3-scale';
import { type Block, stacked } from './shapes.ts';
import { LINE, label, paragraph, textWidth } from './text.ts';

export type Range = [low: number, high: number];
export type Scale = (value: number) => number;
export interface Tick {
  value: number;
  text: string;
}

const TICK_GAP = 6;
/** At the right of an axis, for half of its last label. */
export const OVERHANG = 10;

export const isNumber = (value: number | null | undefined): value is number => Number.isFinite(value);

export function extent(values: (number | null | undefined)[]): Range {
  const finite = Float64Array.from(values.filter(isNumber)).sort();
  return finite.length > 0 ? [finite[0], finite[finite.length - 1]] : [0, 1];
}

/** With a margin, so that no mark lies on the frame. */
export function rangeOver(values: (number | null | undefined)[]): Range {
  const [low, high] = extent(values);
  const margin = high - low > 1e-9 * Math.abs(high) ? 0.05 * (high - low) : 0.1 * Math.abs(high) || 1;
  return [low - margin, high + margin];
}

export function roundTicks(range: Range, count: number): Tick[] {
  const scale = scaleLinear().domain(range);
  return scale.ticks(count).map((value) => ({ value, text: scale.tickFormat(count)(value) }));
}

/** The ticks' labels and the name of a level axis. A label that has no room is left out, with every n-th like it. */
export function levelAxis(name: string, ticks: Tick[], x: Scale, [left, right]: Range, width: number): Block {
  const reach = ({ text }: Tick): number => textWidth(text) / 2;
  const inside = ticks.filter((tick) => x(tick.value) >= reach(tick) && x(tick.value) + reach(tick) <= width);
  const crowds = (tick: Tick, i: number, all: Tick[]): boolean =>
    i > 0 && Math.abs(x(tick.value) - x(all[i - 1].value)) < reach(tick) + reach(all[i - 1]) + TICK_GAP;
  let shown = inside;
  for (let every = 2; shown.some(crowds); every++) shown = inside.filter((_, i) => i % every === 0);
  const shapes = shown.flatMap(({ value, text }) => label([text], x(value), 3 + LINE / 2, { anchor: 'middle' }));
  return stacked([{ height: LINE + 4, shapes }, paragraph(name, left, right - left, { anchor: 'middle' })]);
}
