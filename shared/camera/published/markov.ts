import { filterZeroPhase } from '../../dsp/filter.ts';
import { seededRandom } from '../../dsp/random.ts';
import { resample } from '../../dsp/resample.ts';
import { mean, sum, zScore } from '../../dsp/statistics.ts';
import { InputError } from '../../errors.ts';
import { upright } from '../pulse-beats.ts';
import { bandPass } from '../pulse-spectrum.ts';
import { bandRecord, MARKOV_BANDS_HZ, type MarkovBand, markovBandOf, type Trained } from './markov-band.ts';
import { autocorrelationStates, MARKOV_FS, slopeStates, spectrumStates } from './markov-states.ts';

export type MarkovName = 'mm1' | 'mm2' | 'mm3';
/** log₁₀(p random / p PPG). The column is the present state and the row the next. */
type Likelihoods = number[][];

/** With the matrices of Wedekind et al. 2015, section III.A. */
export const MARKOV_MODELS: Record<
  MarkovName,
  { states(y: Float64Array): number[] } & Record<MarkovBand, Likelihoods>
> = {
  mm1: {
    states: slopeStates,
    wide: [
      [-0.23, 0.18, 0.05, 0.57],
      [0.44, -0.02, 0.12, 0.36],
      [0.19, 0.02, -0.07, -0.27],
      [-0.41, -0.08, 0.13, -0.23],
    ],
    narrow: [
      [-0.29, 0.24, 0.14, 0.6],
      [0.6, -0.03, 0.14, 0.83],
      [0.18, 0.03, -0.08, -0.3],
      [-0.46, -0.01, 0.3, -0.41],
    ],
  },
  mm2: {
    states: autocorrelationStates,
    wide: [
      [-0.21, -0.18],
      [0.27, 0.87],
    ],
    narrow: [
      [-0.29, -0.18],
      [0.33, 0.15],
    ],
  },
  mm3: {
    states: spectrumStates,
    wide: [
      [0.18, 0.44, -0.05],
      [-0.56, -0.4, -0.21],
      [0.17, 0.19, 0.16],
    ],
    narrow: [
      [0.68, 0.65, -0.21],
      [-0.76, -0.48, -0.27],
      [0.25, 0.33, 0.67],
    ],
  },
};

export const MARKOV_NAMES = Object.keys(MARKOV_MODELS) as MarkovName[];

/** As the models were trained: 100 Hz, band-passed, unit variance, and upright, since MM1 tells rise from fall. */
export function markovInput(samples: Float64Array, fs: number, band: MarkovBand): Float64Array {
  const filter = bandPass(5, ...MARKOV_BANDS_HZ[band], MARKOV_FS);
  return upright(zScore(filterZeroPhase(filter, resample(samples, fs, MARKOV_FS))));
}

/** Throws unless each trained matrix has its model's size, and they suit the band. */
export function checkTrained(trained: Trained): void {
  const matrices = trained.markovMatrices;
  if (!matrices) return;
  markovBandOf(trained);
  for (const name of MARKOV_NAMES.filter((one) => one in matrices)) {
    const size = MARKOV_MODELS[name].wide.length;
    if (matrices[name].length !== size || matrices[name].some((row) => row.length !== size))
      throw new InputError({ cause: `The matrix for ${name} is not ${size} by ${size}.`, remedy: 'Train it again.' });
  }
}

/** The mean likelihood of the input's transitions. The most negative is the most like a pulse. */
export function markovScore(name: MarkovName, input: Float64Array, band: MarkovBand, trained?: Likelihoods): number {
  const matrix = trained ?? MARKOV_MODELS[name][band];
  const states = MARKOV_MODELS[name].states(input);
  return states.length > 1 ? mean(states.slice(1).map((next, i) => matrix[next][states[i]])) : 0;
}

/** Counts start at one, so that an unseen transition is rare and not impossible. */
function transitionShares(name: MarkovName, inputs: Float64Array[]): number[][] {
  const counts = MARKOV_MODELS[name].wide.map((row) => row.map(() => 1));
  for (const states of inputs.map(MARKOV_MODELS[name].states))
    for (let i = 1; i < states.length; i++) counts[states[i]][states[i - 1]]++;
  return counts.map((row) => row.map((count, present) => count / sum(counts.map((other) => other[present]))));
}

/** Equation 3, from stretches of a contact PPG and as much Gaussian noise. The result records its band. */
export function trainMarkov(
  stretches: { samples: Float64Array; fs: number }[],
  band: MarkovBand,
  seed: number,
): Record<string, Likelihoods> {
  const random = seededRandom(seed);
  const pulses = stretches.map(({ samples, fs }) => markovInput(samples, fs, band));
  const noises = pulses.map((pulse) => markovInput(pulse.map(random.normal), MARKOV_FS, band));
  const matrices = Object.fromEntries(
    MARKOV_NAMES.map((name) => {
      const [pulse, noise] = [pulses, noises].map((inputs) => transitionShares(name, inputs));
      return [name, noise.map((row, next) => row.map((share, present) => Math.log10(share / pulse[next][present])))];
    }),
  );
  return { ...matrices, ...bandRecord(band) };
}
