import { rateFromBeats } from '../beats/rate.ts';
import type { Analysis, Component, Estimate } from '../contract/analysis.ts';
import type { Decision } from '../contract/review.ts';
import { ownBeatsOf } from './beats.ts';

export type Stamp = Pick<Decision, 'reviewer' | 'at'>;

/** Two marks closer than this are one beat. */
const SAME_BEAT_S = 0.02;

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
  return { ...base, verdict: 'overruled', beats, heartRate: rateFromBeats(beats), beatsEdited: true };
}
