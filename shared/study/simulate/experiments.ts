// The experiments of thesis section 4.1.3, but for the one on its private mattress recordings.
import type { SeparationOptions } from '../../bss/separation.ts';
import type { Random } from '../../dsp/random.ts';
import { convolutive, instantaneous, type Mixture, nonStationary } from './mixtures.ts';
import { DISTURBANCES, MAX_DELAY, type NamedSources, type PulseSegment, randomDisturbances } from './sources.ts';

export const ALGORITHMS = {
  PCA: { method: 'pca' },
  FastICA: { method: 'fastica', contrast: 'tanh' },
  'FastICA (sub)': { method: 'fastica', contrast: 'sub-gaussian' },
  'FastICA (sup)': { method: 'fastica', contrast: 'super-gaussian' },
  JADE: { method: 'jade' },
  RADICAL: { method: 'radical' },
  SOBI: { method: 'sobi' },
} satisfies Record<string, SeparationOptions>;
export type Algorithm = keyof typeof ALGORITHMS;

interface Draw {
  pulse: PulseSegment;
  /** From any record, as section 4.1.3 defines it. The discussion in 7.1.2 speaks of the same record. */
  otherPulse(): PulseSegment;
  random: Random;
}

export interface Condition {
  name: string;
  /** The sources besides the pulse and the sensor noise. */
  others(draw: Draw): NamedSources;
  algorithms: Algorithm[];
  options?: Pick<SeparationOptions, 'lags' | 'fitShare'>;
}

export interface Experiment {
  name: string;
  label: string;
  /** What tells its conditions apart. */
  factor: string;
  mixture: Mixture;
  conditions: Condition[];
  /** The share of the segments that it runs on, where that is not all. */
  segmentShare?: number;
}

const STANDARD: Algorithm[] = ['PCA', 'FastICA', 'FastICA (sub)', 'FastICA (sup)', 'JADE', 'RADICAL'];
const DELAY_STEP = 5;
const BATCH_PERCENTAGES = [10, 25, 50, 75, 90, 100];
const DIMENSIONS = [1, 2, 5, 10, 20, 50, 100];
const MAX_JADE_DIMENSION = 10;

const disturbances =
  (count: number): Condition['others'] =>
  ({ pulse, random }) =>
    randomDisturbances(count, pulse, random);

function phaseShift(name: string, label: string, disturbanceCount: number): Experiment {
  const conditions = Array.from(
    { length: MAX_DELAY / DELAY_STEP + 1 },
    (_, k): Condition => ({
      name: String(k * DELAY_STEP),
      others: (draw) => ({ copy: draw.pulse.delayed(k * DELAY_STEP), ...disturbances(disturbanceCount)(draw) }),
      algorithms: [...STANDARD, 'SOBI'],
    }),
  );
  return { name, label, factor: 'Delay (samples)', mixture: instantaneous, conditions, segmentShare: 1 / 6 };
}

function embedding(name: string, label: string, mixture: Mixture): Experiment {
  const conditions = DIMENSIONS.map(
    (dimension): Condition => ({
      name: String(dimension),
      others: disturbances(1),
      algorithms: dimension <= MAX_JADE_DIMENSION ? ['FastICA', 'JADE'] : ['FastICA'],
      options: { lags: dimension - 1 },
    }),
  );
  return { name, label, factor: 'Embedding dimension', mixture, conditions };
}

export const EXPERIMENTS: Experiment[] = [
  {
    name: 'determined',
    label: 'Determined mixtures',
    factor: 'Disturbance',
    mixture: instantaneous,
    conditions: Object.entries(DISTURBANCES).map(([name, make]) => ({
      name,
      others: ({ pulse, random }) => ({ [name]: make(pulse, random) }),
      algorithms: STANDARD,
    })),
  },
  {
    name: 'underdetermined',
    label: 'Four sources in three sensors',
    factor: 'Fourth source',
    mixture: instantaneous,
    conditions: [
      { name: 'disturbance', others: disturbances(2), algorithms: STANDARD },
      {
        name: 'pulse',
        others: (draw) => ({ pulse: draw.otherPulse().delayed(0), ...disturbances(1)(draw) }),
        algorithms: STANDARD,
      },
    ],
  },
  phaseShift('phase-shift', 'The pulse and a delayed copy', 0),
  phaseShift('phase-shift-disturbed', 'The pulse, a delayed copy and a disturbance', 1),
  {
    name: 'batch',
    label: 'Fitting on a share of the samples',
    factor: 'Share (%)',
    mixture: instantaneous,
    conditions: BATCH_PERCENTAGES.map((percent) => ({
      name: String(percent),
      others: disturbances(1),
      algorithms: STANDARD,
      options: { fitShare: percent / 100 },
    })),
  },
  embedding('embedding', 'Delay embedding of instantaneous mixtures', instantaneous),
  embedding('convolutive', 'Delay embedding of convolutive mixtures', convolutive),
  embedding('non-stationary', 'Delay embedding of non-stationary mixtures', nonStationary),
];
