// The means of the thesis's appendix A.3, Tables 5-31.
import { ALGORITHMS, type Algorithm } from './experiments.ts';
import type { Measure } from './measures.ts';

/** The name of an experiment's conditions taken together. */
export const ALL_CONDITIONS = 'all';

/** By algorithm, in the order of ALGORITHMS. Null where the thesis prints none. */
type Figures = Partial<Record<Measure, number | (number | null)[]>>;

/** Tables 28-31 print the output's SNR and the source's, for FastICA and JADE by embedding dimension. */
function embeddingFigures(sourceDb: number, outputsDb: Record<number, number[]>): Record<string, Figures> {
  return Object.fromEntries(
    Object.entries(outputsDb).map(([dimension, outputs]) => {
      const [fastIca, jade = null] = outputs.map((outputDb) => Number((outputDb - sourceDb).toFixed(2)));
      return [dimension, { sourceSnrDb: sourceDb, deltaSnrDb: [null, fastIca, null, null, jade] }];
    }),
  );
}

const PUBLISHED: Record<string, Record<string, Figures>> = {
  determined: {
    SIN: {
      dPerp: 1.15,
      deltaSnrDb: [-1.77, -0.54, -0.56, -0.55, -0.45, -0.29],
      rho: [0.82, 0.958, 0.959, 0.96, 0.969, 0.904],
    },
    CHIRP: {
      dPerp: 0.43,
      deltaSnrDb: [-1.14, -0.12, -0.08, -0.13, -0.07, -0.27],
      rho: [0.828, 0.984, 0.987, 0.984, 0.992, 0.985],
      uMax: [null, 7.2e-3, 6.8e-3, 6.9e-3, 2.5e-3, 2.1e-3],
    },
    TREND: {
      dPerp: 0.24,
      deltaSnrDb: [-0.68, -0.13, -0.14, -0.11, -0.14, -0.08],
      rho: [0.831, 0.977, 0.978, 0.983, 0.983, 0.996],
      uMax: [null, 9.1e-3, 1.1e-2, 8e-3, 3.1e-3, 6e-4],
    },
    STEP: {
      dPerp: 0.25,
      deltaSnrDb: [-0.85, -0.07, -0.08, -0.05, -0.08, -0.02],
      rho: [0.832, 0.985, 0.987, 0.984, 0.99, 0.995],
      uMax: [null, 5.8e-3, 7e-3, 8.1e-3, 2.7e-3, 5e-4],
    },
  },
  underdetermined: {
    disturbance: {
      deltaSnrDb: [-2.5, -1.65, -1.68, -1.58, -1.68, -1.69],
      rho: [0.72, 0.816, 0.815, 0.816, 0.819, 0.821],
      uMax: [null, 1.5e-2, 1.5e-2, 1.3e-2, 8.5e-3, 6.2e-3],
    },
    pulse: {
      deltaSnrDb: [-2.57, -1.43, -1.49, -1.41, -1.47, -1.69],
      rho: [0.718, 0.804, 0.804, 0.802, 0.809, 0.795],
      uMax: [null, 1.2e-2, 1.3e-2, 1.3e-2, 8.1e-3, 8.9e-3],
    },
  },
  'phase-shift': {
    [ALL_CONDITIONS]: {
      deltaSnrDb: [-0.42, 0.31, 0.28, 0.28, 0.31, 0.48, 0.65],
      rho: [0.84, 0.926, 0.928, 0.93, 0.937, 0.898, 0.861],
      uMax: [null, 7.3e-3, 8.5e-3, 6.8e-3, 5.5e-3, 6.4e-3, 5e-3],
    },
  },
  'phase-shift-disturbed': {
    [ALL_CONDITIONS]: {
      deltaSnrDb: [-1.48, -0.83, -0.84, -0.81, -0.84, -0.82, -0.97],
      rho: [0.73, 0.81, 0.81, 0.81, 0.82, 0.79, 0.77],
    },
  },
  convolutive: embeddingFigures(2.58, {
    1: [1, 0.98],
    2: [1.29, 1.26],
    5: [1.89, 1.76],
    10: [2.32, 1.93],
    20: [0.94],
    50: [-0.51],
    100: [-1.49],
  }),
  'non-stationary': embeddingFigures(2.77, {
    1: [2.34, 2.38],
    2: [2.4, 2.37],
    5: [2.68, 2.39],
    10: [2.82, 2.22],
    20: [1.97],
    50: [-0.28],
    100: [-1.5],
  }),
};

export function publishedMean(
  experiment: string,
  condition: string,
  algorithm: Algorithm,
  measure: Measure,
): number | null {
  const figures = PUBLISHED[experiment]?.[condition]?.[measure];
  return (Array.isArray(figures) ? figures[Object.keys(ALGORITHMS).indexOf(algorithm)] : figures) ?? null;
}
