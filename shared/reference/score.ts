import { beatsWithin } from '../beats/rate.ts';
import type { Estimate, Modality, ReferenceScore } from '../contract/analysis.ts';
import type { Span } from '../contract/time.ts';
import type { ReferenceReading } from './read.ts';

const MATCH_TOLERANCE_S = 0.15;
/** A beat this near a window's edge may be cut in two, so it does not count unless it is matched. */
const EDGE_S = 0.15;

/** ACC = TP / (TP + FP + FN), equation 78 of Wedekind's thesis. With no beat on either side it is 1. */
export function beatAccuracy(found: readonly number[], truth: readonly number[], span: Span): number {
  const counts = (timeS: number): boolean => timeS > span.start + EDGE_S && timeS < span.end - EDGE_S;
  const unmatched = beatsWithin(found, span);
  let hits = 0;
  let misses = 0;
  for (const timeS of beatsWithin(truth, span)) {
    const distances = unmatched.map((other) => Math.abs(other - timeS));
    const nearest = Math.min(...distances);
    if (nearest <= MATCH_TOLERANCE_S) {
      unmatched.splice(distances.indexOf(nearest), 1);
      hits++;
    } else if (counts(timeS)) misses++;
  }
  const total = hits + misses + unmatched.filter(counts).length;
  return total > 0 ? hits / total : 1;
}

/** A camera's pulse beats lag the QRS complex by the transit time, so only an ECG estimate has an ACC. */
export function scoreWindow(
  estimate: Pick<Estimate, 'start' | 'end' | 'heartRate' | 'beats'>,
  modality: Modality,
  { heartRate, beats }: ReferenceReading,
): ReferenceScore {
  return {
    referenceHeartRate: heartRate,
    error: heartRate === null || estimate.heartRate === null ? null : estimate.heartRate - heartRate,
    acc: modality === 'ecg' && beats ? beatAccuracy(estimate.beats, beats, estimate) : null,
  };
}
