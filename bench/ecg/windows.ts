import { findingsOf } from '../../shared/beats/findings.ts';
import { type Estimate, type Parameters, parametersSchema } from '../../shared/contract/analysis.ts';
import type { Finding } from '../../shared/contract/findings.ts';
import { ecgAnalyser } from '../../shared/ecg/analyser.ts';
import type { EcgWindow, WindowOutcome } from '../../shared/window.ts';
import type { Strip } from './synthetic-heart.ts';

const WINDOW_S = 10;

/** The starts of every window, or of `count` evenly spaced ones. */
export function windowStarts({ leads, fs }: Strip, count = Number.POSITIVE_INFINITY): number[] {
  const total = Math.floor(leads[0].length / fs / WINDOW_S);
  const taken = Math.min(count, total);
  return Array.from({ length: taken }, (_, i) => WINDOW_S * Math.round((i * (total - 1)) / Math.max(1, taken - 1)));
}

/** Analyses one window of a strip, with the context that the method asks for. */
export function analyseAt(
  { leads, fs, unit = 'mV' }: Strip,
  start: number,
  options: Partial<Parameters> = {},
): WindowOutcome {
  const parameters = parametersSchema.parse({ modality: 'ecg', ...options });
  const { contextS } = ecgAnalyser.needs(parameters);
  const end = start + parameters.windowS;
  const from = Math.max(0, Math.round((start - contextS) * fs));
  const to = Math.min(leads[0].length, Math.round((end + contextS) * fs));
  const window: EcgWindow = {
    modality: 'ecg',
    start,
    end,
    fs,
    firstSampleS: from / fs,
    sampleCount: to - from,
    leads: leads.map((lead, l) => ({ name: `L${l + 1}`, unit, samples: lead.subarray(from, to) })),
  };
  return ecgAnalyser.analyse(window, parameters, null);
}

export interface Analysed {
  estimates: Estimate[];
  findings: Finding[];
}

/** Every window of a strip under `auto`, after the pass over all of them. */
export function analyseWhole(strip: Strip, options: Partial<Parameters> = {}): Analysed {
  const parameters = parametersSchema.parse({ modality: 'ecg', ...options });
  const windows = windowStarts(strip).map((start) => {
    const { estimate, evidence } = analyseAt(strip, start, options);
    return { estimate, evidence };
  });
  const estimates = ecgAnalyser.finish(windows, parameters);
  return { estimates, findings: findingsOf(estimates, parameters) ?? [] };
}
