import anova1 from '@stdlib/stats-anova1';
import fCdf from '@stdlib/stats-base-dists-f-cdf';
import { mean, median } from '../../dsp/statistics.ts';
import { completeCases, shortfall, type TestResult, tested, untested } from './result.ts';

type Groups = readonly (readonly number[])[];

const finite = (groups: Groups): number[][] => groups.map((group) => group.filter(Number.isFinite));

/** One-way analysis of variance. NaN marks a missing value, here and in every other test. */
export function anova(groups: Groups): TestResult {
  const values = finite(groups);
  const refusal = shortfall(values);
  if (refusal) return refusal;
  if (values.every((group) => group.every((value) => value === group[0]))) return untested('The values do not vary.');
  const labels = values.flatMap((group, index) => group.map(() => `group ${index}`));
  const { statistic, pValue } = anova1(values.flat(), labels);
  return tested(statistic, [values.length - 1, labels.length - values.length], pValue);
}

/** Tests for equal variances: an ANOVA of the distances from each group's median. */
export function brownForsythe(groups: Groups): TestResult {
  return anova(
    finite(groups).map((group) => {
      const centre = median(group);
      return group.map((value) => Math.abs(value - centre));
    }),
  );
}

export interface AncovaResult extends TestResult {
  /** The groups' common slope on the covariate. */
  slope: number | null;
  /** Each value moved along that slope to the covariate's grand mean, for post-hoc tests. */
  adjusted: number[][];
}

function centredProducts(x: readonly number[], y: readonly number[]): number {
  const [meanX, meanY] = [mean(x), mean(y)];
  return x.reduce((sum, value, i) => sum + (value - meanX) * (y[i] - meanY), 0);
}

/** Least squares with one slope and an intercept for each group. */
function commonSlope(groups: Groups[]): { slope: number; residual: number } {
  const total = (a: number, b: number): number =>
    groups.reduce((sum, group) => sum + centredProducts(group[a], group[b]), 0);
  const slope = total(0, 1) / total(0, 0);
  return { slope, residual: total(1, 1) - slope * total(0, 1) };
}

/** Tests whether the groups differ once one covariate, such as the input SNR, is allowed for. */
export function ancova(groups: Groups, covariates: Groups): AncovaResult {
  const cases = groups.map((group, i) => completeCases([covariates[i], group]));
  const refusal = shortfall(cases.map(([x]) => x));
  if (refusal) return { ...refusal, slope: null, adjusted: [] };
  const pooled = [0, 1].map((column) => cases.flatMap((group) => group[column]));
  const { slope, residual } = commonSlope(cases);
  if (!Number.isFinite(slope)) return { ...untested('The covariate does not vary.'), slope: null, adjusted: [] };
  const [between, within] = [groups.length - 1, pooled[0].length - groups.length - 1];
  const f = (commonSlope([pooled]).residual - residual) / between / (residual / within);
  const centre = mean(pooled[0]);
  const adjusted = groups.map((group, g) => group.map((value, i) => value - slope * (covariates[g][i] - centre)));
  return { ...tested(f, [between, within], 1 - fCdf(f, between, within)), slope, adjusted };
}

/** Tests what ANCOVA assumes: that the groups have one slope on the covariate. */
export function equalSlopes(groups: Groups, covariates: Groups): TestResult {
  const cases = groups.map((group, i) => completeCases([covariates[i], group]));
  const refusal = shortfall(cases.map(([x]) => x));
  if (refusal) return refusal;
  const separate = cases.reduce((sum, group) => sum + commonSlope([group]).residual, 0);
  const [between, within] = [groups.length - 1, cases.reduce((sum, [x]) => sum + x.length - 2, 0)];
  const f = (commonSlope(cases).residual - separate) / between / (separate / within);
  return tested(f, [between, within], 1 - fCdf(f, between, within));
}

/** The least-squares line of y on x. Null where x does not vary. */
export function fittedLine(x: readonly number[], y: readonly number[]): { slope: number; intercept: number } | null {
  const { slope } = commonSlope([[x, y]]);
  return Number.isFinite(slope) && x.some((value) => value !== x[0])
    ? { slope, intercept: mean(y) - slope * mean(x) }
    : null;
}
