import chiSquareCdf from '@stdlib/stats-base-dists-chisquare-cdf';
import padjust from '@stdlib/stats-padjust';
import ranks from '@stdlib/stats-ranks';
import ttest from '@stdlib/stats-ttest';
import signedRankTest from '@stdlib/stats-wilcoxon';
import { completeCases, shortfall, type TestResult, tested, untested } from './result.ts';

// Every function here takes columns with one value a subject, in the same order.

export function pairedT(a: readonly number[], b: readonly number[]): TestResult {
  const [x, y] = completeCases([a, b]);
  const refusal = shortfall([x, y]);
  if (refusal) return refusal;
  const { statistic, pValue } = ttest(x, y);
  return tested(statistic, [x.length - 1], pValue);
}

/** As in SciPy. With so few the normal approximation is too bold: it finds p = 0.04 in five subjects. */
const MOST_FOR_ALL_SIGNS = 13;

/** The share of all choices of signs that put the positive ranks' sum at least as far from its middle. */
function exactSignedRankP(differences: number[], statistic: number): number {
  const sums = ranks(differences.map(Math.abs)).reduce((found, rank) => found.flatMap((sum) => [sum, sum + rank]), [0]);
  const middle = (differences.length * (differences.length + 1)) / 4;
  return sums.filter((sum) => Math.abs(sum - middle) >= Math.abs(statistic - middle)).length / sums.length;
}

/**
 * Exact up to 13 pairs, and up to 50 without ties or zeros; else the normal approximation. The statistic
 * is the positive ranks' sum.
 */
export function wilcoxon(a: readonly number[], b: readonly number[]): TestResult {
  const [x, y] = completeCases([a, b]);
  const refusal = shortfall([x, y]);
  if (refusal) return refusal;
  const differences = x.map((value, i) => value - y[i]).filter((difference) => difference !== 0);
  if (shortfall([differences, differences])) return untested(`Only ${differences.length} subjects differ.`);
  const { statistic, pValue } = signedRankTest(x, y, { correction: false });
  return tested(statistic, [], x.length <= MOST_FOR_ALL_SIGNS ? exactSignedRankP(differences, statistic) : pValue);
}

/** Friedman's rank test, in Conover's form, which allows for ties. */
export function friedman(conditions: readonly (readonly number[])[]): TestResult {
  const columns = completeCases(conditions);
  const refusal = shortfall(columns);
  if (refusal) return refusal;
  const middle = (columns.length + 1) / 2;
  const rows = columns[0].map((_, i) => ranks(columns.map((column) => column[i])).map((rank) => rank - middle));
  const squares = (values: number[]): number => values.reduce((sum, value) => sum + value * value, 0);
  const rankSums = columns.map((_, c) => rows.reduce((sum, row) => sum + row[c], 0));
  const degrees = columns.length - 1;
  const chiSquare = (degrees * squares(rankSums)) / squares(rows.flat());
  return tested(chiSquare, [degrees], 1 - chiSquareCdf(chiSquare, degrees));
}

/** Holm's correction over the tests that have a p-value. */
export function holm<Result extends TestResult>(family: readonly Result[]): Result[] {
  const raw = family.flatMap(({ p }) => p ?? []);
  const corrected = raw.length > 1 ? padjust(raw, 'holm') : raw;
  let next = 0;
  return family.map((result) => (result.p === null ? result : { ...result, p: corrected[next++] }));
}
