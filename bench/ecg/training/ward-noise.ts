import { overlaps } from '../../../shared/beats/spans.ts';
import { butterworthHighPass } from '../../../shared/dsp/butterworth.ts';
import { filterZeroPhase } from '../../../shared/dsp/filter.ts';
import { median, standardDeviation } from '../../../shared/dsp/statistics.ts';
import { LEAD_HZ } from '../../../shared/ecg/network/lead-frames.ts';
import type { Labelled } from './labelled.ts';

const BEAT = { before: 25, length: 120 };
const PIECE = 4 * LEAD_HZ;
const FEWEST_BEATS = 20;
/** The noise's deviation over the QRS complex's height, where the beats were taken out and where they are unknown. */
const LEAST_NOISE = { known: 0.5, unknown: 2 };
/** About that of the Noise Stress Test Database's electrode motion. */
const SIZE = 0.5;
const DRIFT = butterworthHighPass(2, 1, LEAD_HZ);

/** Pieces of a record in which artefacts dwarf whatever is left of the heart once its usual beat is subtracted. */
export function noisePieces({ leads, beats, spikes, runs, unknown }: Labelled): Float64Array[] {
  const starts = beats
    .filter(({ kind }) => kind === 'usual')
    .map(({ timeS }) => Math.round(timeS * LEAD_HZ) - BEAT.before)
    .filter((from) => from >= 0 && from + BEAT.length <= leads[0].length);
  if (starts.length < FEWEST_BEATS || spikes.length + runs.length + unknown.pauses.length > 0) return [];
  return leads.flatMap((lead) => {
    const rest = filterZeroPhase(DRIFT, lead);
    const usual = Array.from({ length: BEAT.length }, (_, k) => median(starts.map((from) => rest[from + k])));
    const height = Math.max(...usual.map(Math.abs));
    for (const from of starts) for (const [k, value] of usual.entries()) rest[from + k] -= value;
    const pieces: Float64Array[] = [];
    for (let from = 0; from + PIECE <= rest.length; from += PIECE) {
      const span = { start: from / LEAD_HZ, end: (from + PIECE) / LEAD_HZ };
      const piece = rest.subarray(from, from + PIECE);
      const size = standardDeviation(piece);
      const isKnown = !unknown.beats.some((other) => overlaps(span, other));
      const hasOthers = beats.some(
        ({ timeS, kind }) => kind !== 'usual' && timeS > span.start - 0.5 && timeS < span.end,
      );
      if (!hasOthers && height > 0 && size > LEAST_NOISE[isKnown ? 'known' : 'unknown'] * height) {
        pieces.push(piece.map((value) => (SIZE * value) / size));
      }
    }
    return pieces;
  });
}
