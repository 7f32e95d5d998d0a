import type { PulseReading } from './reading.ts';
import { isSilent, type Look, looksAlike, type Strength } from './view.ts';

/** How the main area looks, and how much goes on in each of its sources. */
export interface Calm {
  look: Look;
  /** It looks the same throughout, and is never frozen. */
  isSteady: boolean;
  strengths: Strength[];
}

/** Noise reaches neither the evidence nor the clean share. A clean wave's evidence is low, because noise predicts it well too. */
const PROVEN = { evidence: 38, explained: 0.5, cleanExplained: 0.9, sureShare: 0.6 };
const BEYOND_DOUBT = { ...PROVEN, evidence: 60 };
const LIKELY = { evidence: 15, explained: 0.45, cleanExplained: 0.75, sureShare: 0.4 };
/** Pulses in neighbouring windows differ in height by less than this factor. */
const SAME_HEIGHT = 1.6;

function reaches({ evidence, explained, sureShare, isPulseShaped }: PulseReading, least: typeof PROVEN): boolean {
  const fits = (evidence >= least.evidence && explained >= least.explained) || explained >= least.cleanExplained;
  return fits && isPulseShaped && sureShare >= least.sureShare;
}

/** The beats alone show that this is a pulse. */
export const isProven = (reading: PulseReading): boolean => reaches(reading, PROVEN);

export const isLikely = (reading: PulseReading): boolean => reaches(reading, LIKELY);

/**
 * Chewing or panting can mimic a pulse for a while, so a reading needs a neighbour of its own height, and one of the two
 * has to be proven. `neighbours` has null for a window with no reading.
 */
export function isVouchedFor(reading: PulseReading, neighbours: (PulseReading | null | undefined)[]): boolean {
  if (reaches(reading, neighbours.length > 0 ? BEYOND_DOUBT : PROVEN)) return true;
  const isAlike = ({ height }: PulseReading): boolean =>
    Math.abs(Math.log(height / reading.height)) < Math.log(SAME_HEIGHT);
  const supports = isProven(reading) ? isLikely : isProven;
  return isLikely(reading) && neighbours.some((other) => !!other && supports(other) && isAlike(other));
}

/**
 * Which windows are silent throughout, where a pulse would have shown: an earlier or later one had a clear pulse, and
 * the same skin has been in view ever since.
 */
export function silentWindows(windows: { calm?: Calm; hasClearPulse: boolean }[]): boolean[] {
  const silent = windows.map(() => false);
  for (const order of [[...windows.keys()], [...windows.keys()].reverse()]) {
    let pulsing: Calm | undefined;
    for (const i of order) {
      const { calm, hasClearPulse } = windows[i];
      const before = pulsing;
      if (!calm?.isSteady || hasClearPulse) pulsing = calm?.isSteady ? calm : undefined;
      else if (!before || !looksAlike(calm.look, before.look) || calm.strengths.length !== before.strengths.length)
        pulsing = undefined;
      else {
        const clarities = before.strengths.map(({ whole, white }) => whole / white);
        const clearest = clarities.indexOf(Math.max(...clarities));
        silent[i] ||= isSilent(calm.strengths[clearest], before.strengths[clearest].whole);
      }
    }
  }
  return silent;
}
