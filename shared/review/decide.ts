import { rateFromBeats } from '../beats/rate.ts';
import type { Analysis, Component, Estimate } from '../contract/analysis.ts';
import type { Decision } from '../contract/review.ts';
import { ownBeatsOf } from './beats.ts';

export type Stamp = Pick<Decision, 'reviewer' | 'at'>;

/** In place of a reviewer's name, while none is declared. */
export const UNNAMED = 'unnamed';

/** Two marks closer than this are one beat. */
const SAME_BEAT_S = 0.02;
/** A single interval may be a missed beat, an early one or a slip of the mouse. */
const FEWEST_BEATS = 3;
/** Marks that span less of their window do not describe it. */
const LEAST_SPANNED_SHARE = 0.5;

export function accepted(
  analysis: Analysis,
  { start, end, component, heartRate, beats }: Estimate,
  stamp: Stamp,
): Decision {
  const { id: analysisId, parameters } = analysis;
  return {
    analysisId,
    modality: parameters.modality,
    start,
    end,
    verdict: 'accepted',
    component,
    heartRate,
    beats,
    beatsEdited: false,
    ...stamp,
  };
}

/** `before` is the decision that the rejection replaces. */
export function rejected(base: Decision, before: Decision | null): Decision {
  const formerBeats = before && ownBeatsOf(before);
  return {
    ...base,
    verdict: 'rejected',
    component: null,
    heartRate: null,
    beats: [],
    ...(formerBeats && { formerBeats }),
  };
}

/** Choosing the automatic component is an overrule only where its rate had been withheld. */
export function withComponent(base: Decision, { id, heartRate, beats }: Component): Decision {
  if (id === base.component && base.heartRate !== null) return base;
  return { ...base, verdict: 'overruled', component: id, heartRate, beats };
}

export function withBeats(base: Decision, marks: number[]): Decision {
  const beats = marks
    .filter((timeS) => timeS >= base.start && timeS < base.end)
    .sort((a, b) => a - b)
    .filter((timeS, i, sorted) => i === 0 || timeS - sorted[i - 1] > SAME_BEAT_S);
  const heartRate = beats.length < FEWEST_BEATS ? null : rateFromBeats(beats);
  return { ...base, verdict: 'overruled', beats, heartRate, beatsEdited: true, together: undefined };
}

export function cautionOn({ beatsEdited, beats, heartRate, start, end }: Decision): string | null {
  if (!beatsEdited) return null;
  if (heartRate === null) return `A rate needs at least ${FEWEST_BEATS} beats, and this window has ${beats.length}.`;
  const spannedS = beats[beats.length - 1] - beats[0];
  if (beats.length >= FEWEST_BEATS && spannedS >= LEAST_SPANNED_SHARE * (end - start)) return null;
  return `This rate rests on ${beats.length} beats in ${spannedS.toFixed(1)} s of the window, and is left out of mean and range.`;
}
