import { beatsWithin, rateFromBeats, withinIec } from '../../beats/rate.ts';
import type { Estimate } from '../../contract/analysis.ts';
import type { Signs } from '../../contract/findings.ts';
import type { Span } from '../../contract/time.ts';
import type { Verdict } from '../outcome.ts';
import type { PulseReading } from './beats/reading.ts';
import { LONGEST_BEAT_S } from './beats/shape.ts';
import { type Calm, isLikely } from './beats/trust.ts';
import { RATES } from './evidence.ts';
import type { Belief } from './track.ts';

/** A rate that the window's own signal supports. */
export interface Peak {
  bpm: number;
  evidence: number;
  component: string;
  snr: number;
  beats: number[];
  /** Where in the frame it is strongest, and the share of all areas that lie there. */
  place: { centre: [number, number]; share: number } | null;
}

/** What a window hands to the pass over the series. */
export interface WindowEvidence {
  /** For each of RATES. */
  curve: number[];
  peaks: Peak[];
  /** Why there would be no rate. */
  doubt: Verdict;
  /** These are absent from the windows of an unfinished analysis that an older version began. */
  pulses?: (PulseReading & { snr: number }) | null;
  calm?: Calm;
  /** The rates of the components that the published selectors pick, where they hold a rhythm. */
  pickedBpm?: number[];
  /** For ROIs in colour video: whether anything in them has the colour of skin. */
  showsSkin?: boolean;
}

const SHOWN_FROM = 0.9;
const GOOD_FROM = 0.995;
/** A window has to hold this much evidence of its own. Its neighbours may confirm a rate, but never supply one. */
export const LEAST_OWN_EVIDENCE = 2.5;
export const GOOD_OWN_EVIDENCE = 8;

const PEAK_REACH_BPM = 4;
/** As a share of the frame. */
const SAME_PLACE = 0.1;
/** The chance that a pulse is strongest at the same place in the next window. */
const STAYS = 0.7;

const WEAK: Verdict = {
  confidence: 'doubtful',
  reasonCode: 'no-pulse',
  reason: 'The pulse is only just above the noise.',
};

const UNCOUNTABLE: Verdict = {
  confidence: 'withheld',
  reasonCode: 'unclear',
  reason: 'There seem to be pulses, but they are too uneven to be counted. That may be the signal or the heart.',
};
const UNEVEN: Verdict = {
  confidence: 'doubtful',
  reasonCode: 'unclear',
  reason: 'The pulses are uneven, and some could not be counted. That may be the signal or the heart.',
};
/** A spectrum's peak stands for the mean of uneven beats only if it is this near their rough count. */
const BORNE_OUT = 0.05;
const STEADY_EVIDENCE = 22;
/** In a window that is readable for this share, hardly a beat can be missing from the count. */
const MOSTLY_SURE = 0.95;

export function areNear(a: [number, number], b: [number, number]): boolean {
  return Math.hypot(a[0] - b[0], a[1] - b[1]) < SAME_PLACE;
}

/** A pulse stays where it is and noise does not, so a peak gains from a neighbour's at the same rate and place. */
export function curveAmong({ curve, peaks }: WindowEvidence, neighbours: WindowEvidence[]): number[] {
  const gains = peaks.map(({ bpm, place }) => {
    const echoes = neighbours.flatMap((other) => other.peaks.find((peak) => withinIec(peak.bpm, bpm))?.place ?? []);
    const ratios = place
      ? echoes.map((echo) => 1 - STAYS + (areNear(echo.centre, place.centre) ? STAYS / place.share : 0))
      : [];
    // Each of the two windows takes half of what their link is worth.
    return ratios.reduce((total, ratio) => total + Math.log(ratio) / 2, 0);
  });
  // An older version weighed fewer rates.
  return Array.from(
    RATES,
    (own, rate) =>
      (curve[rate] ?? 0) + (gains[peaks.findIndex(({ bpm }) => Math.abs(bpm - own) <= PEAK_REACH_BPM)] ?? 0),
  );
}

function peakBelieved({ peaks }: WindowEvidence, { rate }: Belief): Peak | undefined {
  const distance = ({ bpm }: Peak): number => Math.abs(bpm - RATES[rate]);
  return peaks
    .filter((peak) => distance(peak) <= Math.max(PEAK_REACH_BPM, 0.04 * peak.bpm))
    .sort((a, b) => b.evidence - a.evidence)[0];
}

type Reading = Verdict & Pick<Estimate, 'heartRate'> & Partial<Pick<Estimate, 'component' | 'snr' | 'beats'>>;

const GOOD: Verdict = { confidence: 'good', reasonCode: null, reason: null };

export const signsOf = (readable: Span[]): Signs => ({ readable, fibrillation: [], spikes: [] });

function bySpectrum(evidence: WindowEvidence, belief: Belief): Reading {
  const peak = peakBelieved(evidence, belief);
  if (!peak || belief.probability < SHOWN_FROM) return { ...evidence.doubt, heartRate: null };
  const { bpm: heartRate, component, snr, beats } = peak;
  const isGood = belief.probability >= GOOD_FROM && peak.evidence >= GOOD_OWN_EVIDENCE;
  return { ...(isGood ? GOOD : WEAK), heartRate, component, snr, beats: isGood ? beats : [] };
}

/** So sharp a peak comes only from a steady pulse, so uneven beats at an unrelated rate were miscounted. */
function isOverruled({ bpm, isEven }: PulseReading, peak: Peak | undefined): boolean {
  if (!peak || peak.evidence < STEADY_EVIDENCE || bpm === null || isEven) return false;
  return ![0.5, 1, 1.5, 2, 3].some((ratio) => Math.abs(peak.bpm / bpm / ratio - 1) < (ratio === 1 ? 3 : 1) * BORNE_OUT);
}

/** The spectrum's rate and its even crests run on through a rest, so neither stands for a window that has one. */
function hasRest({ beats, readable }: PulseReading): boolean {
  return beats.some(
    (fromS, i) =>
      beats[i + 1] - fromS > LONGEST_BEAT_S &&
      readable.some(({ start, end }) => Math.min(end, beats[i + 1]) - Math.max(start, fromS) > LONGEST_BEAT_S),
  );
}

/** `isVouchedFor` says whether the window's pulses are believed even without a peak at their rate. */
export function judged(estimate: Estimate, evidence: WindowEvidence, belief: Belief, isVouchedFor: boolean): Estimate {
  const { pulses, pickedBpm = [], peaks } = evidence;
  const spectral = bySpectrum(evidence, belief);
  const agrees = (tolerance: number): boolean =>
    !!pulses &&
    spectral.heartRate !== null &&
    Math.abs(spectral.heartRate / (pulses.bpm ?? pulses.roughBpm) - 1) < tolerance;
  let reading = spectral;
  let readable = spectral.beats?.length ? [{ start: estimate.start, end: estimate.end }] : [];
  if (
    pulses &&
    !isOverruled(pulses, peakBelieved(evidence, belief)) &&
    (isVouchedFor || (isLikely(pulses) && agrees(2 * BORNE_OUT)))
  ) {
    const { bpm, component, snr, beats } = pulses;
    const rests = hasRest(pulses);
    if (bpm !== null) reading = { ...(isVouchedFor ? GOOD : spectral), heartRate: bpm, component, snr, beats };
    else if (rests) {
      const heartRate = pulses.sureShare < MOSTLY_SURE ? null : rateFromBeats(beatsWithin(beats, estimate));
      reading = { ...(heartRate === null ? UNCOUNTABLE : UNEVEN), heartRate, component, snr, beats };
    } else if (agrees(pulses.isEven ? 2 * BORNE_OUT : BORNE_OUT)) reading = { ...spectral, beats };
    else if (spectral.confidence === 'good' && agrees(2 * BORNE_OUT))
      reading = { ...UNEVEN, heartRate: pulses.roughBpm, component, snr, beats };
    // Noise alone makes a faint pulse look this uneven.
    else if (!isVouchedFor) reading = { ...spectral, ...WEAK, beats };
    else reading = { ...UNCOUNTABLE, heartRate: null, component, snr, beats };
    if (bpm === null && !rests && pulses.isEven && reading.heartRate !== null && readable.length > 0)
      reading = spectral;
    else ({ readable } = pulses);
  }
  const { heartRate } = reading;
  const rivals = [...(reading.beats === pulses?.beats ? [] : peaks.slice(0, 1).map(({ bpm }) => bpm)), ...pickedBpm];
  return {
    ...estimate,
    beats: [],
    ...reading,
    signs: signsOf(readable),
    selectorsDisagree:
      heartRate !== null && rivals.some((bpm) => ![1, 2, 3].some((harmonic) => withinIec(bpm / harmonic, heartRate))),
  };
}
