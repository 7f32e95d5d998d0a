import { reliability } from '../../bss/reliability.ts';
import { separate } from '../../bss/separate.ts';
import { snrAt, spectrumLength } from '../../camera/pulse-spectrum.ts';
import { powerSpectra } from '../../dsp/batch.ts';
import { covariance } from '../../dsp/matrix.ts';
import { seededRandom } from '../../dsp/random.ts';
import { argMax, correlation, mean, sum } from '../../dsp/statistics.ts';
import { InputError } from '../../errors.ts';
import type { Rows } from '../../kernels/kernels.ts';
import { MAX_BPM } from '../../limits.ts';
import { ALGORITHMS, type Algorithm, EXPERIMENTS, type Experiment } from './experiments.ts';
import { delayedCopies } from './mixtures.ts';
import { FS, noise, PULSE_RECORDS, pulseSegment, SAMPLES } from './sources.ts';

export interface SimulationOptions {
  /** Names in EXPERIMENTS; all by default. */
  experiments?: string[];
  /** From each of the six pulse records. The thesis has 100. */
  segments?: number;
  /** Bootstrap resamples behind Umax, which take most of the time. Below 2 it is left out. */
  resamples?: number;
  seed?: number;
}

/** One mixture. It is plain data and fixes its own result, so trials can run in any order and on any machine. */
export interface Trial {
  experiment: string;
  condition: string;
  record: number;
  segment: number;
  resamples: number;
  seed: number;
}

export interface SimulationRow extends Pick<Trial, 'experiment' | 'condition' | 'segment'> {
  subject: string;
  algorithm: Algorithm;
  /** d⊥ of eq. 75: how far the sources are from orthogonal. */
  dPerp: number;
  sourceSnrDb: number;
  /** Of the best sensor. */
  inputSnrDb: number;
  outputSnrDb: number;
  /** Output less source. */
  deltaSnrDb: number;
  /** |ρ| of eq. 61 and Umax of eq. 70, in rad². The thesis has neither under embedding, nor Umax for PCA. */
  rho: number | null;
  uMax: number | null;
  converged: boolean;
  /** The sources besides the pulse and the noise, such as "copy + SIN". */
  others: string;
  /** ΔSNR of the component with the highest SNR, pulse or not. Under delay embedding only. */
  highestDeltaSnrDb: number | null;
}

function experimentNamed(name: string): Experiment {
  const experiment = EXPERIMENTS.find((entry) => entry.name === name);
  if (experiment) return experiment;
  const remedy = `Choose from ${EXPERIMENTS.map((entry) => entry.name).join(', ')}.`;
  throw new InputError({ cause: `"${name}" is not a simulation experiment.`, remedy });
}

export function simulationTrials(options: SimulationOptions = {}): Trial[] {
  const { segments = 5, resamples = 10, seed = 1 } = options;
  return (options.experiments?.map(experimentNamed) ?? EXPERIMENTS).flatMap(({ name, conditions, segmentShare = 1 }) =>
    conditions.flatMap((condition) =>
      PULSE_RECORDS.flatMap((_, record) =>
        Array.from({ length: Math.ceil(segments * segmentShare) }, (_, segment) => ({
          experiment: name,
          condition: condition.name,
          record,
          segment,
          resamples,
          seed,
        })),
      ),
    ),
  );
}

function nonOrthogonality(sources: Rows): number {
  return sum(covariance(sources).map((row, i) => sum(row.map((value, j) => Math.abs(value - Number(i === j))))));
}

/** Eq. 77, which has no taper. */
function snrsDb(signals: Rows, bpm: number): number[] {
  const spectra = powerSpectra(signals, FS, { fftLength: spectrumLength(SAMPLES), highHz: MAX_BPM / 60 });
  return spectra.map((spectrum) => snrAt(spectrum, bpm));
}

/** One row for each algorithm. The pulse component is the one that correlates best with the true pulse (section 6.1.1). */
export function runTrial({ experiment, condition, record, segment, resamples, seed }: Trial): SimulationRow[] {
  const { mixture, conditions } = experimentNamed(experiment);
  const [{ others, algorithms, options }] = conditions.filter(({ name }) => name === condition);
  // The condition is not in the seed, so that all of an experiment's conditions see the same segments.
  const trialSeed = seededRandom(seed).integer(2 ** 30) + segment * PULSE_RECORDS.length + record;
  const random = seededRandom(trialSeed);
  const pulse = pulseSegment(record, seed, random);
  const otherPulse = () => pulseSegment(random.integer(PULSE_RECORDS.length), seed, random);
  const sensorNoise = noise(random);
  const drawn = others({ pulse, otherPulse, random });
  const sources = [pulse.delayed(0), sensorNoise, ...Object.values(drawn)];
  const sensors = mixture(sources, random);
  const bpm = 60 / mean(pulse.intervalsS);
  const [sourceSnrDb] = snrsDb([sources[0]], bpm);
  const inputSnrDb = Math.max(...snrsDb(sensors, bpm));
  const dPerp = nonOrthogonality(sources);
  const inputs = delayedCopies(sensors, options?.lags ?? 0);
  const truth = sources[0].subarray(SAMPLES - inputs[0].length);
  const embedded = options?.lags !== undefined;

  return algorithms.map((algorithm) => {
    const settings = { ...ALGORITHMS[algorithm], fitShare: options?.fitShare, seed: trialSeed };
    const separation = separate(inputs, settings);
    const rhos = separation.sources.map((output) => Math.abs(correlation(output, truth)));
    const chosen = argMax(rhos);
    const snrs = snrsDb(separation.sources, bpm);
    const resampled = !embedded && algorithm !== 'PCA' && resamples > 1;
    return {
      experiment,
      condition,
      subject: PULSE_RECORDS[record].name,
      segment,
      algorithm,
      dPerp,
      sourceSnrDb,
      inputSnrDb,
      outputSnrDb: snrs[chosen],
      deltaSnrDb: snrs[chosen] - sourceSnrDb,
      rho: embedded ? null : rhos[chosen],
      uMax: resampled ? reliability(separation, settings, resamples)[chosen] : null,
      converged: separation.converged,
      others: Object.keys(drawn).join(' + '),
      highestDeltaSnrDb: embedded ? Math.max(...snrs) - sourceSnrDb : null,
    };
  });
}
