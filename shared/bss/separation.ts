import type { MethodEntry } from '../contract/analysis.ts';
import type { Random } from '../dsp/random.ts';
import type { Contrast, Rows } from '../kernels/kernels.ts';

export interface SeparationOptions {
  /** A name in SEPARATORS. */
  method: string;
  /** Delayed copies of each channel: 10 gives lags 0-10. None by default. */
  lags?: number;
  contrast?: Contrast;
  approach?: 'symmetric' | 'deflation';
  /** Share of the samples, drawn at random, that the separation is fitted on. */
  fitShare?: number;
  seed?: number;
}

export interface Separation {
  /** As long as the channels, with zero mean and unit variance over the fitted samples. */
  sources: Rows;
  /** Sources × inputs, for centred inputs. Input `lag × channels + channel` is that channel delayed by `lag`. */
  unmixing: Rows;
  /** Channels × sources: it rebuilds the undelayed channels, less their means. */
  mixing: Rows;
  means: Float64Array;
  /** Of the inputs. There are fewer sources than this only where a warning says so. */
  rank: number;
  iterations: number;
  converged: boolean;
  warnings: string[];
}

export interface RotationProblem extends Pick<SeparationOptions, 'contrast' | 'approach'> {
  /** White over the fitted samples. */
  whitened: Rows;
  /** Indices of the samples to fit on; null for all. */
  fitted: number[] | null;
  random: Random;
  /** Where an iteration that would start at random starts instead. */
  start?: Rows;
}

export interface Rotation {
  /** A row, of unit length, turns the whitened signals into one source. */
  rotation: Rows;
  /** The rows are not orthogonal, so the sources are correlated. */
  isOblique?: boolean;
  iterations: number;
  converged: boolean;
}

export interface Separator extends MethodEntry {
  /** Larger inputs are reduced to this many principal components. */
  maxSources: number;
  /** Null for a method that stops at the principal axes. */
  rotate: ((problem: RotationProblem) => Rotation) | null;
}
