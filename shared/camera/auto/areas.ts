import { allFinite, mean } from '../../dsp/statistics.ts';
import { relativeChanges } from '../../kernels/changes.ts';
import type { CameraWindow, Region } from '../../window.ts';
import { hasGrid } from '../grid.ts';
import { isFlat } from '../pulse-spectrum.ts';
import type { Block } from './blocks.ts';
import { averaged, difference, groupSize, removeSteps } from './changes.ts';
import { chromaOf, chromaProjections, type Projection } from './projections.ts';
import { isSkinColoured } from './skin.ts';

/** A part of the picture that may be skin, with the signals in which its pulse would show. */
export interface Area {
  name: string;
  /** None for the exact mean over a ROI. */
  blocks: Block[];
  cells(): number[];
  /** As shares of the frame; null where the user has said where to look. */
  centre: [number, number] | null;
  /** The mean level of each of the window's colours, frame by frame. */
  levels(): Float64Array[];
  projections: Projection[];
  /** How likely the pulse is to show here, against other areas, before any is looked at. */
  prior: number;
}

export const RGB = ['R', 'G', 'B'];
/** Above this share of full scale, so many pixels clip that the colour no longer follows the light. */
export const CLIPPED_LEVEL = 0.97;
/** Light that has passed through tissue, as from a finger on the lens, is at least this much redder than green. */
const CONTACT_REDNESS = 2.5;
/** Grey stored as RGB has the same changes in every colour. */
const LEAST_CHROMA_SHARE = 1e-3;

export function hasChroma([r, g]: Float64Array[]): boolean {
  let [chroma, green] = [0, 0];
  for (let t = 0; t < g.length; t++) {
    chroma += Math.abs(g[t] - r[t]);
    green += Math.abs(g[t]);
  }
  return chroma > LEAST_CHROMA_SHARE * green;
}

export function isContact(colours: string[], levels: Float64Array[]): boolean {
  const [red, green] = ['R', 'G'].map((name) => mean(levels[colours.indexOf(name)] ?? [1]));
  return !(green > 0 && red < CONTACT_REDNESS * green);
}

/** Undefined unless ROIs lie on colour video. Only skin-coloured blocks make an area with a centre. */
export function showsSkin(window: CameraWindow, areas: Area[]): boolean | undefined {
  if (!window.hasDrawnRoi || !hasGrid(window) || window.colours.join() !== RGB.join()) return undefined;
  return areas.some(({ centre, levels }) => centre !== null || isSkinColoured({ levels: levels().map(mean) }));
}

/** An area from the exact mean over a drawn ROI, or from an extracted trace. Dead and clipped colours are left out. */
export function regionArea(
  { colours, fs, fullScale, regions }: CameraWindow,
  region: Region,
  clean: (changes: Float64Array) => Float64Array,
): Area {
  const group = groupSize(fs);
  const live = colours
    .map((name, c) => ({ name, levels: region.colours[c], level: mean(region.colours[c]) }))
    .filter(
      ({ levels, level }) =>
        allFinite(levels) && !isFlat(levels) && level < CLIPPED_LEVEL * (fullScale ?? Number.POSITIVE_INFINITY),
    )
    .map(({ name, levels, level }) => ({ name, level, changes: relativeChanges(averaged(levels, group)) }));
  const rgb = RGB.flatMap((wanted) => live.find(({ name }) => name === wanted) ?? []);
  const changes = rgb.map((colour) => colour.changes);
  // Small ROIs beside a large one mostly add noise, but any of them may be the only one on bare skin.
  const prior = Math.max(region.pixels / Math.max(1, ...regions.map(({ pixels }) => pixels)), 1 / regions.length);
  const area = { prior, name: region.name, blocks: [], cells: () => [], centre: null, levels: () => region.colours };
  const isRemote = !isContact(colours, region.colours);
  if (isRemote && rgb.length === 3 && hasChroma(changes))
    return { ...area, projections: chromaProjections(chromaOf(changes), fs / group) };

  const [first, second] = rgb[0]?.name === 'G' ? rgb : [...rgb].reverse();
  if (isRemote && fullScale !== null && rgb.length === 2 && hasChroma(changes)) {
    const weights = [
      { name: first.name, weight: 0.5 },
      { name: second.name, weight: -0.5 },
    ];
    return {
      ...area,
      projections: [
        {
          name: `${first.name} − ${second.name}`,
          changes: removeSteps([difference(first.changes, second.changes)])[0],
          weights,
        },
      ],
    };
  }
  return {
    ...area,
    projections: live.map(({ name, changes }) => ({
      name,
      changes: removeSteps([clean(changes)])[0],
      weights: [{ name, weight: 1 }],
    })),
  };
}
