import { MARKOV_NAMES } from '../../../camera/published/markov.ts';
import { median } from '../../../dsp/statistics.ts';
import { fixed } from '../../../text/format.ts';
import { groupBy, meanAndSpread, meanOf, present, withoutEmptyColumns } from '../../findings.ts';
import type { Condition } from '../conditions.ts';
import type { Chapter } from '../contrasts.ts';
import { labelOf, nameOf } from '../names.ts';
import { boxPlot } from '../plots.ts';
import { withoutBounds } from '../sections.ts';

/** Tables I and II: the mean share in percent, in the wide and the narrow band. Self-SNR has no band. */
const PUBLISHED: Record<string, Record<string, number[]>> = {
  pca: {
    ...{ 'self-snr': [71.91, 71.91], mm1: [54.19, 52.62], mm2: [61.05, 67.45], mm3: [38.22, 48.34] },
    ...{
      'mm1,mm2': [76.74, 80.05],
      'mm1,mm3': [72.71, 74.35],
      'mm2,mm3': [74.13, 79.65],
      'mm1,mm2,mm3': [85.58, 87.67],
    },
  },
  fastica: {
    ...{ 'self-snr': [69.58, 69.58], mm1: [35.28, 32.96], mm2: [53.89, 63.36], mm3: [39.12, 50.05] },
    ...{
      'mm1,mm2': [71.3, 75.62],
      'mm1,mm3': [60.26, 66.02],
      'mm2,mm3': [70.24, 77.93],
      'mm1,mm2,mm3': [81.37, 84.94],
    },
  },
};

const [MM1, MM2, MM3] = MARKOV_NAMES;
const COMBINATIONS = [
  [MM1, MM2],
  [MM1, MM3],
  [MM2, MM3],
  [MM1, MM2, MM3],
];

/** For each subject, the percentage of windows in which at least one took the best component. They share one run. */
function anyBest(conditions: Condition[]): number[] {
  const windows = conditions[0].rows.map(({ subject, isBest }, i) => ({
    subject,
    hit: isBest === null ? null : 100 * Number(conditions.some(({ rows }) => rows[i].isBest)),
  }));
  return present(
    [...groupBy(windows, ({ subject }) => subject).values()].map((own) => meanOf(own.map(({ hit }) => hit))),
  );
}

function tableOf(label: string, conditions: Condition[]): Chapter {
  const title = `${label}: how often the best component is selected (Tables I and II)`;
  const bounds = [...groupBy(conditions, ({ markovBand }) => markovBand ?? '').values()].flatMap((inBand) =>
    COMBINATIONS.map((names) => names.flatMap((name) => inBand.filter(({ selector }) => selector === name))).filter(
      (found, i) => found.length === COMBINATIONS[i].length,
    ),
  );
  const entries = [...conditions.map((one) => [one]), ...bounds].map((own) => {
    const [{ method, markovBand }] = own;
    const selectors = own.map(({ selector }) => selector);
    const name = selectors.map((selector) => nameOf('selectors', selector)).join(' or ');
    return {
      name: `${name}${markovBand ? `, ${markovBand} band` : ''}${own.length > 1 ? ' (upper bound)' : ''}`,
      values: anyBest(own),
      published: PUBLISHED[method]?.[selectors.join()]?.[Number(markovBand === 'narrow')],
    };
  });
  if (entries.every(({ values }) => values.length === 0))
    return {
      title,
      notes: ['No window had two components to choose from. Draw three forehead patches in each video.'],
    };
  const chance = meanOf(
    conditions[0].rows.map(({ isBest, components }) => (isBest === null ? null : 100 / components)),
  );
  const plot = boxPlot(
    `${label}: best component selected`,
    'Windows (%)',
    entries.map(({ name }) => name),
    [{ name: '', values: entries.map(({ values }) => values) }],
  );
  return {
    title,
    notes: [
      `The best component has the highest SNR at the reference's rate. Chance would find it in ${fixed(chance, 0)}% of these windows. The paper has 18 patients and three components, where chance gives 33%.`,
      'An upper bound counts a window if any of its models took the best component. No method can do that, since it takes the reference to tell which model to follow.',
    ],
    table: withoutEmptyColumns([
      ['Selector', 'Mean ± SD (%)', 'Median (%)', 'Subjects', 'Paper: mean (%)'],
      ...entries.map(({ name, values, published }) => [
        ...[name, meanAndSpread(values, 1), values.length > 0 ? fixed(median(values), 1) : '-'],
        ...[String(values.length), fixed(published, 1)],
      ]),
    ]),
    plots: [{ ...plot, yRange: [0, 100], levels: [{ y: Number(chance), label: 'chance' }] }],
  };
}

/** Tables I and II of Wedekind et al. 2015, for each separation. */
export function wedekind2015(conditions: Condition[]): Chapter[] {
  const selected = withoutBounds(conditions).filter(
    ({ modality, selector }) => modality === 'camera' && selector !== 'auto',
  );
  return [...groupBy(selected, (one) => labelOf({ ...one, selector: undefined, markovBand: null }))].map(
    ([label, own]) => tableOf(label, own),
  );
}
