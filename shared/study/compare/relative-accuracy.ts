// Thesis 4.3: how much of the best component's ACC a selector keeps, and whether the dimension bears on that.
import { fixed } from '../../text/format.ts';
import { groupBy, meanAndSpread, withoutEmptyColumns } from '../findings.ts';
import { spearman } from '../statistics/ranks.ts';
import { shortfall } from '../statistics/result.ts';
import { brownForsythe } from '../statistics/variance.ts';
import { type Condition, conditionsOf, isBound, valuesOf } from './conditions.ts';
import { type Chapter, pText } from './contrasts.ts';
import { labelOf } from './names.ts';
import { sweepSections, withoutBounds } from './sections.ts';

const separationOf = (condition: Condition): string => labelOf({ ...condition, selector: undefined });

/** With ACC_sel / ACC_max as each window's quality. A selector and its bound have the same windows, in one order. */
function relativeTo(bounds: Condition[], conditions: Condition[]): Condition[] {
  const rows = conditions.flatMap((condition) => {
    const best = bounds.find((bound) => separationOf(bound) === separationOf(condition))?.rows;
    return (best ? condition.rows : []).map((row, i) => {
      const top = best?.[i].quality;
      return { ...row, quality: top && row.quality !== null ? row.quality / top : null };
    });
  });
  return conditionsOf(rows);
}

function dimensionTests(hypothesis: string, measure: string, conditions: Condition[]): string[][] {
  const swept = conditions.filter(({ dimension }) => dimension !== null);
  const curves = [...groupBy(swept, (one) => labelOf({ ...one, dimension: null }))];
  return curves
    .filter(([, points]) => points.length > 1)
    .map(([name, points]) => {
      const cases = points.flatMap(({ dimension, subjects }) =>
        [...subjects].map(([subject, { quality }]) => ({ subject, x: Number(dimension), y: quality ?? Number.NaN })),
      );
      const qualities = points.map((one) => valuesOf(one, 'quality'));
      const test =
        shortfall(qualities) ??
        spearman(
          cases.map(({ x }) => x),
          cases.map(({ y }) => y),
          cases.map(({ subject }) => subject),
        );
      const variances = brownForsythe(qualities);
      return [hypothesis, name, measure, fixed(test.statistic, 2), pText(test), pText(variances), test.note ?? ''];
    });
}

/** Nothing unless an ECG's separation had components to choose from. */
export function relativeAccuracy(conditions: Condition[]): Chapter[] {
  // The automatic method's beats are not those of one of its components.
  const bounds = conditions.filter((one) => one.modality === 'ecg' && one.method !== 'auto' && isBound(one));
  const relative = relativeTo(bounds, withoutBounds(conditions));
  if (relative.length === 0) return [];
  const tests = [...dimensionTests('6-1', 'Best ACC', bounds), ...dimensionTests('6-2', 'Relative ACC', relative)];
  const accuracy: Chapter = {
    title: 'Relative ACC',
    notes: [
      "The selected component's ACC over the best component's, window by window, as mean ± SD of the subjects' means. A window in which no component has a true beat is left out.",
    ],
    table: [
      ['Condition', 'Relative ACC', 'Subjects'],
      ...relative.map((one) => [
        one.label,
        meanAndSpread(valuesOf(one, 'quality'), 3),
        String(valuesOf(one, 'quality').length),
      ]),
    ],
    plots: sweepSections(relative)
      .flatMap(({ plots = [] }) => plots)
      .map((plot) => ({ ...plot, title: 'How much of the best ACC each selector keeps', yLabel: 'Relative ACC' })),
  };
  const dimension: Chapter = {
    title: "ACC and the dimension: the thesis's hypotheses",
    notes: [
      "Spearman's partial correlation of the subjects' means with the dimension, allowing for the subject. The thesis accepts it only where the variances do not differ (Brown-Forsythe).",
    ],
    table: withoutEmptyColumns([['No.', 'Condition', 'Of', 'r', 'p', 'Equal variances: p', 'Note'], ...tests]),
  };
  return tests.length > 0 ? [accuracy, dimension] : [accuracy];
}
