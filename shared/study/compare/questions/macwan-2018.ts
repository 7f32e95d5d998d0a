import { fixed } from '../../../text/format.ts';
import { meanAndSpread, withoutEmptyColumns } from '../../findings.ts';
import { type Condition, figuresOf, valuesOf } from '../conditions.ts';
import { type Chapter, contrastsOf, pText, sampleOf, untestedNotes } from '../contrasts.ts';
import { boxPlot, correlationPlot } from '../plots.ts';
import { withoutBounds } from '../sections.ts';

/** Table 1 and Figure 8 of Macwan et al. 2018. */
export function macwan2018(all: Condition[]): Chapter[] {
  const conditions = withoutBounds(all).filter(({ modality }) => modality === 'camera');
  if (conditions.length === 0) return [];
  const [first, ...others] = conditions.map((one) => sampleOf(one, 'maeBpm'));
  const pairs = contrastsOf(others.map((other) => [first, other]));
  const rows = conditions.map((one, i) => [
    ...[one.label, meanAndSpread(valuesOf(one, 'maeBpm'), 1), meanAndSpread(valuesOf(one, 'quality'), 2)],
    ...[fixed(figuresOf(one.rows).pearsonR, 2), String(valuesOf(one, 'maeBpm').length)],
    ...(i === 0 || pairs[i - 1].rankHolm.p === null
      ? ['', '']
      : [pText(pairs[i - 1].rankHolm), String(pairs[i - 1].subjects)]),
  ]);
  return [
    {
      title: 'Errors of the methods (Table 1)',
      notes: [
        `MAE and SNR are the mean ± SD of the subjects' means, and r is over all windows. The p-value is Wilcoxon's for the MAE against ${first.label}, with Holm's correction; the paper makes no test.`,
        ...untestedNotes(pairs),
      ],
      table: withoutEmptyColumns([
        ['Method', 'MAE (bpm)', 'SNR (dB)', 'r', 'Subjects', 'p', 'Subjects tested'],
        ...rows,
      ]),
      plots: [
        boxPlot(
          'Mean absolute error',
          'MAE (bpm)',
          conditions.map(({ label }) => label),
          [{ name: '', values: conditions.map((one) => valuesOf(one, 'maeBpm')) }],
        ),
      ],
      pairs,
    },
    {
      title: 'Measured against reference rate (Figure 8)',
      notes: ['Each point is a window. Windows overlap, so they are not independent.'],
      plots: conditions.map(correlationPlot),
    },
  ];
}
