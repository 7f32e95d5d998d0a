import { mean, standardDeviation } from '../../dsp/statistics.ts';
import { groupBy, present } from '../findings.ts';
import type { Algorithm } from './experiments.ts';
import { MEASURES, type Measure, subjectMeans } from './measures.ts';
import { ALL_CONDITIONS, publishedMean } from './published.ts';
import type { SimulationRow } from './trials.ts';

export interface SimulationFigure {
  experiment: string;
  condition: string;
  algorithm: Algorithm;
  measure: Measure;
  /** One for each pulse record. */
  subjectMeans: number[];
  mean: number;
  sd: number;
  /** The mean in the thesis's appendix A.3, where it has one. */
  thesis: number | null;
}

const groupsOf = (rows: SimulationRow[], keyOf: (row: SimulationRow) => string): SimulationRow[][] => [
  ...groupBy(rows, keyOf).values(),
];

/** Every measure by experiment, condition and algorithm, then over each experiment's conditions together. */
export function summariseSimulation(rows: SimulationRow[]): SimulationFigure[] {
  const pooled = rows.map((row) => ({ ...row, condition: ALL_CONDITIONS }));
  return groupsOf([...rows, ...pooled], (row) => `${row.experiment}/${row.condition}/${row.algorithm}`).flatMap(
    (cell) => {
      const [{ experiment, condition, algorithm }] = cell;
      return (Object.keys(MEASURES) as Measure[]).flatMap((measure) => {
        const means = present(subjectMeans(cell, measure));
        if (means.length === 0) return [];
        const thesis = publishedMean(experiment, condition, algorithm, measure);
        return {
          experiment,
          condition,
          algorithm,
          measure,
          subjectMeans: means,
          mean: mean(means),
          sd: standardDeviation(means, 1),
          thesis,
        };
      });
    },
  );
}
