import { inverse, Matrix } from 'ml-matrix';
import { covariance, identity, multiply, multiplyTransposed, zeroRows } from '../dsp/matrix.ts';
import { type Random, seededRandom } from '../dsp/random.ts';
import { allFinite, mean, standardDeviation, zScore } from '../dsp/statistics.ts';
import { InputError } from '../errors.ts';
import type { Rows } from '../kernels/kernels.ts';
import { embed, embeddedCovariance, pickSamples } from './embedding.ts';
import type { Rotation, Separation, SeparationOptions, Separator } from './separation.ts';
import { separatorNamed } from './separators.ts';
import { applyCentred, orientBySkew, whiteningMatrix } from './whitening.ts';

/** Channels times delayed copies. Past this, whitening alone takes many seconds a window. */
const MAX_INPUTS = 1024;

function refuse(cause: string, remedy: string): never {
  throw new InputError({ cause, remedy });
}

function validate(channels: Rows, lags: number, fitShare: number): void {
  if (channels.length === 0) refuse('There are no channels to separate.', 'Choose at least one.');
  if (channels.some((channel) => channel.length !== channels[0].length))
    refuse('The channels differ in length.', 'Resample them to one rate and cut them to one span.');
  if (!channels.every(allFinite))
    refuse('A channel holds samples that are not finite.', 'Leave that channel or that stretch out.');
  if (!Number.isInteger(lags) || lags < 0) refuse(`${lags} is not a number of lags.`, 'Give a whole number from 0.');
  if (!(fitShare > 0 && fitShare <= 1)) refuse(`${fitShare} is not a share.`, 'Give a number above 0, up to 1.');
  const inputCount = channels.length * (lags + 1);
  const inputs = `${channels.length} channels at lags 0-${lags} make ${inputCount} inputs`;
  if (inputCount > MAX_INPUTS) refuse(`${inputs}; the limit is ${MAX_INPUTS}.`, 'Use fewer lags or channels.');
  const fittedCount = Math.round(fitShare * channels[0].length);
  if (fittedCount <= inputCount)
    refuse(`${inputs}, too many for ${fittedCount} samples.`, 'Use fewer lags, a longer window or a larger share.');
}

function drawSamples(count: number, share: number, random: Random): number[] | null {
  if (share === 1) return null;
  return random.shuffled([...Array(count).keys()]).slice(0, Math.round(share * count));
}

/**
 * Centred channels, each divided by its scale. PCA depends on the channels' units by definition; the other methods
 * do not, and finding the rank must not either.
 */
function standardise(channels: Rows, separator: Separator): { standardised: Rows; scales: number[] } {
  const spreads = channels.map((channel) => standardDeviation(channel) || 1);
  const standardised = channels.map(zScore);
  if (separator.rotate) return { standardised, scales: spreads };
  return { standardised: standardised.map((row, c) => row.map((x) => x * spreads[c])), scales: spreads.map(() => 1) };
}

/** From each channel's covariances with the sources. Where those are white, the two are the same. */
function leastSquaresWeights(covariances: Rows, { rotation, isOblique }: Rotation): Rows {
  if (!isOblique) return covariances;
  const precision = inverse(new Matrix(multiplyTransposed(rotation, rotation))).to2DArray();
  return multiply(
    covariances,
    precision.map((row) => Float64Array.from(row)),
  );
}

/** Blind source separation of channels of one length. Constant channels alone give no sources. */
export function separate(channels: Rows, options: SeparationOptions): Separation {
  const { lags = 0, fitShare = 1, seed = 1, contrast, approach } = options;
  const separator = separatorNamed(options.method);
  validate(channels, lags, fitShare);
  const random = seededRandom(seed);
  const fitted = drawSamples(channels[0].length, fitShare, random);

  const { standardised, scales } = standardise(channels, separator);
  const inputs = embed(standardised, lags);
  const fittedInputs = pickSamples(inputs, fitted);
  const inputCovariance = fitted ? covariance(fittedInputs) : embeddedCovariance(inputs, channels.length);
  const axes = whiteningMatrix(inputCovariance);
  let unmixing = axes.slice(0, separator.maxSources);
  const sources = zeroRows(unmixing.length, channels[0].length);
  let outcome: Rotation = { rotation: identity(unmixing.length), iterations: 0, converged: true };

  if (sources.length > 0) {
    applyCentred(unmixing, inputs, fittedInputs, sources);
    orientBySkew(unmixing, sources);
  }
  if (separator.rotate && sources.length > 1) {
    outcome = separator.rotate({ whitened: sources, fitted, random, contrast, approach });
    unmixing = multiply(outcome.rotation, unmixing);
    applyCentred(unmixing, inputs, fittedInputs, sources);
  }

  const { iterations, converged } = outcome;
  const mixing = leastSquaresWeights(multiplyTransposed(inputCovariance.slice(0, channels.length), unmixing), outcome);
  return {
    sources,
    unmixing: unmixing.map((row) => row.map((weight, input) => weight / scales[input % channels.length])),
    mixing: mixing.map((row, c) => row.map((weight) => weight * scales[c])),
    means: Float64Array.from(pickSamples(channels, fitted), mean),
    rank: axes.length,
    iterations,
    converged,
    warnings: warningsOf(separator, inputs.length, axes.length, outcome),
  };
}

function warningsOf(
  { label, maxSources }: Separator,
  inputCount: number,
  rank: number,
  { converged, iterations }: Pick<Separation, 'converged' | 'iterations'>,
): string[] {
  const warnings: string[] = [];
  if (rank < inputCount)
    warnings.push(`Only ${rank} of ${inputCount} inputs are independent. Look for flat, repeated or derived channels.`);
  if (rank > maxSources)
    warnings.push(
      `${label} would take too long on ${rank} inputs, so it ran on their ${maxSources} strongest principal components. Fewer lags avoid this.`,
    );
  if (!converged)
    warnings.push(
      `${label} did not converge in ${iterations} iterations, so some components may still be mixtures. With many inputs that is usual: the noise never settles.`,
    );
  return warnings;
}
