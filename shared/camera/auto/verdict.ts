import { withinIec } from '../../beats/rate.ts';
import type { Estimate } from '../../contract/analysis.ts';
import type { Verdict } from '../outcome.ts';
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
  return curve.map(
    (evidence, rate) =>
      evidence + (gains[peaks.findIndex(({ bpm }) => Math.abs(bpm - RATES[rate]) <= PEAK_REACH_BPM)] ?? 0),
  );
}

function peakBelieved({ peaks }: WindowEvidence, { rate }: Belief): Peak | undefined {
  const distance = ({ bpm }: Peak): number => Math.abs(bpm - RATES[rate]);
  return peaks
    .filter((peak) => distance(peak) <= Math.max(PEAK_REACH_BPM, 0.04 * peak.bpm))
    .sort((a, b) => b.evidence - a.evidence)[0];
}

export function judged(estimate: Estimate, evidence: WindowEvidence, belief: Belief): Estimate {
  const peak = peakBelieved(evidence, belief);
  if (!peak || belief.probability < SHOWN_FROM)
    return { ...estimate, ...evidence.doubt, heartRate: null, beats: [], selectorsDisagree: false };
  const { bpm: heartRate, component, snr, beats } = peak;
  const isGood = belief.probability >= GOOD_FROM && peak.evidence >= GOOD_OWN_EVIDENCE;
  const verdict: Verdict = isGood ? { confidence: 'good', reasonCode: null, reason: null } : WEAK;
  return {
    ...estimate,
    ...verdict,
    heartRate,
    component,
    snr,
    beats: isGood ? beats : [],
    selectorsDisagree: !withinIec(evidence.peaks[0].bpm, heartRate),
  };
}
