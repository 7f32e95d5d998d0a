import type { MethodEntry, Parameters } from '../../contract/analysis.ts';
import { zScore } from '../../dsp/statistics.ts';
import type { Judgement } from '../../ecg/selectors.ts';
import { altSkew } from '../../ecg/thesis/alt-skew.ts';
import { hamanehCriterion } from '../../ecg/thesis/period-test.ts';
import { sparseCodes } from '../../ecg/thesis/sparse-code.ts';
import type { Candidate } from '../outcome.ts';
import { crestTimes, uprightWave } from '../pulse-beats.ts';
import { MARKOV_NAMES, type MarkovName, markovInput, markovScore } from './markov.ts';
import { markovBandOf } from './markov-band.ts';

export interface Selection {
  candidates: Candidate[];
  fs: number;
  parameters: Parameters;
}

export interface CameraSelector extends Pick<MethodEntry, 'label' | 'summary' | 'source' | 'parameters'> {
  /** Completes "It was chosen because it ...". */
  virtue: string;
  judge(selection: Selection): Judgement[];
}

const MARKOV_PAPER = 'Wedekind et al. 2015';
const MARKOV_PARAMETERS: MethodEntry['parameters'] = ['markovBand', 'markovMatrices'];
/** As in the thesis, the detector is sensitive before selection, so that artefacts show in the code. */
const SENSITIVE_REFRACTORY_S = 0.05;

export function codedPulses({
  candidates,
  fs,
}: Selection): { peaksS: number[]; code: string; dH: number; HC: number; AltSkew: number }[] {
  const waves = candidates.map(({ samples }) => uprightWave(samples, fs));
  const peaks = waves.map((wave) => crestTimes(wave, fs, SENSITIVE_REFRACTORY_S));
  return sparseCodes(peaks, waves[0].length / fs).map((code, i) => ({
    ...code,
    peaksS: peaks[i],
    HC: hamanehCriterion(peaks[i]),
    AltSkew: altSkew(waves[i], fs, peaks[i]),
  }));
}

function markovScores(name: MarkovName, { candidates, fs, parameters }: Selection): number[] {
  const band = markovBandOf(parameters);
  return candidates.map(({ samples }) =>
    markovScore(name, markovInput(samples, fs, band), band, parameters.markovMatrices?.[name]),
  );
}

function markovSelector(name: MarkovName, feature: string): CameraSelector {
  const label = name.toUpperCase();
  return {
    label,
    summary: `A Markov model of ${feature}, trained on contact PPG against noise, in the wide or the narrow band.`,
    source: MARKOV_PAPER,
    parameters: MARKOV_PARAMETERS,
    virtue: `is the most like a contact PPG in ${feature}`,
    judge: (selection) =>
      markovScores(name, selection).map((score) => ({ scores: { [label]: score }, merit: -score, tieBreak: 0 })),
  };
}

function codeSelector(label: string, cost: 'dH' | 'HC', summary: string, virtue: string): CameraSelector {
  const judge: CameraSelector['judge'] = (selection) =>
    codedPulses(selection).map((pulse) => ({
      scores: { [cost]: pulse[cost], AltSkew: pulse.AltSkew },
      merit: -pulse[cost],
      tieBreak: pulse.AltSkew,
    }));
  return {
    label,
    summary,
    source: 'Wedekind 2021, section 4.2.1.2, with our pulse-wave detector',
    parameters: [],
    virtue,
    judge,
  };
}

export const CAMERA_SELECTORS: Record<string, CameraSelector> = {
  'self-snr': {
    label: 'Self-SNR',
    summary: "Takes the highest SNR at the component's own strongest rate.",
    source: MARKOV_PAPER,
    parameters: [],
    virtue: 'has the highest SNR at its own strongest rate',
    judge: ({ candidates }) => candidates.map(({ snr }) => ({ scores: {}, merit: snr, tieBreak: 0 })),
  },
  mm1: markovSelector('mm1', 'its slopes'),
  mm2: markovSelector('mm2', 'the decay of its autocorrelation'),
  mm3: markovSelector('mm3', 'the steadiness of its spectrum'),
  markov: {
    label: 'Markov fusion',
    summary: "Adds the three Markov models' scores, each standardised over the components.",
    source: null,
    parameters: MARKOV_PARAMETERS,
    virtue: 'has the best sum of the three Markov scores',
    judge(selection) {
      const standardised = MARKOV_NAMES.map((name) => zScore(markovScores(name, selection)));
      return selection.candidates.map(({ snr }, i) => {
        const total = standardised.reduce((sum, scores) => sum + scores[i], 0);
        return { scores: { Markov: total }, merit: -total, tieBreak: snr };
      });
    },
  },
  rcode: codeSelector(
    'RCODE',
    'dH',
    'Takes the pulse wave whose crests code nearest to a heartbeat.',
    'has the crest code nearest to a heartbeat (lowest dH) and, among equals, the most even crests',
  ),
  periodtest: codeSelector(
    'PeriodTest',
    'HC',
    'Takes the most even of the pulse waves whose crests are regular.',
    'has the most even crests among those with the best periodicity result (HC)',
  ),
};
