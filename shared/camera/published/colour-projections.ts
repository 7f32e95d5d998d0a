import { whiteningMatrix } from '../../bss/whitening.ts';
import { filterAll } from '../../dsp/batch.ts';
import { covariance, multiplyTransposed, symmetricEigen } from '../../dsp/matrix.ts';
import { dot, mean, standardDeviation } from '../../dsp/statistics.ts';
import { hann } from '../../dsp/taper.ts';
import type { Rows } from '../../kernels/kernels.ts';
import { MAX_BPM, MIN_BPM } from '../../limits.ts';
import { bandPass } from '../pulse-spectrum.ts';

/** CHROM and POS tune their α over stretches this long (Ernst et al. 2021, table 1). */
const STRETCH_S = 1.6;
const CHROM_AXES = { x: [3, -2, 0], y: [1.5, 1, -1.5] };
const POS_AXES = { x: [0, 1, -1], y: [-2, 1, 1] };
/** How strongly the pulse shows in each normalised colour, for an RGB camera in white light. */
const BLOOD_VOLUME_SIGNATURE = [0.33, 0.77, 0.53];

export function weighted(rgb: Rows, weights: ArrayLike<number>): Float64Array {
  const result = new Float64Array(rgb[0].length);
  for (let c = 0; c < rgb.length; c++) for (let t = 0; t < result.length; t++) result[t] += weights[c] * rgb[c][t];
  return result;
}

/** Weights for the raw colours that act on each colour over its level. A dead colour gets none. */
export function perLevel(weights: ArrayLike<number>, levels: number[]): number[] {
  return levels.map((level, c) => (level ? weights[c] / level : 0));
}

/** The weights x + sign·α·y, with α the ratio of the two axes' deviations. `levels` normalise the colours in time. */
function tuned(rgb: Rows, levels: number[], axes: typeof POS_AXES, sign: number): number[] {
  const [x, y] = [axes.x, axes.y].map((axis) => perLevel(axis, levels));
  const alpha = standardDeviation(weighted(rgb, x)) / (standardDeviation(weighted(rgb, y)) || 1);
  return x.map((weight, c) => weight + sign * alpha * y[c]);
}

const pulseBand = (rgb: Rows, fs: number): Rows => filterAll(bandPass(3, MIN_BPM / 60, MAX_BPM / 60, fs), rgb);

/** CHROM's weights for the raw colours, over a whole window. */
export function chromWeights(rgb: Rows, fs: number): number[] {
  return tuned(pulseBand(rgb, fs), rgb.map(mean), CHROM_AXES, -1);
}

function overlapAdd(
  rgb: Rows,
  length: number,
  step: number,
  stretchAt: (cut: (rows: Rows) => Rows) => Float64Array,
): Float64Array {
  const pulse = new Float64Array(rgb[0].length);
  for (let start = 0; start + length <= pulse.length; start += step) {
    const stretch = stretchAt((rows) => rows.map((row) => row.subarray(start, start + length)));
    for (let t = 0; t < length; t++) pulse[start + t] += stretch[t];
  }
  return pulse;
}

/** De Haan and Jeanne 2013: band-passed chrominance, in Hann-weighted stretches that overlap by half. */
export function chrom(rgb: Rows, fs: number): Float64Array {
  const filtered = pulseBand(rgb, fs);
  const half = Math.round((STRETCH_S * fs) / 2);
  const taper = hann(2 * half + 1);
  return overlapAdd(rgb, 2 * half, half, (cut) =>
    weighted(cut(filtered), tuned(cut(filtered), cut(rgb).map(mean), CHROM_AXES, -1)).map(
      (value, t) => value * taper[t],
    ),
  );
}

/** Wang et al. 2017: the plane orthogonal to the skin, in stretches one frame apart. */
export function pos(rgb: Rows, fs: number): Float64Array {
  return overlapAdd(rgb, Math.round(STRETCH_S * fs), 1, (cut) => {
    const stretch = weighted(cut(rgb), tuned(cut(rgb), cut(rgb).map(mean), POS_AXES, 1));
    const level = mean(stretch);
    return stretch.map((value) => value - level);
  });
}

/** De Haan and van Leest 2014: W = P·Q⁻¹, the mix of least variance among those that keep the pulse's signature P. */
export function pbv(rgb: Rows, fs: number): Float64Array {
  const gains = perLevel([1, 1, 1], rgb.map(mean));
  const normalised = pulseBand(rgb, fs).map((row, c) => row.map((value) => value * gains[c]));
  // Q⁻¹ = AᵀA for a whitening A, which also finds the rank.
  const axes = whiteningMatrix(covariance(normalised));
  if (axes.length === 0) return normalised[1];
  const along = axes.map((axis) => dot(axis, BLOOD_VOLUME_SIGNATURE));
  const gain = dot(along, along);
  return weighted(
    normalised,
    weighted(axes, along).map((weight) => weight / gain),
  );
}

/** The green row of (I − s·sᵀ)·X, with s the unit vector along `colour`. */
function greenWithout(rgb: Rows, colour: ArrayLike<number>): Float64Array {
  const share = colour[1] / (dot(colour, colour) || 1);
  return weighted(
    rgb,
    Array.from(colour, (value, c) => Number(c === 1) - share * value),
  );
}

/** Pilz et al. 2018: without the leading eigenvector of X·Xᵀ. */
export function lgi(rgb: Rows): Float64Array {
  return greenWithout(rgb, symmetricEigen(multiplyTransposed(rgb, rgb)).vectors[0]);
}

/** Álvarez Casado and Bordallo López 2023: without the first column of Q in X = QR, which is the first frame's colour. */
export function omit(rgb: Rows): Float64Array {
  return greenWithout(
    rgb,
    rgb.map(([first]) => first),
  );
}
