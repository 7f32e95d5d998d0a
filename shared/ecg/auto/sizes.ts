// What the leads' sizes say, in their own units. The network sees none of this, since it ignores their gain.
import type { Span } from '../../contract/time.ts';
import { mean, median } from '../../dsp/statistics.ts';
import type { MendedLead } from '../leads.ts';
import { type CleanLead, LEAD_HZ } from '../network/lead-frames.ts';
import type { Detection } from './find-beats.ts';

export const SURE_BEAT = 0.9;
const FEWEST_BEATS = 3;
/** A QRS complex rises or falls within this many samples, and lies this near its time. */
const STROKE = Math.round(0.04 * LEAD_HZ);
const QRS_REACH_S = 0.08;
const CLEAR_OF_BEAT_S = 0.22;
const BEAT_SIZED = { ofBeats: 0.7, ofIntervals: 2.5 };
/** The baseline is the mean over this long, which holds whole waves of even a slow ventricular rhythm. */
const BASELINE_S = 0.8;
const UNSURE_BEAT = { least: 0.15, most: 0.85 };
/** A baseline that moves by this many QRS heights from one such mean to the next was moved by an electrode. */
const SWING_HEIGHTS = 1.5;

/** The largest quick rise or fall in the span; null where the lead is not in view throughout. */
export function strokeOf({ wave, blind }: CleanLead, { start, end }: Span): number | null {
  const [from, to] = [Math.max(0, Math.round(start * LEAD_HZ)), Math.min(wave.length, Math.round(end * LEAD_HZ))];
  if (blind.subarray(from, to).includes(1)) return null;
  let stroke = 0;
  for (let t = from + STROKE; t < to; t++) stroke = Math.max(stroke, Math.abs(wave[t] - wave[t - STROKE]));
  return stroke;
}

/** The usual stroke of the beats in each lead; null where there are too few to tell. */
export function beatHeights({ clean, beats }: Detection): (number | null)[] {
  const spans = beats
    .filter(({ chance }) => chance > SURE_BEAT)
    .map(({ timeS }) => ({ start: timeS - QRS_REACH_S, end: timeS + QRS_REACH_S }));
  return clean.map((lead) => {
    const strokes = spans.flatMap((span) => strokeOf(lead, span) ?? []);
    return strokes.length < FEWEST_BEATS ? null : median(strokes);
  });
}

/** How many of the intervals between these beats hold a wave as tall as a beat in every lead, unlike the others. */
export function uncountedWaves(detection: Detection, beatsS: number[]): number {
  const heights = beatHeights(detection);
  const shares = beatsS.slice(1).map((nextS, i) => {
    const between = { start: beatsS[i] + CLEAR_OF_BEAT_S, end: nextS - CLEAR_OF_BEAT_S };
    const ofLeads = detection.clean.map(
      (lead, l) => (strokeOf(lead, between) ?? Number.NaN) / (heights[l] ?? Number.NaN),
    );
    const seen = ofLeads.filter(Number.isFinite);
    return seen.length > 0 ? Math.min(...seen) : 0;
  });
  const least = Math.max(BEAT_SIZED.ofBeats, BEAT_SIZED.ofIntervals * median(shares));
  return shares.filter((share) => share > least).length;
}

/** Whether the baseline swings, in half the leads or more, wherever most of the span's doubt lies. */
export function electrodesMove(
  detection: Detection,
  leads: MendedLead[],
  fs: number,
  { start, end }: Span,
  unread: Span[],
): boolean {
  const heights = beatHeights(detection);
  const swingsAt = (timeS: number): boolean => {
    const swinging = leads.filter(({ samples }, l) => {
      const indexAt = (blocks: number): number => Math.max(0, Math.round((timeS + blocks * BASELINE_S) * fs));
      const levels = [-1.5, -0.5, 0.5].map((k) => mean(samples.subarray(indexAt(k), indexAt(k + 1))));
      return Math.max(...levels) - Math.min(...levels) > SWING_HEIGHTS * (heights[l] ?? Number.NaN);
    });
    return 2 * swinging.length >= leads.length;
  };
  const doubtsS = [
    ...detection.candidates
      .filter(({ chance }) => chance > UNSURE_BEAT.least && chance < UNSURE_BEAT.most)
      .flatMap(({ timeS }) => (timeS >= start && timeS < end ? timeS : [])),
    ...unread.flatMap((span) =>
      Array.from({ length: Math.floor(span.end - span.start) }, (_, k) => span.start + k + 0.5),
    ),
  ];
  return 2 * doubtsS.filter(swingsAt).length > doubtsS.length;
}
