import { fixed } from '../../../text/format.ts';
import { meanAndSpread, meanOf, someOf, withoutEmptyColumns } from '../../findings.ts';
import { type Condition, valuesOf } from '../conditions.ts';
import { type Chapter, type Contrast, contrastsOf, pText, sampleOf, untestedNotes } from '../contrasts.ts';
import { boxPlot, percentsOf } from '../plots.ts';
import { withoutBounds } from '../sections.ts';

const meanShare = (condition: Condition, key: 'right' | 'wrong'): number => meanOf(valuesOf(condition, key)) ?? 0;

/** All that share the first place. */
function leadersText(conditions: Condition[], key: 'right' | 'wrong', pick: typeof Math.max): string {
  const best = pick(...conditions.map((one) => meanShare(one, key)));
  const leaders = conditions.filter((one) => Math.abs(meanShare(one, key) - best) < 1e-9).map(({ label }) => label);
  return `${someOf(leaders, '; ')} (${fixed(100 * best, 1)}% of the windows)`;
}

/** The test is two-sided, and the higher mean may have the lower ranks. */
function leads({ rankHolm: { p, statistic }, columns: [a, b] }: Contrast): boolean {
  const differing = a.filter((value, i) => value !== b[i]).length;
  return p !== null && p <= 0.05 && Number(statistic) > (differing * (differing + 1)) / 4;
}

function leadNotes(pairs: Contrast[]): string[] {
  if (pairs.every(({ rankHolm }) => rankHolm.p === null)) return [];
  const level = pairs.filter((pair) => !leads(pair)).map(({ second }) => second);
  return [
    level.length === 0
      ? `${pairs[0].first} leads every other significantly.`
      : `These subjects do not show that ${pairs[0].first} is better than: ${someOf(level, '; ')}.`,
  ];
}

/** A withheld rate is neither right nor wrong, so both shares are told. */
export function ranking(conditions: Condition[]): Chapter[] {
  const ranked = withoutBounds(conditions)
    .filter((one) => valuesOf(one, 'right').length > 0)
    .sort((a, b) => meanShare(b, 'right') - meanShare(a, 'right') || meanShare(a, 'wrong') - meanShare(b, 'wrong'));
  if (ranked.length === 0) return [];
  const [first, ...others] = ranked.map((one) => sampleOf(one, 'right'));
  const pairs = contrastsOf(others.map((other) => [first, other]));
  const rows = ranked.map((one, i) => [
    one.label,
    ...(['right', 'wrong'] as const).map((key) => meanAndSpread(percentsOf(one, key), 1)),
    fixed(100 * (1 - meanShare(one, 'right') - meanShare(one, 'wrong')), 1),
    String(valuesOf(one, 'right').length),
    i === 0 ? '' : pText(pairs[i - 1].rankHolm),
  ]);
  const hasOneCohort = pairs.every(
    ({ subjects }, i) => subjects === first.values.size && subjects === others[i].values.size,
  );
  return [
    {
      title: `${ranked[0].modality === 'ecg' ? 'ECG' : 'Camera'}: how often the rate is right`,
      notes: [
        `Right most often: ${leadersText(ranked, 'right', Math.max)}. Wrong least often: ${leadersText(ranked, 'wrong', Math.min)}.`,
        ...leadNotes(pairs),
        ...(hasOneCohort
          ? []
          : [
              'Not every method ran on every subject, so the means are of different subjects. Each test takes those who have both.',
            ]),
        "Mean ± SD over subjects. Right means within 5 bpm or 10% of the reference. The p-value is Wilcoxon's against the first row, with Holm's correction. That row was chosen on these subjects, which flatters it.",
        ...untestedNotes(pairs),
      ],
      table: withoutEmptyColumns([['Method', 'Right (%)', 'Wrong (%)', 'No rate (%)', 'Subjects', 'p'], ...rows]),
      plots: [
        {
          ...boxPlot(
            'Right and wrong rates',
            'Windows (%)',
            ranked.map(({ label }) => label),
            [
              { name: 'Right', values: ranked.map((one) => percentsOf(one, 'right')) },
              { name: 'Wrong', values: ranked.map((one) => percentsOf(one, 'wrong')) },
            ],
          ),
          yRange: [0, 100],
        },
      ],
      pairs,
    },
  ];
}
