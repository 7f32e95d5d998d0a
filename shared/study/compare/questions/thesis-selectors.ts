import { fixed } from '../../../text/format.ts';
import { groupBy, meanAndSpread } from '../../findings.ts';
import { cohensU1Interval } from '../../statistics/effect-size.ts';
import type { Condition } from '../conditions.ts';
import {
  type Chapter,
  contrastsOf,
  pText,
  STARS_NOTE,
  sampleOf,
  stars,
  untestedNotes,
  withInterval,
} from '../contrasts.ts';
import { labelOf, nameOf } from '../names.ts';
import { boxPlot } from '../plots.ts';
import { withoutBounds } from '../sections.ts';
import { omnibusChapter, rangeText, testsOfGroups } from '../tests.ts';

/** Mean ACC in Table 32 (capacitive seat, 10 subjects) and Table 33 (MIT-BIH, 48 records). */
const PUBLISHED: Record<string, [number, number]> = {
  input: [0.566, 0.871],
  rcode: [0.867, 0.948],
  periodtest: [0.868, 0.945],
  skew: [0.629, 0.933],
  kurt: [0.584, 0.917],
  cascsel: [0.793, 0.942],
};

function tableOf(label: string, conditions: Condition[]): Chapter[] {
  const samples = [
    sampleOf(conditions[0], 'inputQuality', 'Mean of the leads'),
    ...conditions.map((one) => sampleOf(one, 'quality', nameOf('selectors', one.selector))),
  ];
  const places = samples.flatMap((_, a) => samples.flatMap((_other, b) => (a < b ? [[a, b]] : [])));
  const pairs = contrastsOf(places.map(([a, b]) => [samples[b], samples[a]]));
  const cells = samples.map(() => samples.map(() => ''));
  for (const [i, [a, b]] of places.entries()) {
    const { u1, rank, columns } = pairs[i];
    cells[a][b] = withInterval(u1, cohensU1Interval(columns[0], columns[1]));
    cells[b][a] = pText(rank);
  }
  const names = samples.map((sample) => sample.label);
  const values = samples.map((sample) => [...sample.values.values()]);
  const published = ['input', ...conditions.map(({ selector }) => selector)].map(
    (key) => PUBLISHED[key] ?? [null, null],
  );
  const marks = ['', ...pairs.slice(0, conditions.length).map(({ rank }) => stars(rank))];
  const plot = boxPlot('Beats found, before and after separation', 'ACC', names, [{ name: '', values, marks }]);
  const { ranks, variances } = testsOfGroups(samples);
  return [
    {
      title: `${label}: ACC of the leads and of each selector`,
      notes: ["Mean ± SD of the subjects' means. The thesis's figures are for FastICA, on windows that it chose."],
      table: [
        ['Signal', 'ACC', 'Subjects', 'Thesis: capacitive seat', 'Thesis: MIT-BIH'],
        ...names.map((name, i) => [
          ...[name, meanAndSpread(values[i], 3), String(values[i].length)],
          ...published[i].map((acc) => fixed(acc, 3)),
        ]),
      ],
      plots: [{ ...plot, caption: `${plot.caption} Wilcoxon's test against the leads: ${STARS_NOTE}.` }],
    },
    {
      title: `${label}: pairs (Tables 32 and 33)`,
      notes: [
        `On the means of ${rangeText(pairs.map(({ subjects }) => subjects))} subjects. Below the diagonal is Wilcoxon's p, uncorrected as in the thesis; pairs.csv also has Holm's. Above it is Cohen's U1, with its 95% interval from a bootstrap.`,
        ...untestedNotes(pairs),
      ],
      table: [['Signal', ...names], ...names.map((name, i) => [name, ...cells[i]])],
      pairs,
    },
    omnibusChapter(
      `${label}: tests of all groups`,
      ['The thesis makes these before it tests the pairs.'],
      [ranks, variances],
    ),
  ];
}

/** Tables 32 and 33 of Wedekind 2021, for each separation. */
export function thesisSelectors(conditions: Condition[]): Chapter[] {
  const selected = withoutBounds(conditions).filter(
    ({ modality, selector }) => modality === 'ecg' && selector !== 'auto',
  );
  return [...groupBy(selected, (one) => labelOf({ ...one, selector: undefined }))].flatMap(([label, own]) =>
    tableOf(label, own),
  );
}
