import type { Figure, SpreadSeries } from '../../contract/plot.ts';
import { colourAt } from '../../figure/shapes.ts';
import { groupBy } from '../findings.ts';
import type { Experiment } from './experiments.ts';
import { MEASURES, type Measure } from './measures.ts';
import { ALL_CONDITIONS } from './published.ts';
import type { SimulationFigure } from './summary.ts';

const PLOTTED: [Measure, string][] = [
  ['deltaSnrDb', "SNR less the true pulse's"],
  ['rho', 'correlation with the true pulse'],
  ['uMax', 'uncertainty of the separation'],
];

function boxes(cells: SimulationFigure[], yLabel: string): Omit<Figure, 'title'> {
  return {
    caption: 'Synthetic data. Each point is the mean of one pulse record.',
    xLabel: '',
    yLabel,
    categories: cells.map(({ condition, algorithm }) =>
      condition === ALL_CONDITIONS ? algorithm : `${condition}, ${algorithm}`,
    ),
    boxes: [{ name: 'Pulsesift', values: cells.map(({ subjectMeans }) => subjectMeans) }],
    series: [{ name: "The thesis's mean", kind: 'rings', x: [...cells.keys()], y: cells.map(({ thesis }) => thesis) }],
  };
}

function curves(cells: SimulationFigure[], yLabel: string, { factor, conditions }: Experiment): Omit<Figure, 'title'> {
  const series = [...groupBy(cells, ({ algorithm }) => algorithm)].flatMap(([name, own], i): SpreadSeries[] => {
    const common = { colour: colourAt(i), x: own.map(({ condition }) => Number(condition)) };
    const moved = (sds: number): number[] => own.map(({ mean, sd }) => mean + sds * sd);
    const thesis: SpreadSeries = {
      ...common,
      name: `${name} in the thesis`,
      kind: 'rings',
      y: own.map((one) => one.thesis),
    };
    return [
      { ...common, name, kind: 'line', y: moved(0), low: moved(-1), high: moved(1) },
      ...(own[0].thesis === null ? [] : [thesis]),
    ];
  });
  const isLogX = conditions[0].options?.lags !== undefined;
  return { caption: 'Synthetic data. Mean ± SD of the pulse records.', xLabel: factor, yLabel, series, isLogX };
}

/** Boxes for named conditions. Curves for a sweep, with boxes of its total where the thesis gives that. */
export function simulationPlots(experiment: Experiment, figures: SimulationFigure[]): Figure[] {
  const isSweep = experiment.conditions.every(({ name }) => Number.isFinite(Number(name)));
  return PLOTTED.flatMap(([measure, words]): Figure[] => {
    const all = figures.filter((one) => one.measure === measure);
    if (all.length === 0) return [];
    const [cells, totals] = [false, true].map((isTotal) =>
      all.filter(({ condition }) => (condition === ALL_CONDITIONS) === isTotal),
    );
    const yLabel = MEASURES[measure].name + MEASURES[measure].unit;
    const title = `${experiment.label}: ${words}`;
    const levels = measure === 'deltaSnrDb' ? [{ y: 0, label: '' }] : [];
    return [
      { title, levels, ...(isSweep ? curves(cells, yLabel, experiment) : boxes(cells, yLabel)) },
      ...(totals.some(({ thesis }) => thesis !== null)
        ? [{ title: `${title}, in all`, levels, ...boxes(totals, yLabel) }]
        : []),
    ];
  });
}
