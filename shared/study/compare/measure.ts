import { preprocess, pulseSpectra, snrAt } from '../../camera/pulse-spectrum.ts';
import type { Component, Estimate, Explanation } from '../../contract/analysis.ts';
import { allFinite, mean } from '../../dsp/statistics.ts';
import { componentSet } from '../../ecg/thesis/component-set.ts';
import { readComponent } from '../../ecg/thesis/components.ts';
import type { ReferenceReading } from '../../reference/read.ts';
import { beatAccuracy } from '../../reference/score.ts';
import type { InputWindow, WindowOutcome } from '../../window.ts';
import { present } from '../findings.ts';

/** The name of the choice that is made with the reference in hand. It is a bound, and no selector. */
export const UPPER_BOUND = 'upper bound';

/** One selector's choice in one window, held against the reference. */
export interface Measurement {
  selector: string;
  bpm: number | null;
  /** SNR in dB at the reference's rate for the camera; ACC for ECG. */
  quality: number | null;
  /** The same for the inputs: the best SNR, or the mean ACC. */
  inputQuality: number | null;
  /** No other component had a higher quality. */
  isBest: boolean | null;
  /** How many there were to choose from. */
  components: number;
}

type Reading = Pick<Component, 'heartRate' | 'beats'> & { samples?: Float32Array };

function snrs(signals: Float64Array[], fs: number, bpm: number): number[] {
  return pulseSpectra(signals, fs).map((spectrum) => snrAt(spectrum, bpm));
}

function inputQualityOf(
  window: InputWindow,
  { inputs }: Explanation,
  { confidence }: Estimate,
  { heartRate, beats }: ReferenceReading,
): number | null {
  const rows = inputs.map(({ samples }) => Float64Array.from(samples)).filter(allFinite);
  if (rows.length === 0) return null;
  if (window.modality === 'camera') {
    // A paper's chain shows its inputs as it preprocessed them, and a second high-pass would raise their SNR.
    const prepared = confidence === 'unchecked' ? rows : preprocess(rows, window.fs);
    return heartRate === null ? null : Math.max(...snrs(prepared, window.fs, heartRate));
  }
  const set = componentSet(rows, window.fs);
  return (
    beats && mean(rows.map((_, lead) => beatAccuracy(readComponent(set, lead, window.start).beats, beats, window)))
  );
}

/** One for each selector. `auto` is the outcome's own estimate. Only `UPPER_BOUND` chooses with the reference. */
export function measure(
  window: InputWindow,
  outcome: WindowOutcome,
  selectors: string[],
  reference: ReferenceReading,
): Measurement[] {
  const explanation = outcome.explain(selectors);
  const { components, picks } = explanation;
  const qualityOf = ({ samples, beats }: Reading): number | null => {
    if (window.modality === 'ecg') return reference.beats && beatAccuracy(beats, reference.beats, window);
    return samples && reference.heartRate !== null
      ? snrs([Float64Array.from(samples)], window.fs, reference.heartRate)[0]
      : null;
  };
  const qualities = components.map(qualityOf);
  const top = Math.max(...present(qualities));
  const own: Reading = { ...outcome.estimate, samples: outcome.waveform?.samples };
  const choiceOf = (selector: string): Reading | undefined => {
    if (selector === UPPER_BOUND) return components.length > 1 ? components[qualities.indexOf(top)] : own;
    return selector === 'auto' ? own : components.find(({ id }) => id === picks[selector]);
  };
  const inputQuality = inputQualityOf(window, explanation, outcome.estimate, reference);
  return selectors.map((selector) => {
    const choice = choiceOf(selector) ?? own;
    const quality = qualityOf(choice);
    return {
      selector,
      bpm: choice.heartRate,
      quality,
      inputQuality,
      isBest: quality === null || components.length < 2 ? null : quality >= top - 1e-6,
      components: components.length,
    };
  });
}
