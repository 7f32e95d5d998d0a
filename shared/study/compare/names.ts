import { catalogue } from '../../catalogue.ts';
import type { Catalogue, Modality, Parameters } from '../../contract/analysis.ts';
import { UPPER_BOUND } from './measure.ts';

export const MEASURES: Record<Modality, { name: string; unit: string; digits: number }> = {
  camera: { name: 'SNR', unit: ' (dB)', digits: 2 },
  ecg: { name: 'ACC', unit: '', digits: 3 },
};

export const BOUND_NOTE = `"${UPPER_BOUND}" picks the best component with the reference in hand. No method can do that.`;

export const SETTING_NAMES: Partial<Record<keyof Parameters, string>> = {
  windowS: 'Window (s)',
  stepS: 'Step (s)',
  fromS: 'From (s)',
  toS: 'To (s)',
  seed: 'Seed',
  lags: 'Delay embedding',
  contrast: 'Contrast',
  approach: 'Approach',
  fitShare: 'Share of samples fitted',
  weights: 'Custom weights',
  markovBand: 'Markov band',
  markovMatrices: 'Trained Markov matrices',
  pauseS: 'Shortest pause (s)',
  slowBpm: 'Slow below (bpm)',
  fastBpm: 'Fast above (bpm)',
};

/** Saved weights go by the name that they were given. */
export function nameOf(list: keyof Catalogue, name: string): string {
  return catalogue()[list].find((entry) => entry.name === name)?.label ?? name;
}

interface Named extends Partial<Record<'roi' | 'method' | 'inputSet' | 'selector', string>> {
  dimension?: number | null;
  markovBand?: string | null;
}

/** Such as "FastICA, MC1, MM2, narrow band". What is left out, or left to the method, is not named. */
export function labelOf({ roi, method, inputSet, dimension, selector, markovBand }: Named): string {
  const parts = [
    roi,
    method && nameOf('methods', method),
    inputSet && inputSet !== 'auto' && nameOf('inputSets', inputSet),
    dimension && `dimension ${dimension}`,
    selector && selector !== 'auto' && (selector === UPPER_BOUND ? selector : nameOf('selectors', selector)),
    markovBand && `${markovBand} band`,
  ];
  return parts.filter(Boolean).join(', ');
}
