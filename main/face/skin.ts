import { median } from '../../shared/dsp/statistics.ts';
import { rasterise } from '../../shared/roi/runs.ts';
import type { Point } from '../../shared/roi/shape.ts';
import type { Head } from '../../shared/window.ts';
import type { Bitmap } from '../video/frames/picture.ts';
import { type Field, fieldOf } from './field.ts';
import { type Outline, outlines, simplified } from './outline.ts';

/** Independent normal distributions, one for each feature: ln(R/G), ln(G/B) and, once learned, ln(brightness). */
type ColourModel = { mean: number; deviation: number }[];

/** Ratios of colours do not depend on brightness, so the same broad model serves light and dark skin. */
const ANY_SKIN: ColourModel = [
  { mean: 0.32, deviation: 0.15 },
  { mean: 0.17, deviation: 0.17 },
];
const ANYTHING_ELSE: ColourModel = [
  { mean: 0, deviation: 0.2 },
  { mean: 0, deviation: 0.3 },
];
const SKIN_PRIOR = { inFrame: 0.2, onHead: 0.7 };
/** Keeps the noise of near-black pixels out of the ratios. */
const DARK_OFFSET = 8;
const HISTOGRAM_BIN = [0.06, 0.06, 0.3];
const MIN_DEVIATION = [0.05, 0.05, 0.3];

const MAD_TO_DEVIATION = 1.4826;
/** In widths of the detected head. */
const [SEED_RADIUS, HEAD_RADIUS] = [0.4, 0.65];

const ROUNDS = 4;
const STEPS_PER_ROUND = 25;
const TIME_STEP = 0.15;
const CURVATURE_WEIGHT = 1;
const MIN_SKIN_SHARE = 0.005;
const MIN_HOLE_SHARE = 0.01;
const MIN_CORNER_AREA = 5;

function logDensity(model: ColourModel, features: Field[], pixel: number): number {
  return model.reduce(
    (sum, { mean, deviation }, i) =>
      sum - ((features[i].values[pixel] - mean) / deviation) ** 2 / 2 - Math.log(deviation * Math.sqrt(2 * Math.PI)),
    0,
  );
}

/** Bayes' rule, as P(skin) − P(not skin), from the log of the likelihood ratio. */
const evidence = (logRatio: number, prior: number): number => Math.tanh((logRatio + Math.log(prior / (1 - prior))) / 2);

/** The classifier retrained on this frame: a normal model of the region, against a histogram of the rest. */
function learned(features: Field[], region: Set<number>, first: Float32Array, prior: number): Float32Array {
  const pixels = [...region];
  const skin = features.map(({ values }, i) => {
    // Medians, so that hair or clothes in the region do not widen the model.
    const mean = median(pixels.map((pixel) => values[pixel]));
    const spread = MAD_TO_DEVIATION * median(pixels.map((pixel) => Math.abs(values[pixel] - mean)));
    return { mean, deviation: Math.max(MIN_DEVIATION[i], spread) };
  });
  const bins = Array.from(first, (_, pixel) =>
    features.map(({ values }, i) => Math.floor(values[pixel] / HISTOGRAM_BIN[i])).join(),
  );
  const counts = new Map<string, number>();
  for (const [pixel, bin] of bins.entries()) if (!region.has(pixel)) counts.set(bin, (counts.get(bin) ?? 0) + 1);
  // Counted against the whole frame, so that a frame that is all skin still has a rest.
  const perCount = 1 / (first.length * HISTOGRAM_BIN[0] * HISTOGRAM_BIN[1] * HISTOGRAM_BIN[2]);
  const floor = first.length / 2000;
  return first.map((_, pixel) =>
    evidence(logDensity(skin, features, pixel) - Math.log(perCount * (floor + (counts.get(bins[pixel]) ?? 0))), prior),
  );
}

/** Moves the level set's zero line: outwards where the evidence is for skin, and against its own curvature. */
function evolve({ width, height, values: level }: Field, force: Float32Array): void {
  for (let step = 0; step < STEPS_PER_ROUND; step++) {
    const old = level.slice();
    for (let i = 0; i < level.length; i++) {
      const [left, right] = [i % width > 0 ? -1 : 0, i % width < width - 1 ? 1 : 0];
      const [up, down] = [i >= width ? -width : 0, i < (height - 1) * width ? width : 0];
      const dx = (old[i + right] - old[i + left]) / 2;
      const dy = (old[i + down] - old[i + up]) / 2;
      const dxx = old[i + right] + old[i + left] - 2 * old[i];
      const dyy = old[i + down] + old[i + up] - 2 * old[i];
      const dxy = (old[i + down + right] + old[i + up + left] - old[i + down + left] - old[i + up + right]) / 4;
      const bending = (dxx * dy * dy - 2 * dx * dy * dxy + dyy * dx * dx) / (dx * dx + dy * dy + 1e-6);
      // A force that acts off the zero line too lets holes open, as in Chan and Vese's scheme.
      level[i] = Math.max(-1, Math.min(1, old[i] + TIME_STEP * (CURVATURE_WEIGHT * bending + 0.3 * force[i])));
    }
  }
}

function pixelsWithin({ points }: Outline, level: Field): number[] {
  const runs = rasterise([{ kind: 'polygon', points }], [], level);
  const pixels: number[] = [];
  for (let i = 0; i < runs.length; i += 3)
    for (let x = runs[i + 1]; x < runs[i + 2]; x++) pixels.push(runs[i] * level.width + x);
  return pixels;
}

/**
 * The largest stretch of skin, and the holes in it, such as eyes and tape; null if there is none. Where the head's
 * place is known, the classifier learns from there and stays there, which keeps it off skin-coloured clothes.
 */
export function findSkin(bitmap: Bitmap, head: Head | null): { outline: Point[]; holes: Point[][] } | null {
  const log = (value: number): number => Math.log(value + DARK_OFFSET);
  const features = [
    fieldOf(bitmap, (red, green) => log(red) - log(green)),
    fieldOf(bitmap, (_, green, blue) => log(green) - log(blue)),
    fieldOf(bitmap, (red, green, blue) => log((red + green + blue) / 3)),
  ];
  const first = features[0].values.map((_, pixel) =>
    evidence(logDensity(ANY_SKIN, features, pixel) - logDensity(ANYTHING_ELSE, features, pixel), SKIN_PRIOR.inFrame),
  );
  const isNearHead = (pixel: number, radius: number): boolean =>
    !head ||
    Math.hypot((pixel % bitmap.width) - head.centre[0], pixel / bitmap.width - head.centre[1]) < radius * head.width;
  const prior = head ? SKIN_PRIOR.onHead : SKIN_PRIOR.inFrame;
  const seed = new Set([...first.keys()].filter((pixel) => isNearHead(pixel, SEED_RADIUS)));
  let force: Float32Array = head && seed.size > 0 ? learned(features, seed, first, prior) : first;
  const level: Field = { ...features[0], values: force.slice() };
  for (let round = 1; ; round++) {
    evolve(
      level,
      force.map((value, pixel) => (isNearHead(pixel, HEAD_RADIUS) ? value : -1)),
    );
    const [largest, ...others] = outlines(level).sort((a, b) => b.area - a.area);
    if (!largest || largest.area < MIN_SKIN_SHARE * first.length) return null;
    const within = new Set(pixelsWithin(largest, level));
    if (round < ROUNDS) {
      force = learned(features, new Set([...within].filter((pixel) => level.values[pixel] > 0)), first, prior);
      continue;
    }
    const holes = others.filter(
      ({ area, points: [[x, y]] }) => -area >= MIN_HOLE_SHARE * largest.area && within.has(y * level.width + x),
    );
    const [outline, ...rest] = [largest, ...holes].map(({ points }) => simplified(points, MIN_CORNER_AREA));
    return { outline, holes: rest };
  }
}
