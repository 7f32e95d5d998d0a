import type { ChannelLevels } from '../../../shared/contract/signals.ts';
import { mean, median, quantile } from '../../../shared/dsp/statistics.ts';
import { calibrationOf, channelRange, levelsOf, mvPerUnit, roundBelow } from '../../../shared/signals/scale.ts';
import type { Strip, StripLead } from '../report-data.ts';
import { type Filtered, legible } from './filters.ts';

const STANDARD_GAIN = 10;
/** A lane grows by whole large squares before its gain is halved. The label takes the top of it. */
const LANE_MM = { least: 20, most: 45, mostOfMany: 30, step: 5, spare: 4 };
const PARTS = 4;
/** What an uncalibrated lead's usual swing may take. */
const USUAL_MM = 20;
/** Beats under this size would print as a flat line. */
const FAINT_MV = 0.2;
const MARK_MM = 10;
const NAME_CHARACTERS = 24;

/** How one channel is drawn, in all strips of one subject. */
export interface Lane {
  label: string;
  heightMm: number;
  /** Height of the calibration mark. */
  markMm: number | null;
  /** For each strip: millimetres over the lane's lower edge, NaN for an invalid sample. */
  rowsMm: Float64Array[];
}

interface Room {
  fs: number;
  mostMm: number;
}

/** A pacing spike may run off the lane: it must not shrink the beats. */
function extentOf(row: Float64Array): [low: number, high: number] {
  const valid = row.filter(Number.isFinite);
  return valid.length > 0 ? [quantile(valid, 0.002), quantile(valid, 0.998)] : [0, 0];
}

const swingOf = (rows: Float64Array[]): number => Math.max(...rows.map(extentOf).map(([low, high]) => high - low));
const fits = (swing: number, mmPerUnit: number, { mostMm }: Room): boolean =>
  swing * mmPerUnit <= mostMm - LANE_MM.spare;
const short = (value: number): number => Number(value.toPrecision(3));

/** Of most of its parts, so that a brief artefact does not count. */
function usualSwingOf(rows: Float64Array[]): number {
  const parts = rows.flatMap((row) => {
    const length = Math.ceil(row.length / PARTS);
    return Array.from({ length: PARTS }, (_, i) => row.subarray(i * length, (i + 1) * length));
  });
  return median(parts.map((part) => swingOf([part])));
}

/** What does not fit is cut off, and the label says so. */
function placed({ rows, filters }: Filtered, mmPerUnit: number, scale: string, room: Room): Omit<Lane, 'markMm'> {
  const swing = swingOf(rows);
  const isWhole = fits(swing, mmPerUnit, room);
  const neededMm = LANE_MM.step * Math.ceil((swing * mmPerUnit + LANE_MM.spare) / LANE_MM.step);
  const heightMm = Math.max(LANE_MM.least, Math.min(room.mostMm, neededMm));
  const rowsMm = rows.map((row) => {
    const middle = fits(swingOf([row]), mmPerUnit, room) ? mean(extentOf(row)) : median(row.filter(Number.isFinite));
    return row.map((value) => (value - middle) * mmPerUnit + (heightMm - LANE_MM.spare / 2) / 2);
  });
  const label = [
    scale,
    ...(filters.length > 0 ? filters : ['unfiltered']),
    ...(isWhole ? [] : ['cut off at the edges']),
  ];
  return { heightMm, rowsMm, label: label.join(', ') };
}

const legibleAt = (raw: Float64Array[], mmPerUnit: number, room: Room): Filtered =>
  legible(raw, room.fs, mmPerUnit, (rows) => fits(swingOf(rows), mmPerUnit, room));

function calibratedLane(raw: Float64Array[], mv: number, wantedGain: number, room: Room): Lane {
  const lead = legibleAt(raw, wantedGain * mv, room);
  // Half the gain is customary for tall complexes. What is taller still is an artefact, unless it is so throughout.
  const whole = swingOf(lead.rows);
  const swing = fits(whole, (wantedGain / 2) * mv, room) ? whole : usualSwingOf(lead.rows);
  let gain = wantedGain;
  while (!fits(swing, gain * mv, room)) gain = gain > 2.5 ? gain / 2 : roundBelow(0.99 * gain);
  const markMv = gain >= 2 && gain <= LANE_MM.least - 1 ? 1 : roundBelow(MARK_MM / gain);
  const scale = `${short(gain)} mm/mV${gain === STANDARD_GAIN ? '' : ' (not the standard gain)'}${markMv === 1 ? '' : `, mark ${markMv} mV`}`;
  return { ...placed(lead, gain * mv, scale, room), markMm: markMv * gain };
}

/** Its scale comes from the whole recording, so that a stretch without beats is flat. */
function uncalibratedLane(raw: Float64Array[], { unit, levels }: StripLead, usual: ChannelLevels, room: Room): Lane {
  const mmPerUnit = roundBelow(USUAL_MM / (usual.below + usual.above || swingOf(raw) || 1));
  const scale = `not calibrated, ${MARK_MM} mm = ${short(MARK_MM / mmPerUnit)} ${unit || 'a.u.'} ${levels ? 'in every strip' : 'in this strip only'}`;
  return { ...placed(legibleAt(raw, mmPerUnit, room), mmPerUnit, scale, room), markMm: MARK_MM };
}

/** A pressure or a saturation is read by its level, so the lane's edges have values. */
function otherLane(rows: Float64Array[], unit: string, usual: ChannelLevels): Lane {
  const extents = rows.filter((row) => row.some(Number.isFinite)).flatMap(extentOf);
  const seen = { ...usual, low: Math.min(usual.low, ...extents), high: Math.max(usual.high, ...extents) };
  const range = channelRange(unit, seen);
  const perSquare = 1 / roundBelow(LANE_MM.most / LANE_MM.step / 2 / (range.high - range.low));
  const [first, last] = [Math.floor(range.low / perSquare), Math.ceil(range.high / perSquare)];
  const squares = Math.max(LANE_MM.least / LANE_MM.step, last - first);
  const [low, high] = [first, first + squares].map((square) => Number((square * perSquare).toPrecision(8)));
  return {
    heightMm: squares * LANE_MM.step,
    markMm: null,
    rowsMm: rows.map((row) => row.map((value) => (LANE_MM.step * (value - low)) / perSquare)),
    label: `${low} to ${high}${unit && ` ${unit}`} from edge to edge, unfiltered`,
  };
}

/** The standard one, unless even the largest lead of a recording with beats would look flat at it. */
function usualGain(leads: StripLead[], hasBeats: boolean): number {
  const sizesMv = leads.map(({ unit, levels, isOther }) =>
    levels && !isOther ? (levels.below + levels.above) * (mvPerUnit(unit) ?? 0) : 0,
  );
  const largestMv = Math.max(...sizesMv);
  return hasBeats && largestMv > 0 && largestMv < FAINT_MV ? roundBelow(MARK_MM / largestMv) : STANDARD_GAIN;
}

/** The strips are those of one subject, and have the same channels. */
export function lanesOf(strips: Strip[], { gain, hasBeats }: { gain?: number; hasBeats: boolean }): Lane[] {
  const [{ leads, fs }] = strips;
  const room = { fs, mostMm: leads.length > 2 ? LANE_MM.mostOfMany : LANE_MM.most };
  return leads.map((lead, l) => {
    const rows = strips.map((strip) => Float64Array.from(strip.leads[l].samples, (value) => value ?? Number.NaN));
    const named = (lane: Lane): Lane => ({ ...lane, label: `${lead.name.slice(0, NAME_CHARACTERS)}: ${lane.label}` });
    const own = levelsOf(rows);
    if (!own) return named({ heightMm: LANE_MM.least, rowsMm: rows, markMm: null, label: 'no valid sample' });
    const usual = lead.levels ?? own;
    if (lead.isOther) return named(otherLane(rows, lead.unit, usual));
    const mv = calibrationOf(lead.unit, usual);
    return named(
      mv === null
        ? uncalibratedLane(rows, lead, usual, room)
        : calibratedLane(rows, mv, gain ?? usualGain(leads, hasBeats), room),
    );
  });
}
