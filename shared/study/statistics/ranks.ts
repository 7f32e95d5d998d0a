import chiSquareCdf from '@stdlib/stats-base-dists-chisquare-cdf';
import fCdf from '@stdlib/stats-base-dists-f-cdf';
import ranks from '@stdlib/stats-ranks';
import { dot, mean, sum } from '../../dsp/statistics.ts';
import { completeCases, MIN_SUBJECTS, shortfall, type TestResult, tested, untested } from './result.ts';

/** The normal approximation takes over beyond this many values in either group. */
const MOST_FOR_EXACT = 20;

/** The ranks of all values less their mean, by group. */
function centredRanks(groups: readonly (readonly number[])[]): number[][] {
  const all = ranks(groups.flat());
  const middle = (all.length + 1) / 2;
  return groups.map((group) => all.splice(0, group.length).map((rank) => rank - middle));
}

/** The Kruskal-Wallis test of independent groups, allowing for ties. */
export function kruskalWallis(groups: readonly (readonly number[])[]): TestResult {
  const values = groups.map((group) => group.filter(Number.isFinite));
  const refusal = shortfall(values);
  if (refusal) return refusal;
  const ranked = centredRanks(values);
  const all = ranked.flat();
  const h = ((all.length - 1) * sum(ranked.map((group) => sum(group) ** 2 / group.length))) / dot(all, all);
  return tested(h, [values.length - 1], 1 - chiSquareCdf(h, values.length - 1));
}

/** How many orders of m and n values give each U: the coefficients of a Gaussian binomial. */
function waysByU(m: number, n: number): Float64Array {
  const ways = new Float64Array(m * n + 1);
  ways[0] = 1;
  for (let k = 1; k <= m; k++) {
    for (let u = m * n; u >= n + k; u--) ways[u] -= ways[u - n - k];
    for (let u = k; u <= m * n; u++) ways[u] += ways[u - k];
  }
  return ways;
}

/** The Mann-Whitney test. Exact for small groups without ties, else the normal approximation. U is that of `a`. */
export function mannWhitney(a: readonly number[], b: readonly number[]): TestResult {
  const [x, y] = [a.filter(Number.isFinite), b.filter(Number.isFinite)];
  const approximate = kruskalWallis([x, y]);
  if (approximate.p === null) return approximate;
  const pairs = x.length * y.length;
  const u = sum(centredRanks([x, y])[0]) + pairs / 2;
  const hasTies = new Set([...x, ...y]).size < x.length + y.length;
  if (hasTies || Math.max(x.length, y.length) > MOST_FOR_EXACT) return tested(u, [], approximate.p);
  const ways = waysByU(x.length, y.length);
  return tested(u, [], (2 * sum(ways.subarray(0, Math.min(u, pairs - u) + 1))) / sum(ways));
}

/**
 * Spearman's rank correlation, which is the statistic. With `strata`, which name a group for each pair, it is the
 * partial correlation: each group's mean ranks are taken out.
 */
export function spearman(a: readonly number[], b: readonly number[], strata: readonly string[] = []): TestResult {
  const [x, y, groups] = completeCases([a, b, a.map((_, i) => strata.indexOf(strata[i]))]);
  const degrees = x.length - 1 - new Set(groups).size;
  if (degrees < MIN_SUBJECTS - 2) return untested(`Too few values for a test: ${x.length}.`);
  const [u, v] = [x, y].map((values) => {
    const ranked = ranks(values);
    return ranked.map((rank, i) => rank - mean(ranked.filter((_, j) => groups[j] === groups[i])));
  });
  const r = dot(u, v) / Math.sqrt(dot(u, u) * dot(v, v));
  return tested(r, [degrees], 1 - fCdf((degrees * r ** 2) / Math.max(0, 1 - r ** 2), 1, degrees));
}
