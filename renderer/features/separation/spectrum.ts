import type { Component, Modality, WindowDetail } from '../../../shared/contract/analysis.ts';
import type { Spectrogram } from '../../../shared/contract/api.ts';
import { spectrogramOf } from '../../../shared/review/spectrogram.ts';

const known = new WeakMap<Component, Spectrogram>();

/** One column of the spectrogram, as it would be with this component. */
export function spectrumOf(component: Component, { estimate, fs }: WindowDetail, modality: Modality): Spectrogram {
  const spectrum =
    known.get(component) ??
    spectrogramOf([estimate], modality, () => ({
      name: component.label,
      unit: '',
      startS: estimate.start,
      fs,
      samples: component.samples,
    }));
  known.set(component, spectrum);
  return spectrum;
}
