import { covariance, multiply, symmetricEigen } from '../../dsp/matrix.ts';
import { median } from '../../dsp/statistics.ts';
import { relativeChanges } from '../../kernels/changes.ts';
import type { Rows } from '../../kernels/kernels.ts';
import { type GridWindow, greenIndex } from '../grid.ts';
import { weighted } from '../published/colour-projections.ts';
import { type Area, CLIPPED_LEVEL, hasChroma, RGB } from './areas.ts';
import {
  type Block,
  cellsOf,
  centreOf,
  changesOf,
  connected,
  levelsOf,
  placeName,
  sampleOf,
  squares,
  tiles,
} from './blocks.ts';
import { averaged, bandPowers, difference, groupSize, removeSteps } from './changes.ts';
import { leastSquares } from './least-squares.ts';
import { type Pooled, pool } from './pooling.ts';
import { chromaProjections, type Projection, posProjections } from './projections.ts';
import { blocksOnHead, HEAD_RADIUS, isSkinColoured, skinTest } from './skin.ts';

/** What the grid shows: where a pulse may be, and what goes on where there is none. */
export interface Scene {
  areas: Area[];
  /** Signals of the surroundings. A rhythm that is as strong in them is light, not pulse. */
  surroundings: Float64Array[];
  /**
   * How unevenly the brightness of what is not skin changes, where a ROI takes some of that in.
   * White light that falls unevenly on things of different colours changes the colour of their mean, but of no block.
   */
  lamps?: Float64Array[];
  /** Takes the scene's light and motion out of a single colour's changes. */
  clean(changes: Float64Array): Float64Array;
}

/** Neighbouring blocks of one surface differ by less than this in log colour ratio, or in log brightness. */
const SAME_COLOUR = 0.05;
const SAME_BRIGHTNESS = 0.12;
const LEAST_BLOCKS = 4;
const MOST_PATCHES = 4;
/** No pulse changes the brightness of skin by this share, in root mean square. */
const DISTURBED = 0.004;
/** The pulse itself reaches the surroundings more faintly than this, at the skin's rim and by nodding the head. */
const FAINTEST_LAMP = 0.0003;
const MOST_DISTURBED_BLOCKS = 60;
const MOST_SURROUNDING_BLOCKS = 150;
const COLOUR_PROBES = 40;
const DISTURBANCES = 5;

const WITHOUT_RED = {
  name: 'G − B',
  weights: [
    { name: 'G', weight: 0.5 },
    { name: 'B', weight: -0.5 },
  ],
};

const isLargeEnough = (group: Block[]): boolean => group.length >= LEAST_BLOCKS;
function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

const unchanged = (changes: Float64Array): Float64Array => changes;

function haveOneColour({ levels: a }: Block, { levels: b }: Block): boolean {
  return [0, 2].every((c) => Math.abs(Math.log((a[c] * b[1]) / (a[1] * b[c]))) < SAME_COLOUR);
}

/** The largest patches, and all of them together if none dominates. */
function patchesOf(window: GridWindow, candidates: Block[], areAlike: (a: Block, b: Block) => boolean): Block[][] {
  const patches = connected(window, candidates, areAlike).slice(0, MOST_PATCHES);
  return [...patches, ...(patches[0]?.length < 0.5 * candidates.length ? [candidates] : [])].filter(isLargeEnough);
}

/** Many areas overlap at one place, so each carries a number. With a ROI, the first is all its blocks. */
function areaOf(window: GridWindow, index: number, calm: Block[], projections: Projection[], searched: number): Area {
  const isWholeRoi = window.hasDrawnRoi && index === 0;
  const centre = isWholeRoi || calm.length === 0 ? null : centreOf(window, calm);
  const label = window.hasDrawnRoi ? `Part ${index} of the ROI` : `Area ${index + 1}`;
  return {
    // Inside a ROI, all the searched areas together count as much as the whole of it.
    prior: window.hasDrawnRoi && !isWholeRoi ? 1 / searched : 1,
    name: centre ? `${label} at the ${placeName(centre)}` : 'Calm part of the ROI',
    blocks: calm,
    cells: () => cellsOf(window, calm),
    centre,
    levels: once(() => levelsOf(window, calm)),
    projections,
  };
}

/** A block on the rim would let in the pulse of whatever lies beside the ROI. */
const isDrawn = ({ grid }: GridWindow, { index }: Block): boolean => grid.roiShare[index] > 0.99;

/** Each block's G − R and G − B, or only the latter, without their steps. */
function chromaOfBlocks(window: GridWindow, blocks: Block[], isRedClipped: boolean): Rows[] {
  const [green, ...others] = changesOf(window, blocks, isRedClipped ? [1, 2] : [1, 0, 2]);
  const sets = green.flatMap((own, i) => others.map((other) => difference(own, other[i], other[i])));
  removeSteps(sets, others.length);
  return others;
}

/** A ROI with no skin-coloured block may be on skin under coloured light, whose pulse must not pass for a lamp. */
function lampsOf(window: GridWindow, notSkin: Block[], holdsSkin: boolean, fs: number): Float64Array[] {
  const outside = notSkin.filter(({ index }) => window.grid.roiShare[index] === 0);
  if (outside.length === notSkin.length) return [];
  const parts = tiles(window, holdsSkin ? notSkin : outside)
    .filter(isLargeEnough)
    .map((tile) => relativeChanges(averaged(levelsOf(window, tile)[1], groupSize(window.fs))));
  if (parts.length === 0) return [];
  const common = weighted(
    parts,
    parts.map(() => 1 / parts.length),
  );
  const uneven = parts.map((part) => difference(part, common));
  const powers = bandPowers(uneven, fs);
  return uneven.filter((_, i) => powers[i] > FAINTEST_LAMP ** 2);
}

function colourScene(window: GridWindow, blocks: Block[], fs: number): Scene {
  const face = blocksOnHead(window, blocks, HEAD_RADIUS.face);
  const isSkin = skinTest(face);
  const isCandidate = (block: Block): boolean => (window.hasDrawnRoi ? isDrawn(window, block) : isSkin(block));
  const candidates = blocks.filter(isCandidate);
  const isRedClipped = candidates.length > 0 && median(candidates.map(({ levels }) => levels[0])) > CLIPPED_LEVEL;
  const usable = blocks.filter(({ levels }) => Math.max(...levels.slice(isRedClipped ? 1 : 0)) <= CLIPPED_LEVEL);
  const skin = usable.filter(isCandidate);
  const isOdd = isSkin !== isSkinColoured;
  // Blocks at the rim of an oddly coloured face are part skin, and would pass its pulse for light.
  const onHead = new Set(isOdd ? blocksOnHead(window, blocks, HEAD_RADIUS.withNeck) : []);
  const others = usable.filter(
    (block) => !isSkin(block) && !onHead.has(block) && !(window.hasDrawnRoi && window.grid.roiShare[block.index] > 0),
  );
  const sampled = sampleOf(others, MOST_SURROUNDING_BLOCKS);
  const poolOf = (members: Block[], groups: Block[][]): Pooled[] =>
    pool(members, chromaOfBlocks(window, members, isRedClipped), groups, fs);
  // Where the face has the usual colour, its patch covers more of it than the detector's circle does.
  const oddFace = isOdd ? [face.filter((block) => skin.includes(block))].filter(isLargeEnough) : [];
  const wholeRoi = window.hasDrawnRoi ? [skin].filter(isLargeEnough) : [];
  const searched = skin.filter(isSkin);
  const patches = [...wholeRoi, ...oddFace, ...patchesOf(window, searched, haveOneColour)];
  const pooled = poolOf(skin, [...patches, ...squares(window, searched)]);
  const chromas = pooled.map(({ signals }) => signals);
  const projections: Projection[][] = isRedClipped
    ? chromas.map(([changes]) => [{ ...WITHOUT_RED, changes }])
    : [
        ...chromas.slice(0, patches.length).map((chroma) => chromaProjections(chroma, fs)),
        ...posProjections(chromas.slice(patches.length), fs).map((projection) => [projection]),
      ];
  return {
    areas: pooled.map(({ calm }, i) => areaOf(window, i, calm, projections[i], pooled.length - 1)),
    lamps: lampsOf(
      window,
      usable.filter((block) => !isSkin(block)),
      searched.length > 0,
      fs,
    ),
    surroundings: poolOf(sampled, tiles(window, sampled).filter(isLargeEnough)).flatMap(({ signals }) => signals),
    clean: unchanged,
  };
}

/** The main time courses of the blocks that light or motion disturbs. */
function disturbances(rows: Rows, fs: number): Rows {
  const powers = bandPowers(rows, fs);
  const disturbed = rows
    .map((row, i) => ({ row, power: powers[i] }))
    .filter(({ power }) => power > DISTURBED ** 2)
    .sort((a, b) => b.power - a.power);
  const sample = sampleOf(disturbed, MOST_DISTURBED_BLOCKS).map(({ row, power }) =>
    row.map((value) => value / Math.sqrt(power)),
  );
  return sample.length > 0 ? multiply(symmetricEigen(covariance(sample)).vectors.slice(0, DISTURBANCES), sample) : [];
}

/** One colour cannot tell pulse from light, so the rest of the frame has to. */
function greyScene(window: GridWindow, all: Block[], fs: number): Scene {
  const colour = greenIndex(window.colours);
  const blocks = all.filter(({ levels }) => levels[colour] <= CLIPPED_LEVEL);
  if (blocks.length === 0) return { areas: [], surroundings: [], clean: unchanged };
  const { columns, rows } = window.grid;
  const isOuter = ({ index }: Block): boolean =>
    [0, columns - 1].includes(index % columns) || index < columns || index >= columns * (rows - 1);
  const [changes] = changesOf(window, blocks, [colour]);
  const outer = changes.filter((_, i) => isOuter(blocks[i]) && !(window.hasDrawnRoi && isDrawn(window, blocks[i])));
  const light = changes[0].map((_, t) => (outer.length >= LEAST_BLOCKS ? median(outer.map((row) => row[t])) : 0));
  const unlit = changes.map((row) => difference(row, light));
  const explain = leastSquares([light, ...disturbances(unlit, fs)]);
  const clean = (row: Float64Array): Float64Array => difference(row, explain(row));
  const candidates = window.hasDrawnRoi ? blocks.filter((block) => isDrawn(window, block)) : blocks;
  const areAlike = (a: Block, b: Block): boolean =>
    Math.abs(Math.log(a.levels[colour] / b.levels[colour])) < SAME_BRIGHTNESS;
  const name = window.colours[colour];
  const groups = (
    window.hasDrawnRoi ? [candidates] : [...patchesOf(window, candidates, areAlike), ...tiles(window, candidates)]
  ).filter(isLargeEnough);
  return {
    areas: pool(blocks, [removeSteps(changes.map(clean), 1)], groups, fs).map(({ signals, calm }, i) =>
      areaOf(
        window,
        i,
        calm,
        [{ name: 'brightness', changes: signals[0], weights: [{ name, weight: 1 }] }],
        groups.length,
      ),
    ),
    surroundings: [light],
    clean,
  };
}

export function readScene(window: GridWindow, blocks: Block[]): Scene {
  const fs = window.fs / groupSize(window.fs);
  const probes = sampleOf(blocks, COLOUR_PROBES);
  const [red, green] = window.colours.join() === RGB.join() ? changesOf(window, probes, [0, 1]) : [[], []];
  const isColour = red.filter((own, i) => hasChroma([own, green[i]])).length > probes.length / 10;
  return (isColour ? colourScene : greyScene)(window, blocks, fs);
}
