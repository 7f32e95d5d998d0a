import { withinIec } from '../../beats/rate.ts';
import type { Parameters } from '../../contract/analysis.ts';
import { argMax } from '../../dsp/statistics.ts';
import { type Judgement, ranking } from '../../ecg/selectors.ts';
import type { CameraWindow } from '../../window.ts';
import { CAMERA_SELECTORS, type Selection } from '../published/selectors.ts';
import { RATES } from './evidence.ts';
import type { Source } from './sources.ts';
import { GOOD_OWN_EVIDENCE } from './verdict.ts';
import { readAt } from './waves.ts';

const COMPARED = ['rcode', 'periodtest', 'markov'];

export function selectionOf(window: CameraWindow, components: Source[], parameters: Parameters): Selection {
  const candidates = components.map((source) => readAt(window, source, argMax(source.evidence)));
  return { candidates, fs: window.fs, parameters };
}

export const pickOf = (judgements: Judgement[]): number => ranking(judgements)[0];

/** The rates of the components that the published selectors pick, where these hold a plain rhythm other than `bpm`. */
export function pickedRates(window: CameraWindow, components: Source[], parameters: Parameters, bpm: number): number[] {
  const rivals = components.map(({ evidence }) => {
    const rate = argMax(evidence);
    return evidence[rate] >= GOOD_OWN_EVIDENCE && !withinIec(RATES[rate], bpm) ? [RATES[rate]] : [];
  });
  if (rivals.flat().length === 0) return [];
  const selection = selectionOf(window, components, parameters);
  return COMPARED.flatMap((name) => rivals[pickOf(CAMERA_SELECTORS[name].judge(selection))]);
}
