import type { ChannelLevels } from '../contract/signals.ts';
import { median, quantile } from '../dsp/statistics.ts';

const MV_PER_UNIT: Record<string, number> = { v: 1000, mv: 1, uv: 1e-3, µv: 1e-3, μv: 1e-3, nv: 1e-6 };
const SPELT_OUT: Record<string, string> = { volt: 'v', millivolt: 'mv', microvolt: 'uv' };
/** No heart gives more at the skin. Such a lead was stored after its amplifier. */
const LARGEST_ECG_MV = 50;
/** Room above and below a signal that has a scale of its own. */
const HEADROOM = 1.15;

/** Null for a unit that is no voltage. */
export function mvPerUnit(unit: string): number | null {
  const name = unit.trim().toLowerCase().replace(/s$/, '');
  const known = Object.hasOwn(SPELT_OUT, name) ? SPELT_OUT[name] : name;
  return Object.hasOwn(MV_PER_UNIT, known) ? MV_PER_UNIT[known] : null;
}

/** The same, for a lead that can be drawn in mm/mV. */
export function calibrationOf(unit: string, { below, above }: ChannelLevels): number | null {
  const factor = mvPerUnit(unit);
  return factor !== null && (below + above) * factor <= LARGEST_ECG_MV ? factor : null;
}

/** Null where no stretch has a valid sample. A few stretches of artefact, or many of asystole, do not set the size. */
export function levelsOf(stretches: Float64Array[]): ChannelLevels | null {
  const seen = stretches
    .map((stretch) => stretch.filter(Number.isFinite))
    .filter((values) => values.length > 0)
    .map((values) => ({ level: median(values), low: quantile(values, 0.002), high: quantile(values, 0.998) }));
  if (seen.length === 0) return null;
  const among = (share: number, of: (one: (typeof seen)[number]) => number): number => quantile(seen.map(of), share);
  return {
    median: among(0.5, ({ level }) => level),
    below: among(0.85, ({ level, low }) => level - low),
    above: among(0.85, ({ level, high }) => high - level),
    low: among(0.05, ({ low }) => low),
    high: among(0.95, ({ high }) => high),
  };
}

export interface Range {
  low: number;
  high: number;
}

function around(low: number, high: number): Range {
  const half = (HEADROOM * (high - low)) / 2 || Math.abs(high) / 10 || 1;
  return { low: (low + high) / 2 - half, high: (low + high) / 2 + half };
}

/** What a lead's lane holds: `size` units, or else its usual swing. */
export function leadRange({ median, below, above }: ChannelLevels, size?: number): Range {
  if (size === undefined) return around(median - below, median + above);
  // Where the complexes do not fit, the baseline still does.
  const middle = median + Math.max(-size / 4, Math.min(size / 4, (above - below) / 2));
  return { low: middle - size / 2, high: middle + size / 2 };
}

/** As on a monitor, a pressure is drawn from zero, and one step of a saturation or a rate does not fill the lane. */
export function channelRange(unit: string, { low, high }: ChannelLevels): Range {
  if (/^(mm ?hg|cm ?h2o|kpa)$/i.test(unit)) return around(Math.min(low, 0), Math.max(high, 0));
  if (unit === '%' && low > 50 && high <= 100) return around(Math.min(low, 85), 100);
  if (unit === 'bpm') return around(low - 10, high + 10);
  return around(low, high);
}

/** Moved no further than keeps `level` a share of `margin` from its ends. Its size never changes. */
export function following({ low, high }: Range, level: number, margin: number): Range {
  const room = margin * (high - low);
  const shift = Math.max(0, level - (high - room)) + Math.min(0, level - (low + room)) || 0;
  return { low: low + shift, high: high + shift };
}

/** The largest of 1, 2 and 5 times a power of ten that is no more than `most`. */
export function roundBelow(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return Number((power * ([5, 2].find((step) => step * power <= most) ?? 1)).toPrecision(1));
}
