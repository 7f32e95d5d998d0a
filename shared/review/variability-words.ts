import type { Summary } from '../contract/review.ts';
import type { Exclusion, Variability } from '../contract/variability.ts';
import { counted, fixed, percent } from '../text/format.ts';
import { elapsed } from '../time/display.ts';

// What the window, the command line and the report say about variability, in the same words.

export const EXCLUSIONS: Record<Exclusion, string> = {
  fibrillation: 'possible ventricular fibrillation or flutter',
  irregular: 'possible atrial fibrillation',
  pacing: 'possible pacing',
  withheld: 'window without a rate',
  doubtful: 'doubtful beats',
  unchecked: 'not quality-checked',
  seam: 'between two windows',
  ectopic: 'next to a ventricular beat',
  paced: 'next to a paced beat',
  premature: 'early or extra beat',
  'after-premature': 'after an early beat',
  long: 'missed beat or pause',
};

/** In a few words, to stand in place of a figure. */
const WITHHELD: Record<NonNullable<Variability['reasonCode']>, string> = {
  fibrillation: 'possible fibrillation',
  irregular: 'irregular rhythm',
  pacing: 'possible pacing',
  unfinished: 'analysis not finished',
  unchecked: 'no checked beats',
  'too-few': 'too few normal intervals',
  abnormal: 'too many abnormal beats',
  unread: 'too much left out',
};

export const titleOf = ({ of }: Pick<Variability, 'of'>): string =>
  of === 'pulses' ? 'Pulse variability' : 'Heart rate variability';

export function amountText({ intervals, counted: normal, countedS, leftOutShare, leftOut }: Variability): string {
  const reasons = (Object.entries(leftOut) as [Exclusion, number][])
    .sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b))
    .map(([reason, count]) => `${EXCLUSIONS[reason]} (${count})`);
  return [
    `Normal-to-normal: ${normal} of ${counted(intervals, 'interval')}, ${elapsed(Math.round(countedS))} in all.`,
    `That leaves out ${percent(leftOutShare)} of the analysed time.`,
    ...(reasons.length > 0 ? [`Intervals left out: ${reasons.join(', ')}.`] : []),
  ].join(' ');
}

interface FigureRow {
  name: string;
  value: string;
  meaning: string;
}

/** Empty where the figures are withheld. */
export function figureRows({ figures, bands }: Variability): FigureRow[] {
  if (!figures) return [];
  const { lfMs2 = null, hfMs2 = null, lfHfRatio = null, seconds = 0 } = bands ?? {};
  const ms = (value: number): string => `${fixed(value, 1)} ms`;
  const power = (value: number | null): string =>
    value === null ? 'none' : `${fixed(value, value < 100 ? 1 : 0)} ms²`;
  const band = (range: string, value: number | null): string =>
    value === null || lfMs2 === null || !hfMs2 ? range : `${range}, ${fixed((100 * value) / (lfMs2 + hfMs2), 0)} n.u.`;
  return [
    ['Mean NN', `${fixed(figures.meanNnMs, 0)} ms`, `${fixed(60_000 / figures.meanNnMs, 0)} bpm`],
    ['SDNN', ms(figures.sdnnMs), 'all NN intervals'],
    ['RMSSD', ms(figures.rmssdMs), `${figures.pairs} adjacent pairs`],
    ['pNN50', `${fixed(100 * figures.pnn50, 1)}%`, 'steps over 50 ms'],
    ['SD1', ms(figures.sd1Ms), 'short-term'],
    ['SD2', ms(figures.sd2Ms), 'long-term'],
    ['LF power', power(lfMs2), band('0.04–0.15 Hz', lfMs2)],
    ['HF power', power(hfMs2), band('0.15–0.4 Hz', hfMs2)],
    [
      'LF/HF',
      lfHfRatio === null ? 'none' : fixed(lfHfRatio, 2),
      bands ? `spectrum of ${elapsed(Math.round(seconds))}` : 'no spectrum',
    ],
  ].map(([name, value, meaning]) => ({ name, value, meaning }));
}

/** What stands under SDNN and RMSSD where there is room for a few words only. */
export function basisText({ sdnnMs, variability }: Summary): string {
  if (!variability) return sdnnMs ? 'all intervals, as signed' : 'no checked beats';
  if (variability.reasonCode) return WITHHELD[variability.reasonCode];
  return `normal ${variability.of}, ${percent(variability.leftOutShare)} left out`;
}

/** Of a version that was signed before the intervals were told apart. */
export function signedEarlierText({ sdnnMs, rmssdMs }: Summary): string {
  if (!sdnnMs) return 'This version was signed without figures of variability.';
  return `As signed, SDNN ${fixed(sdnnMs.value, 0)} ms and RMSSD ${fixed(rmssdMs?.value, 0)} ms are of all intervals, with ectopic and paced beats and in any rhythm. They are not normal-to-normal figures.`;
}
