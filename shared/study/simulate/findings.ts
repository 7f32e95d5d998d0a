import type { StudySection } from '../../contract/study.ts';
import { fixed } from '../../text/format.ts';
import { pText } from '../compare/contrasts.ts';
import { type Findings, groupBy, withoutEmptyColumns } from '../findings.ts';
import { EXPERIMENTS, type Experiment } from './experiments.ts';
import { HYPOTHESES, type HypothesisTest } from './hypotheses.ts';
import { MEASURES, type Measure } from './measures.ts';
import { simulationPlots } from './plots.ts';
import { ALL_CONDITIONS } from './published.ts';
import { type SimulationFigure, summariseSimulation } from './summary.ts';
import type { SimulationRow } from './trials.ts';

/** A longer sweep is plotted, and only its total is listed. */
const MOST_LISTED = 8;

const INTRODUCTION: StudySection = {
  title: 'How to read the results',
  notes: [
    'All data are synthetic: a modelled pulse, white noise and disturbances, mixed at random into three sensors.',
    'The disturbances are a sinusoid at the pulse rate (SIN), a falling tone (CHIRP), a cubic drift (TREND) and random steps (STEP).',
    'The component that correlates best with the true pulse is scored. No selector can do that.',
    "ρ is that correlation, ΔSNR the component's SNR less the true pulse's, Umax the variance of its direction over resamples, and d⊥ the sources' distance from orthogonality. \"Highest ΔSNR\" is that of whichever component has the highest SNR, pulse or not.",
    "Tables give the mean ± SD of the six pulse records, and in brackets the mean in the thesis's appendix A.3, which has 600 mixtures to a condition. The thesis prints no numbers for the share of samples or for the embedding of instantaneous mixtures; its findings stand beside their tests.",
    'As in the thesis, the tests run on the means of the pulse records, at p ≤ 0.05 and with no correction for their number. "Variances" is the Brown-Forsythe test; the thesis leaves out a group that fails it, and we do not. tests.csv has every pair.',
  ],
};

function cellOf(figure: SimulationFigure | undefined): string {
  if (!figure) return '-';
  const { digits } = MEASURES[figure.measure];
  return `${fixed(figure.mean, digits)} ± ${fixed(figure.sd, digits)}${figure.thesis === null ? '' : ` [${figure.thesis}]`}`;
}

function columnsOf({ name, conditions }: Experiment): Measure[] {
  if (conditions[0].options?.lags !== undefined)
    return ['sourceSnrDb', 'deltaSnrDb', 'deltaSnrWithoutSinDb', 'highestDeltaSnrDb'];
  const drawsSin = name !== 'determined' && name !== 'phase-shift';
  return ['dPerp', 'deltaSnrDb', ...(drawsSin ? (['deltaSnrWithoutSinDb'] as const) : []), 'rho', 'uMax'];
}

function resultsSection(experiment: Experiment, rows: SimulationRow[], figures: SimulationFigure[]): StudySection {
  const { label, factor, conditions } = experiment;
  const columns = columnsOf(experiment);
  const listed = figures.filter(({ condition }) => (condition === ALL_CONDITIONS) === conditions.length > MOST_LISTED);
  const cells = [...groupBy(listed, (one) => `${one.condition}/${one.algorithm}`).values()].map((cell) => [
    cell[0].condition,
    cell[0].algorithm,
    ...columns.map((measure) => cellOf(cell.find((one) => one.measure === measure))),
  ]);
  const mixtures = new Set(rows.map(({ subject, segment }) => `${subject}/${segment}`)).size;
  const unsettled = [...groupBy(rows, ({ algorithm }) => algorithm)].flatMap(([algorithm, own]) => {
    const count = own.filter(({ converged }) => !converged).length;
    return count > 0 ? `${algorithm} in ${count} of ${own.length}` : [];
  });
  return {
    title: label,
    notes: [
      `${mixtures} mixtures to a condition.`,
      ...(unsettled.length > 0 ? [`Not converged, and scored all the same: ${unsettled.join(', ')}.`] : []),
    ],
    table: withoutEmptyColumns([
      [factor, 'Algorithm', ...columns.map((one) => MEASURES[one].name + MEASURES[one].unit)],
      ...cells,
    ]),
    plots: simulationPlots(experiment, figures),
  };
}

function testsSection({ label }: Experiment, tests: HypothesisTest[]): StudySection {
  const listed = tests.filter(({ thesis }) => thesis !== null);
  const made = listed.filter(({ verdict }) => verdict !== null);
  const agreeing = made.filter(({ verdict, thesis }) => verdict === thesis);
  return {
    title: `${label}: the thesis's hypotheses`,
    notes: [
      `${agreeing.length} of ${made.length} tests find what the thesis found.`,
      ...listed.flatMap(({ of, order }) => (order ? `Pairs by ${of} (Wilcoxon): ${order}.` : [])),
    ],
    table: withoutEmptyColumns([
      ['No.', 'Test', 'Of', 'Statistic', 'p', 'Variances: p', 'Finding', 'Thesis'],
      ...listed.map((test) => [
        test.hypothesis,
        test.test,
        test.of,
        fixed(test.statistic, 2),
        pText(test),
        pText({ ...test, p: test.equalVariancesP ?? null }),
        test.verdict ?? test.note ?? '',
        test.thesis ?? '',
      ]),
    ]),
  };
}

export function simulationFindings(rows: SimulationRow[]): Findings {
  const byExperiment = groupBy(rows, ({ experiment }) => experiment);
  const figures = summariseSimulation(rows);
  const results = EXPERIMENTS.flatMap((experiment) => {
    const own = byExperiment.get(experiment.name);
    return own ? { experiment, own, tests: HYPOTHESES[experiment.name](own) } : [];
  });
  return {
    title: 'Simulation of blind source separation',
    sections: [
      INTRODUCTION,
      ...results.flatMap(({ experiment, own, tests }) => [
        resultsSection(
          experiment,
          own,
          figures.filter((one) => one.experiment === experiment.name),
        ),
        testsSection(experiment, tests),
      ]),
    ],
    weights: null,
    tables: {
      'trials.csv': rows.map((row) => ({ ...row })),
      'overall.csv': figures.map(({ subjectMeans: _means, ...figure }) => figure),
      'tests.csv': results.flatMap(({ experiment, tests }) =>
        tests.map(
          ({ hypothesis, test, of, statistic, p, equalVariancesP = null, cohensU1 = null, verdict, thesis }) => ({
            experiment: experiment.name,
            ...{ hypothesis, test, of, statistic, p, equalVariancesP, cohensU1, verdict, thesis },
          }),
        ),
      ),
    },
  };
}
