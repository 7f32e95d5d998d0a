// A long asystole leaves a window with no beat to compare with. Its leads are then held against the beats' height in
// the windows before: where every lead stays far below that, a beat would have shown.
import * as z from 'zod';
import { rateFromBeats } from '../../beats/rate.ts';
import { lengthOf, merged, without } from '../../beats/spans.ts';
import type { Estimate } from '../../contract/analysis.ts';
import { type Span, spanSchema } from '../../contract/time.ts';
import { type NamedLead, onClock } from '../outcome.ts';
import type { Detection } from './find-beats.ts';
import { beatHeights, SURE_BEAT, strokeOf } from './sizes.ts';

const byLead = z.record(z.string(), z.number());
const sizesSchema = z.object({
  /** The height of the beats here, and the least that the lead's unit lets one expect. */
  heights: byLead,
  expected: byLead,
  /** Each second or so of a long stretch with no sure beat: the strokes of the leads in view, and whether it may hold one. */
  blanks: z.array(spanSchema.extend({ strokes: byLead, isSuspect: z.boolean() })),
});
type Sizes = z.infer<typeof sizesSchema>;

/** A small QRS complex, for a lead that has shown none yet. */
const EXPECTED_MV = 0.3;
const PER_MV: Record<string, number> = { v: 1e-3, mv: 1, uv: 1e3, µv: 1e3, μv: 1e3 };
/** Of the beats' height. A living body is never quieter than `least`; an open input is. */
const STILL_SHARE = { least: 0.002, most: 0.3 };
const SUSPECT_CHANCE = 0.4;
const BEAT_REACH_S = 0.15;
const LONG_S = 2.5;
const SEAM_S = 1e-3;

const holds = ({ start, end }: Span, timeS: number): boolean => timeS >= start && timeS < end;

/** `span` counts from the first sample, which lies at `originS` on the recording's clock. */
export function sizesOf(detection: Detection, leads: NamedLead[], span: Span, originS: number): Sizes {
  const named = (values: (number | null)[]): Sizes['heights'] =>
    Object.fromEntries(
      values.flatMap((value, l) => (value === null ? [] : [[leads[l].name, Number(value.toPrecision(3))]])),
    );
  const sure = detection.beats
    .filter(({ chance }) => chance > SURE_BEAT)
    .map(({ timeS }) => ({ start: timeS - BEAT_REACH_S, end: timeS + BEAT_REACH_S }));
  const blanks = without([span], merged(sure))
    .filter((blank) => lengthOf(blank) > LONG_S)
    .flatMap((blank) => {
      const count = Math.ceil(lengthOf(blank));
      return Array.from({ length: count }, (_, k) => {
        const [from, to] = [k, k + 1].map((edge) => blank.start + (edge * lengthOf(blank)) / count);
        const [part, [start, end]] = [{ start: from, end: to }, onClock([from, to], originS)];
        const isSuspect = detection.candidates.some(
          ({ timeS, chance }) => chance > SUSPECT_CHANCE && holds(part, timeS),
        );
        return { start, end, isSuspect, strokes: named(detection.clean.map((lead) => strokeOf(lead, part))) };
      });
    });
  const expected = leads.map(({ unit }) => PER_MV[unit.toLowerCase()] * EXPECTED_MV || null);
  return { heights: named(beatHeights(detection)), expected: named(expected), blanks };
}

/** Whether the window is in a pause where the next one starts, or else at its end. */
function pausesAt({ beats, signs, end }: Estimate, nextStartS: number): boolean {
  const last = { start: Math.min(end, nextStartS) - LONG_S, end: Math.min(end, nextStartS) - SEAM_S };
  return without([last], signs?.readable ?? []).length === 0 && !beats.some((timeS) => holds(last, timeS));
}

function withStill(estimate: Estimate, still: Span[]): Estimate {
  const { signs, heartRate, beatKinds } = estimate;
  if (!signs || still.length === 0) return estimate;
  const stays = estimate.beats.map((timeS) => !still.some((span) => holds(span, timeS)));
  const beats = estimate.beats.filter((_, b) => stays[b]);
  const kept = {
    beats,
    beatKinds: beatKinds?.filter((_, b) => stays[b]),
    heartRate: heartRate && rateFromBeats(beats),
  };
  return { ...estimate, ...kept, signs: { ...signs, readable: merged([...signs.readable, ...still], SEAM_S) } };
}

/**
 * Makes the still stretches readable. A small event that may be a beat keeps one from starting a pause, but does not
 * end a pause: P waves go on while the ventricles stand still. The windows are in time order.
 */
export function withStillness(windows: { estimate: Estimate; evidence: unknown }[]): Estimate[] {
  const heights: Sizes['heights'] = {};
  let before: Estimate | undefined;
  return windows.map(({ estimate, evidence }) => {
    const sizes = sizesSchema.safeParse(evidence).data;
    Object.assign(heights, sizes?.heights);
    let pausedToS = before && pausesAt(before, estimate.start) ? estimate.start : Number.NaN;
    const still = (sizes?.blanks ?? []).filter(({ start, end, strokes, isSuspect }) => {
      const shares = Object.entries(strokes).map(([name, stroke]) => stroke / (heights[name] ?? sizes?.expected[name]));
      const largest = Math.max(...shares);
      if (!(largest > STILL_SHARE.least && largest < STILL_SHARE.most)) return false;
      if (!(Math.abs(start - pausedToS) < SEAM_S)) return !isSuspect;
      pausedToS = end;
      return true;
    });
    before = withStill(estimate, still);
    return before;
  });
}
