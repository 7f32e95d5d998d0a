import { InputError } from '../errors.ts';
import { fastIca } from './fastica.ts';
import { infomax } from './infomax.ts';
import { jade } from './jade.ts';
import { radical } from './radical.ts';
import type { Separator } from './separation.ts';
import { sobi } from './sobi.ts';

const common: Pick<Separator, 'modalities' | 'parameters'> = {
  modalities: ['camera', 'ecg'],
  parameters: ['lags', 'fitShare', 'seed'],
};

export const SEPARATORS: Separator[] = [
  {
    ...common,
    name: 'pca',
    label: 'PCA',
    summary: 'Uncorrelated components, strongest first.',
    source: 'Wedekind 2021, section 3.3.1',
    maxSources: Number.POSITIVE_INFINITY,
    rotate: null,
  },
  {
    ...common,
    name: 'fastica',
    label: 'FastICA',
    summary: 'The least Gaussian components, by fixed-point iteration.',
    source: 'Hyvärinen 1999',
    parameters: [...common.parameters, 'contrast', 'approach'],
    maxSources: 300,
    rotate: fastIca,
  },
  {
    ...common,
    name: 'jade',
    label: 'JADE',
    summary: 'Independent components from fourth-order cumulants, with no random start.',
    source: 'Cardoso and Souloumiac 1993',
    maxSources: 30,
    rotate: jade,
  },
  {
    ...common,
    name: 'radical',
    label: 'RADICAL',
    summary: 'Components of least entropy, by a search over angles. Slow, but tolerant of outliers.',
    source: 'Learned-Miller and Fisher 2003',
    maxSources: 10,
    rotate: radical,
  },
  {
    ...common,
    name: 'sobi',
    label: 'SOBI',
    summary: 'Components with different spectra, from time-lagged covariances.',
    source: 'Belouchrani et al. 1997',
    maxSources: 100,
    rotate: sobi,
  },
  {
    ...common,
    name: 'infomax',
    label: 'Infomax',
    summary: 'The most likely independent components (extended Infomax), solved by Picard. They may be correlated.',
    source: 'Ablin, Cardoso and Gramfort 2018',
    maxSources: 100,
    rotate: infomax,
  },
];

export function separatorNamed(name: string): Separator {
  const separator = SEPARATORS.find((entry) => entry.name === name);
  if (separator) return separator;
  const names = SEPARATORS.map((entry) => entry.name).join(', ');
  throw new InputError({ cause: `"${name}" is not a separation method.`, remedy: `Choose one of ${names}.` });
}
