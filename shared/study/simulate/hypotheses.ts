// The tests of thesis sections 6.1.1-6.1.3, each with what the thesis found.
import { mean } from '../../dsp/statistics.ts';
import { groupBy, present } from '../findings.ts';
import { cohensU1 } from '../statistics/effect-size.ts';
import { friedman, wilcoxon } from '../statistics/paired.ts';
import { kruskalWallis, mannWhitney, spearman } from '../statistics/ranks.ts';
import type { TestResult } from '../statistics/result.ts';
import { brownForsythe } from '../statistics/variance.ts';
import { MEASURES, type Measure, subjectMeans } from './measures.ts';
import { PULSE_RECORDS } from './sources.ts';
import type { SimulationRow } from './trials.ts';

export type Verdict = 'not significant' | 'differ' | 'positive' | 'negative';

export interface HypothesisTest extends TestResult {
  /** The thesis's number. */
  hypothesis: string;
  test: string;
  of: string;
  verdict: Verdict | null;
  /** Null for the pairs of algorithms or dimensions, which are too many to list. */
  thesis: Verdict | null;
  /** Brown and Forsythe's p, which the thesis asks for before a test of several groups. */
  equalVariancesP?: number | null;
  cohensU1?: number | null;
  /** What the pairs' tests found, in words. */
  order?: string;
}

type Rows = SimulationRow[];
type Groups = [name: string, values: number[]][];
type UnitOf = (row: SimulationRow) => string;

const ALPHA = 0.05;
const OUTPUTS = ['deltaSnrDb', 'uMax', 'rho'] as const;
type Output = (typeof OUTPUTS)[number];

const byAlgorithm = (rows: Rows): [string, Rows][] => [...groupBy(rows, (row) => row.algorithm)];
const byCondition = (rows: Rows): [string, Rows][] => [...groupBy(rows, (row) => row.condition)];
const recordAndCondition: UnitOf = ({ subject, condition }) => `${subject}/${condition}`;
/** With 100 segments to a delay, the thesis pools the three records of each rhythm. */
const rhythmAndCondition: UnitOf = ({ subject, condition }) =>
  `${PULSE_RECORDS.find(({ name }) => name === subject)?.rhythm}/${condition}`;
const differs = ({ p }: TestResult): Verdict | null => (p === null ? null : p <= ALPHA ? 'differ' : 'not significant');
const pairsOf = (groups: Groups): Groups[] => groups.flatMap((a, i) => groups.slice(i + 1).map((b) => [a, b]));

/** The thesis found `verdict` for these algorithms, and nothing for the others. */
const foundFor =
  (verdict: Verdict, algorithms: RegExp) =>
  (algorithm: string): Verdict =>
    algorithms.test(algorithm) ? verdict : 'not significant';
const [EVERY, ICA] = [/./, /^(?!PCA)/];
const NOTHING = (): Verdict => 'not significant';
type Found = (algorithm: string) => Verdict;

/** Against another measure, allowing for the condition; or against the condition itself, which `cause` then names. */
function correlations(
  hypothesis: string,
  rows: Rows,
  cause: Measure | { name: string },
  found: Partial<Record<Output, Found>>,
  unitOf = recordAndCondition,
): HypothesisTest[] {
  return (Object.entries(found) as [Output, Found][]).flatMap(([measure, thesis]) =>
    byAlgorithm(rows).flatMap(([algorithm, own]): HypothesisTest[] => {
      const conditions = [...groupBy(own, unitOf).values()].map(([{ condition }]) => condition);
      const values = subjectMeans(own, measure, unitOf);
      const isPartial = typeof cause === 'string';
      const causes = isPartial ? subjectMeans(own, cause, unitOf) : conditions.map(Number);
      if (present(values).length === 0 || present(causes).length === 0) return [];
      const result = spearman(causes, values, isPartial ? conditions : []);
      const sign = (result.statistic ?? 0) > 0 ? 'positive' : 'negative';
      return [
        {
          ...result,
          hypothesis,
          test: isPartial ? 'Partial Spearman' : 'Spearman',
          of: `${algorithm}: ${MEASURES[measure].name} with ${(isPartial ? MEASURES[cause] : cause).name}`,
          verdict: differs(result) === 'differ' ? sign : differs(result),
          thesis: thesis(algorithm),
        },
      ];
    }),
  );
}

function pairTest(
  hypothesis: string,
  of: string,
  [[nameA, a], [nameB, b]]: Groups,
  thesis: Verdict | null,
  isPaired = true,
): HypothesisTest {
  const result = (isPaired ? wilcoxon : mannWhitney)(a, b);
  const test = isPaired ? 'Wilcoxon' : 'Mann-Whitney';
  return {
    ...result,
    hypothesis,
    test,
    of: `${of}: ${nameA} against ${nameB}`,
    verdict: differs(result),
    thesis,
    cohensU1: cohensU1(a, b),
  };
}

function groupsTest(hypothesis: string, of: string, groups: Groups, thesis: Verdict, isPaired = true): HypothesisTest {
  const values = groups.map(([, own]) => own);
  const result = (isPaired ? friedman : kruskalWallis)(values);
  const test = isPaired ? 'Friedman' : 'Kruskal-Wallis';
  return {
    ...result,
    hypothesis,
    test,
    of,
    verdict: differs(result),
    thesis,
    equalVariancesP: brownForsythe(values).p,
  };
}

/** Friedman's test, then Wilcoxon's for every pair. */
function algorithmsCompared(hypothesis: string, condition: string, rows: Rows, unitOf?: UnitOf): HypothesisTest[] {
  return OUTPUTS.flatMap((measure) => {
    const groups = byAlgorithm(rows)
      .map(([name, own]): Groups[number] => [name, subjectMeans(own, measure, unitOf)])
      .filter(([, values]) => present(values).length > 0)
      .sort(([, a], [, b]) => mean(a) - mean(b));
    if (groups.length === 0) return [];
    const of = `${MEASURES[measure].name}, ${condition}`;
    const pairs = pairsOf(groups).map((pair) => ({ pair, test: pairTest(hypothesis, of, pair, null) }));
    const lower = groupBy(
      pairs.filter(({ test }) => test.verdict === 'differ'),
      ({ pair }) => pair[0][0],
    );
    const order = [...lower].map(
      ([name, own]) =>
        `${name} < ${own.length === groups.length - 1 ? 'all' : own.map(({ pair }) => pair[1][0]).join(', ')}`,
    );
    const overall = groupsTest(
      hypothesis,
      of,
      groups,
      measure === 'uMax' && condition === 'SIN' ? 'not significant' : 'differ',
    );
    return [
      { ...overall, order: overall.verdict === 'differ' ? order.join('; ') : '' },
      ...pairs.map(({ test }) => test),
    ];
  });
}

function orthogonality(rows: Rows): HypothesisTest[] {
  const groups = byCondition(rows).map(([name, own]): Groups[number] => [name, subjectMeans(own, 'dPerp')]);
  const logarithms = groups.map(([name, values]): Groups[number] => [name, values.map(Math.log)]);
  return [
    groupsTest('1-1', 'log d⊥, by disturbance', logarithms, 'differ', false),
    ...pairsOf(groups).map((pair) =>
      pairTest('1-1', 'd⊥', pair, pair[0][0] === 'TREND' ? 'not significant' : 'differ', false),
    ),
  ];
}

/** The output's SNR at each dimension against the true pulse's. Tables 28-31 have no test at dimension 100. */
function compensation(hypothesis: string, rows: Rows, evenAt: number[]): HypothesisTest[] {
  return byAlgorithm(rows).flatMap(([algorithm, own]) => {
    const pulse: Groups[number] = ['the pulse', subjectMeans(own, 'sourceSnrDb')];
    const outputs = byCondition(own.filter(({ condition }) => condition !== '100'));
    const groups = outputs.map(([dimension, cell]): Groups[number] => [
      `dimension ${dimension}`,
      subjectMeans(cell, 'deltaSnrDb').map((gain, record) => pulse[1][record] + gain),
    ]);
    const of = `SNR of ${algorithm}`;
    return [
      groupsTest(hypothesis, `${of}, by dimension`, [pulse, ...groups], 'differ'),
      ...groups.map((group, i) => {
        const isEven = algorithm === 'FastICA' && evenAt.includes(Number(outputs[i][0]));
        return pairTest(hypothesis, of, [group, pulse], isEven ? 'not significant' : 'differ');
      }),
    ];
  });
}

const DELAY = { name: 'the delay' };

/** By the experiment's name. Each takes that experiment's rows. */
export const HYPOTHESES: Record<string, (rows: Rows) => HypothesisTest[]> = {
  determined: (rows) => [
    ...orthogonality(rows),
    ...correlations('1-1', rows, 'dPerp', {
      deltaSnrDb: foundFor('negative', EVERY),
      uMax: foundFor('positive', /^FastICA( \(sup\))?$/),
      rho: foundFor('negative', ICA),
    }),
    ...byCondition(rows).flatMap(([condition, own]) => algorithmsCompared('1-2', condition, own)),
    ...correlations('1-3', rows, 'deltaSnrDb', {
      uMax: foundFor('negative', /^(FastICA( \(sup\))?|RADICAL)$/),
      rho: foundFor('positive', ICA),
    }),
  ],
  underdetermined: (rows) =>
    byCondition(rows).flatMap(([fourth, own]) => algorithmsCompared('2-1', `second ${fourth}`, own)),
  'phase-shift': (rows) => [
    ...correlations(
      '2-2',
      rows,
      DELAY,
      {
        deltaSnrDb: foundFor('positive', /^(FastICA( \(sup\))?|SOBI)$/),
        uMax: foundFor('positive', /SOBI/),
        rho: NOTHING,
      },
      rhythmAndCondition,
    ),
    ...algorithmsCompared('2-2', 'all delays', rows, rhythmAndCondition),
  ],
  'phase-shift-disturbed': (rows) => [
    ...correlations('2-2', rows, DELAY, { deltaSnrDb: NOTHING, uMax: NOTHING, rho: NOTHING }, rhythmAndCondition),
    ...algorithmsCompared(
      '2-2',
      'all delays',
      rows.map((row) => ({ ...row, uMax: null })),
      rhythmAndCondition,
    ),
  ],
  batch: (rows) =>
    correlations(
      '3-1',
      rows,
      { name: 'the share' },
      { deltaSnrDb: NOTHING, uMax: foundFor('negative', ICA), rho: foundFor('positive', ICA) },
    ),
  embedding: (rows) =>
    correlations('3-2', rows, { name: 'the dimension' }, { deltaSnrDb: foundFor('negative', EVERY) }),
  convolutive: (rows) => compensation('3-3', rows, [10, 20]),
  'non-stationary': (rows) => compensation('3-4', rows, [5, 10, 20]),
};
