import { counted, fixed } from '../../text/format.ts';
import { withoutEmptyColumns } from '../findings.ts';
import { friedman } from '../statistics/paired.ts';
import { completeCases, MIN_SUBJECTS, type TestResult } from '../statistics/result.ts';
import { ancova, anova, brownForsythe, equalSlopes } from '../statistics/variance.ts';
import { type Condition, isBound } from './conditions.ts';
import {
  type Chapter,
  columnsOf,
  contrastsOf,
  effectText,
  outputAndInput,
  pText,
  type Sample,
  sampleOf,
  subjectsOf,
  untestedNotes,
} from './contrasts.ts';
import { BOUND_NOTE, MEASURES } from './names.ts';

/** With more conditions than this, each is compared with the first only. */
const MOST_FOR_ALL_PAIRS = 8;

/** A test of all groups at once, with the number of subjects that it used in each. */
export interface Omnibus {
  name: string;
  result: TestResult;
  counts: number[];
}

const countsOf = (columns: number[][]): number[] => columns.map((column) => column.filter(Number.isFinite).length);

export function rangeText(counts: number[]): string {
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return least === most ? String(most) : `${least} to ${most}`;
}

export function testsOfGroups(samples: Sample[]): Record<'anova' | 'variances' | 'ranks', Omnibus> {
  const columns = columnsOf(samples);
  return {
    anova: { name: 'ANOVA', result: anova(columns), counts: countsOf(columns) },
    variances: { name: 'Brown-Forsythe (equal variances)', result: brownForsythe(columns), counts: countsOf(columns) },
    ranks: { name: 'Friedman', result: friedman(columns), counts: countsOf(completeCases(columns)) },
  };
}

/** ANCOVA of the outputs on the inputs, and the outputs as they would be at one common input. */
export function testsGivenInput(conditions: Condition[]): { tests: Omnibus[]; adjusted: Sample[]; notes: string[] } {
  const samples = conditions.map(outputAndInput);
  const subjects = subjectsOf(samples.flat());
  const [outputs, inputs] = [0, 1].map((side) =>
    columnsOf(
      samples.map((pair) => pair[side]),
      subjects,
    ),
  );
  const [result, slopes, counts] = [ancova(outputs, inputs), equalSlopes(outputs, inputs), countsOf(outputs)];
  return {
    notes:
      slopes.p !== null && slopes.p <= 0.05
        ? ["The slopes on the input differ, so ANCOVA's assumption fails and its results are doubtful."]
        : [],
    tests: [
      { name: `ANCOVA, with the input's ${MEASURES[conditions[0].modality].name} as covariate`, result, counts },
      { name: 'Equal slopes, as ANCOVA assumes', result: slopes, counts },
    ],
    adjusted: conditions.map(({ label }, c) => ({
      label,
      values: new Map(
        result.adjusted[c]?.flatMap((value, s) => (Number.isFinite(value) ? [[subjects[s], value]] : [])),
      ),
    })),
  };
}

export function omnibusChapter(title: string, notes: string[], tests: Omnibus[]): Chapter {
  const most = Math.max(...tests.flatMap(({ counts }) => counts));
  if (most < MIN_SUBJECTS)
    return {
      title,
      notes: [
        `There are too few subjects for a test (${most}, and ${MIN_SUBJECTS} are needed), so no p-value is given.`,
      ],
    };
  const rows = tests.map(({ name, result, counts }) => [
    ...[name, fixed(result.statistic, 2), result.degreesOfFreedom.join(', '), pText(result)],
    ...[rangeText(counts), result.note ?? ''],
  ]);
  return {
    title,
    notes,
    table: withoutEmptyColumns([['Test', 'Statistic', 'Degrees of freedom', 'p', 'Subjects', 'Note'], ...rows]),
    tests: tests.map(({ name, result: { statistic, degreesOfFreedom, p }, counts }) => ({
      ...{
        test: name,
        groups: counts.length,
        fewest_subjects: Math.min(...counts),
        most_subjects: Math.max(...counts),
      },
      ...{ statistic, df_1: degreesOfFreedom[0] ?? null, df_2: degreesOfFreedom[1] ?? null, p },
    })),
  };
}

/** The papers' main question: is what comes out better than what went in? */
export function inputAgainstOutput(conditions: Condition[]): Chapter {
  const { name, unit, digits } = MEASURES[conditions[0].modality];
  const pairs = contrastsOf(conditions.map(outputAndInput));
  const rows = pairs.map((pair) => [
    ...[pair.first, String(pair.subjects), fixed(pair.difference, digits), effectText(pair)],
    ...[pair.t, pair.tHolm, pair.rank, pair.rankHolm].map(pText),
  ]);
  return {
    title: `Output against input, by ${name}`,
    notes: [
      `On subject means. A positive Δ${name} is a gain. The papers give these p-values uncorrected; "Holm" corrects for ${counted(pairs.length, 'row')}.`,
      ...(conditions.some(isBound) ? [BOUND_NOTE] : []),
      ...untestedNotes(pairs),
    ],
    table: withoutEmptyColumns([
      ['Condition', 'Subjects', `Δ${name}${unit}`, "Hedges' g [95%]", 'Paired t: p', 'Holm', 'Wilcoxon: p', 'Holm'],
      ...rows,
    ]),
    pairs,
  };
}

function testsAmong(conditions: Condition[], suffix: string, note: string): Chapter[] {
  if (conditions.length < 2) return [];
  const { name } = MEASURES[conditions[0].modality];
  const outputs = conditions.map((condition) => sampleOf(condition, 'quality'));
  const { anova: means, variances, ranks } = testsOfGroups(outputs);
  const { tests, adjusted, notes } = testsGivenInput(conditions);
  const overall = omnibusChapter(
    `Tests of ${name}${suffix}`,
    [`On subject means. Friedman's test takes only the subjects who have every condition. ${note}`, ...notes],
    [means, tests[0], variances, ranks, tests[1]],
  );
  if (!overall.table) return [overall];
  const isAllPairs = conditions.length <= MOST_FOR_ALL_PAIRS;
  const [pairs, adjustedPairs] = [outputs, adjusted.map((one) => ({ ...one, label: `${one.label}, adjusted` }))].map(
    (samples) =>
      contrastsOf(samples.flatMap((a, i) => (i === 0 || isAllPairs ? samples.slice(i + 1).map((b) => [a, b]) : []))),
  );
  const hasOwnInputs = new Set(conditions.map(({ roi, inputSet }) => `${roi} ${inputSet}`)).size > 1;
  const rows = pairs.map((pair, i) => [
    ...[pair.first, pair.second, pText(pair.tHolm), effectText(pair), pText(pair.rankHolm), fixed(pair.u1, 2)],
    ...[String(pair.subjects), hasOwnInputs ? pText(adjustedPairs[i].tHolm) : ''],
  ]);
  const header = ['First', 'Second', 'Paired t: p', "Hedges' g [95%]", 'Wilcoxon: p', "Cohen's U1", 'Subjects'];
  return [
    overall,
    {
      title: `Pairs, by ${name}${suffix}`,
      notes: [
        `The p-values have Holm's correction.${isAllPairs ? '' : ` Of more than ${MOST_FOR_ALL_PAIRS} conditions, each is paired with the first only.`}`,
        ...(hasOwnInputs
          ? [`"Adjusted" is ANCOVA's post-hoc test: the paired t-test at one common input ${name}.`]
          : []),
        ...untestedNotes(pairs),
      ],
      table: [[...header, 'Adjusted: p'], ...rows].map((row) => (hasOwnInputs ? row : row.slice(0, -1))),
      pairs: hasOwnInputs ? [...pairs, ...adjustedPairs] : pairs,
    },
  ];
}

/** On subject means, as in the papers: windows of one subject are not independent. Bounds are tested among themselves. */
export function statisticalTests(conditions: Condition[]): Chapter[] {
  const chosen = testsAmong(
    conditions.filter((condition) => !isBound(condition)),
    '',
    'Upper bounds are left out.',
  );
  const bounds = testsAmong(conditions.filter(isBound), ', upper bound', BOUND_NOTE);
  return [...chosen, ...(chosen.length > 0 && !bounds[0]?.table ? [] : bounds)];
}
