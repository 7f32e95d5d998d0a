import { type PulseGrade, QUALITY_CONTEXT_S, type RoiQuality } from '../contract/roi.ts';
import { allFinite, argMax, mean, median } from '../dsp/statistics.ts';
import { hann } from '../dsp/taper.ts';
import { relativeChanges } from '../kernels/changes.ts';
import type { CameraNeeds, CameraWindow, Region } from '../window.ts';
import { type Area, hasChroma, RGB, regionArea } from './auto/areas.ts';
import { readBlocks } from './auto/blocks.ts';
import { difference, removeSteps } from './auto/changes.ts';
import { framesOf, ownFrames } from './auto/context.ts';
import { cappedByHalves, pooledEvidence, RATES } from './auto/evidence.ts';
import { frameRhythms } from './auto/frame-rhythm.ts';
import { doubtOf } from './auto/reasons.ts';
import { readScene } from './auto/scene.ts';
import { isSkinColoured } from './auto/skin.ts';
import { type Weighed, weighSources } from './auto/sources.ts';
import { hasGrid } from './grid.ts';
import { riddenOut } from './ride-out.ts';

// How well each ROI shows a steady pulse. It guides the drawing, and no result depends on it.

export const QUALITY_NEEDS: CameraNeeds = {
  contextS: QUALITY_CONTEXT_S,
  sequential: false,
  grid: true,
  pixelChannel: null,
};

/** In the automatic method's evidence. Noise reaches 6 at some rate, and seldom `faint` at one that is given. */
const LEAST = { strong: 20, usable: 8, faint: 1.3, elsewhere: 6 };
const FULL_SCALE_EVIDENCE = 100;
/** A level that differs from the window's by this share is of something else than the ROI shows in it. */
const OTHER_VIEW = 0.25;
/** Blood moves G − B with G − R, by about half as much. Light and motion move green far more than either. */
const BLOOD = { blueOverRed: [0.1, 0.95], redOverGreen: 0.15, mostRed: 0.015 };

interface Reading extends Weighed {
  /** For each of RATES. */
  curve: number[];
}

const without = (grade: PulseGrade, text: string): RoiQuality => ({ grade, strength: 0, text });

const NO_DATA = without('no-data', 'It has no pixels or no frames here.');
const TRACK_LOST = without('no-data', 'Its track is lost here.');
const NOT_SKIN = without('not-skin', 'It does not have the colour of skin, and shows no pulse.');
const NO_PULSE = without('none', 'No steady pulse stands out here. Try a larger stretch of bare skin.');
const OTHER_COLOUR = without(
  'unproven',
  'It has a rhythm, but not the colours of blood in skin: it may be light or motion.',
);
const ONE_COLOUR = without('unproven', 'It has a rhythm. Without colour, a pulse cannot be told from light or motion.');

function curveOf({ sources }: Weighed): number[] {
  return sources.length > 0 ? cappedByHalves(pooledEvidence(sources)) : Array.from(RATES, () => 0);
}

/** The sine and cosine parts of the signal that has these changes. */
function phasorOf(changes: Float64Array, bpm: number, fs: number): [number, number] {
  const [taper, stepRad] = [hann(changes.length), (2 * Math.PI * bpm) / 60 / fs];
  const part = (wave: (rad: number) => number): number =>
    (2 * mean(changes.map((change, t) => change * taper[t] * wave(stepRad * t)))) / Math.sin(stepRad / 2);
  return [part(Math.sin), part(Math.cos)];
}

/** Null where there is no colour to tell by. */
function isLikeBlood({ colours, fs }: CameraWindow, region: Region, bpm: number): boolean | null {
  if (colours.join() !== RGB.join()) return null;
  const [r, g, b] = removeSteps(region.colours.map(relativeChanges));
  if (!hasChroma([r, g])) return null;
  const [red, blue, green] = [difference(g, r), difference(g, b), g].map((changes) => phasorOf(changes, bpm, fs));
  const size = Math.hypot(...red);
  const blueOverRed = (blue[0] * red[0] + blue[1] * red[1]) / size ** 2;
  return (
    blueOverRed > BLOOD.blueOverRed[0] &&
    blueOverRed < BLOOD.blueOverRed[1] &&
    size > BLOOD.redOverGreen * Math.hypot(...green) &&
    size < BLOOD.mostRed
  );
}

function pulseAt(grade: PulseGrade, evidence: number, text: string): RoiQuality {
  return { grade, strength: Math.min(1, Math.log1p(evidence) / Math.log1p(FULL_SCALE_EVIDENCE)), text };
}

/** `skinRate` is the index of the rate at which all the skin in the picture pulses, if it does. */
function qualityOf(window: CameraWindow, region: Region, reading: Reading, skinRate: number | null): RoiQuality {
  const { curve, sources } = reading;
  const levels = region.colours.map((own) => median(own));
  const isGrey = levels.length < RGB.length || levels.every((level) => Math.abs(level / levels[0] - 1) < 1e-3);
  const isSkin = isSkinColoured({ levels });
  const top = argMax(curve);
  if (curve[top] >= LEAST.usable) {
    const isBlood = isLikeBlood(window, region, sources[0].refine(RATES[top]));
    if (isBlood === null) return ONE_COLOUR;
    if (!isBlood || !isSkin) return OTHER_COLOUR;
    return curve[top] >= LEAST.strong
      ? pulseAt('strong', curve[top], 'A steady pulse stands well above the noise.')
      : pulseAt('usable', curve[top], 'A steady pulse stands above the noise, but not by much.');
  }
  if (!isSkin && !isGrey) return NOT_SKIN;
  if (isSkin && skinRate !== null && curve[skinRate] >= LEAST.faint && isLikeBlood(window, region, RATES[skinRate]))
    return pulseAt('faint', curve[skinRate], 'A trace of the pulse on other skin. Alone, it needs to be larger.');
  const { reasonCode, reason } = sources.length > 0 ? doubtOf({ ...window, regions: [region] }, sources, reading) : {};
  return reason && reasonCode !== 'no-pulse' ? without('disturbed', reason) : NO_PULSE;
}

/** The frames to grade it on. A side on which it is covered or lost says nothing of the window itself. Null without data. */
function framesFor(window: CameraWindow, { colours }: Region): [number, number] | null {
  const [from, to] = ownFrames(window);
  if (to <= from || !colours.every((levels) => allFinite(levels.subarray(from, to)))) return null;
  const usual = colours.map((levels) => median(levels.subarray(from, to)));
  const isAlike = (first: number, last: number): boolean =>
    colours.every((levels, c) =>
      levels.subarray(first, last).every((level) => Math.abs(level / usual[c] - 1) < OTHER_VIEW),
    );
  return [isAlike(0, from) ? 0 : from, isAlike(to, window.sampleCount) ? window.sampleCount : to];
}

/** Reads the picture in these frames, and returns what grades a region by its index. */
function graderOver(input: CameraWindow, [from, to]: [number, number]): (index: number) => RoiQuality {
  const frames = framesOf(input, from, to);
  const window = { ...frames, start: frames.firstSampleS, end: frames.firstSampleS + frames.sampleCount / frames.fs };
  if (!hasGrid(window)) return () => NO_DATA;
  const blocks = readBlocks(window);
  const { clean, surroundings, lamps } = readScene(window, blocks);
  const whole = window.regions.filter(({ colours }) => colours.every(allFinite));
  const rhythms = frameRhythms({ ...window, regions: whole }, blocks);
  const read = (areas: Area[]): Reading => {
    const offers = areas.flatMap((area) => area.projections.map((projection) => ({ ...projection, area, id: '' })));
    const weighed = weighSources(window, offers, surroundings, rhythms, lamps);
    return { ...weighed, curve: curveOf(weighed) };
  };
  const { curve } = read(readScene({ ...window, hasDrawnRoi: false }, blocks).areas);
  const skinRate = Math.max(...curve) >= LEAST.elsewhere ? argMax(curve) : null;
  return (index) => {
    const region = window.regions[index];
    return qualityOf(window, region, read([regionArea(window, region, clean)]), skinRate);
  };
}

/** One for each of the window's regions, over the window and its context. */
export function roiQualities(input: CameraWindow): RoiQuality[] {
  const window = riddenOut(input);
  const graders = new Map<string, (index: number) => RoiQuality>();
  return window.regions.map((region, index) => {
    const frames = framesFor(window, region);
    if (!frames) return region.lost?.length ? TRACK_LOST : NO_DATA;
    const grader = graders.get(frames.join()) ?? graderOver(window, frames);
    graders.set(frames.join(), grader);
    return grader(index);
  });
}
