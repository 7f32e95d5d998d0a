import type { StudySection } from '../../contract/study.ts';
import { mean } from '../../dsp/statistics.ts';
import { fixed } from '../../text/format.ts';
import type { TidyRow } from '../findings.ts';
import { cohensU1, type EffectSize, hedgesG } from '../statistics/effect-size.ts';
import { holm, pairedT, wilcoxon } from '../statistics/paired.ts';
import { completeCases, MIN_SUBJECTS, type TestResult } from '../statistics/result.ts';
import type { Condition, Figures } from './conditions.ts';

/** A section, with its tests as numbers for tests.csv and pairs.csv. */
export interface Chapter extends StudySection {
  tests?: TidyRow[];
  pairs?: Contrast[];
}

/** One value for each subject who has one. */
export interface Sample {
  label: string;
  values: Map<string, number>;
}

/** The first sample against the second, on the subjects who are in both. */
export interface Contrast {
  first: string;
  second: string;
  /** The two samples' values, subject by subject. */
  columns: number[][];
  subjects: number;
  difference: number | null;
  t: TestResult;
  tHolm: TestResult;
  rank: TestResult;
  rankHolm: TestResult;
  effect: EffectSize | null;
  u1: number | null;
}

/** Signals are kept in single precision, and a test would take their rounding for an effect. */
const SAME = 1e-5;

export function sampleOf({ label, subjects }: Condition, key: keyof Figures, name = label): Sample {
  const entries = [...subjects].flatMap(([subject, { [key]: value }]) =>
    value === null ? [] : [[subject, value] as const],
  );
  return { label: name, values: new Map(entries) };
}

/** Its output and its input, over the windows that have both. */
export function outputAndInput(condition: Condition): [Sample, Sample] {
  const input = sampleOf(condition, 'inputQuality', 'Input');
  const gains = sampleOf(condition, 'gain').values;
  const values = new Map([...input.values].map(([subject, value]) => [subject, value + (gains.get(subject) ?? 0)]));
  return [{ label: condition.label, values }, input];
}

export const subjectsOf = (samples: Sample[]): string[] => [
  ...new Set(samples.flatMap(({ values }) => [...values.keys()])),
];

/** As the tests take them: in one order of subjects, with NaN for who is missing. */
export function columnsOf(samples: Sample[], subjects = subjectsOf(samples)): number[][] {
  return samples.map(({ values }) => subjects.map((subject) => values.get(subject) ?? Number.NaN));
}

/** The pairs are one family for Holm's correction. */
export function contrastsOf(pairs: Sample[][]): Contrast[] {
  const columns = pairs.map((pair) => {
    const [a, b] = completeCases(columnsOf(pair));
    return [a, b.map((value, i) => (Math.abs(value - a[i]) < SAME ? a[i] : value))];
  });
  const [t, rank] = [pairedT, wilcoxon].map((test) => columns.map(([a, b]) => test(a, b)));
  const [tHolm, rankHolm] = [holm(t), holm(rank)];
  return columns.map(([a, b], i) => ({
    ...{ first: pairs[i][0].label, second: pairs[i][1].label, columns: [a, b], subjects: a.length },
    difference: a.length > 0 ? mean(a) - mean(b) : null,
    ...{ t: t[i], tHolm: tHolm[i], rank: rank[i], rankHolm: rankHolm[i] },
    ...{ effect: hedgesG(a, b), u1: cohensU1(a, b) },
  }));
}

export const pText = ({ p }: TestResult): string => (p === null ? '-' : p < 0.001 ? '< 0.001' : p.toFixed(3));

export const STARS_NOTE = '* p ≤ 0.05, ** p < 0.01, *** p < 0.001';
export const stars = ({ p }: TestResult): string =>
  p === null || p > 0.05 ? '' : p < 0.001 ? '***' : p < 0.01 ? '**' : '*';

export const withInterval = (value: number | null | undefined, interval?: number[] | null): string =>
  fixed(value, 2) + (interval ? ` [${interval.map((end) => fixed(end, 2)).join(', ')}]` : '');

export const effectText = ({ effect }: Contrast): string => withInterval(effect?.g, effect?.interval);

/** Says why some p-values are missing. */
export function untestedNotes(contrasts: Contrast[]): string[] {
  const missing = contrasts.filter(({ t, rank }) => t.p === null || rank.p === null);
  return [
    ...(missing.some(({ subjects }) => subjects < MIN_SUBJECTS)
      ? [`With fewer than ${MIN_SUBJECTS} there are too few subjects for a test, and no p-value is given.`]
      : []),
    ...(missing.some(({ subjects }) => subjects >= MIN_SUBJECTS)
      ? [
          `A p-value is missing where the differences do not vary, and Wilcoxon's where fewer than ${MIN_SUBJECTS} subjects differ.`,
        ]
      : []),
  ];
}

export function tidyContrast(contrast: Contrast): TidyRow {
  const { first, second, subjects, difference, t, tHolm, rank, rankHolm, effect, u1 } = contrast;
  return {
    ...{ first, second, subjects, mean_difference: difference },
    ...{ t: t.statistic, t_p: t.p, t_p_holm: tHolm.p, wilcoxon_p: rank.p, wilcoxon_p_holm: rankHolm.p },
    ...{ hedges_g: effect?.g ?? null, g_low: effect?.interval?.[0] ?? null, g_high: effect?.interval?.[1] ?? null },
    cohens_u1: u1,
  };
}
