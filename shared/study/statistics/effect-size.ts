import tQuantile from '@stdlib/stats-base-dists-t-quantile';
import { seededRandom } from '../../dsp/random.ts';
import { mean, quantile } from '../../dsp/statistics.ts';
import { completeCases, shortfall } from './result.ts';

export interface EffectSize {
  g: number;
  /** The 95% interval; null with too few subjects. */
  interval: [number, number] | null;
}

/**
 * Hedges' g of paired values, positive where `a` is larger: the mean difference over the pooled standard deviation,
 * corrected for bias. Its variance is 2(1 − r)/n + g²/(2(n − 1)). Null where it is undefined.
 */
export function hedgesG(a: readonly number[], b: readonly number[]): EffectSize | null {
  const [x, y] = completeCases([a, b]);
  const n = x.length;
  if (n < 2) return null;
  const [meanX, meanY] = [mean(x), mean(y)];
  const xx = mean(x.map((value) => (value - meanX) ** 2));
  const yy = mean(y.map((value) => (value - meanY) ** 2));
  const xy = mean(x.map((value, i) => (value - meanX) * (y[i] - meanY)));
  const pooledSd = Math.sqrt(((xx + yy) / 2) * (n / (n - 1)));
  const g = ((meanX - meanY) / pooledSd) * (1 - 3 / (4 * (2 * n - 2) - 1));
  if (!Number.isFinite(g)) return null;
  if (shortfall([x, y])) return { g, interval: null };
  const r = xx * yy > 0 ? Math.min(1, xy / Math.sqrt(xx * yy)) : 0;
  const reach = tQuantile(0.975, n - 1) * Math.sqrt((2 * (1 - r)) / n + g ** 2 / (2 * (n - 1)));
  return { g, interval: [g - reach, g + reach] };
}

/** Cohen's U1: the share of all values that lie outside the other group's range. */
export function cohensU1(a: readonly number[], b: readonly number[]): number | null {
  const [x, y] = [a.filter(Number.isFinite), b.filter(Number.isFinite)];
  if (x.length === 0 || y.length === 0) return null;
  const outside = (values: number[], other: number[]): number => {
    const [low, high] = [Math.min(...other), Math.max(...other)];
    return values.filter((value) => value < low || value > high).length;
  };
  return (outside(x, y) + outside(y, x)) / (x.length + y.length);
}

/** As in the thesis. */
const RESAMPLES = 1000;

/** The 95% percentile interval of U1 for paired values, by a seeded bootstrap over subjects. Null with too few. */
export function cohensU1Interval(a: readonly number[], b: readonly number[]): [number, number] | null {
  const [x, y] = completeCases([a, b]);
  if (shortfall([x, y])) return null;
  const random = seededRandom(1);
  const draws = Array.from({ length: RESAMPLES }, () => {
    const drawn = x.map(() => random.integer(x.length));
    const [first, second] = [x, y].map((values) => drawn.map((i) => values[i]));
    return cohensU1(first, second) ?? 0;
  });
  return [quantile(draws, 0.025), quantile(draws, 0.975)];
}
