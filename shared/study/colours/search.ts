import { withinIec } from '../../beats/rate.ts';
import { ernstFilter } from '../../camera/published/methods.ts';
import type { DesignOf } from '../../contract/study.ts';
import { fft } from '../../dsp/fft.ts';
import type { Rows } from '../../kernels/kernels.ts';
import { MAX_BPM, MIN_BPM } from '../../limits.ts';

export type Grid = Pick<DesignOf<'colours'>, 'grid' | 'directions'>;

/** Scored beside the grid. They stand at the start of the directions. */
export const KNOWN_WEIGHTS: Record<string, number[]> = {
  Green: [0, -1, 0],
  'Raw green minus red': [1, -1, 0],
  O3C: [0.25, -0.83, 0.5],
};

/** Ernst's spectra have a bin every 5.9 bpm. Half of that keeps a peak within the tolerance that it is scored by. */
const BIN_BPM = 3;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

function hemisphere(count: number): number[][] {
  return Array.from({ length: count }, (_, i) => {
    const green = (i + 0.5) / count;
    const radius = Math.sqrt(1 - green * green);
    return [radius * Math.cos(i * GOLDEN_ANGLE), -green, radius * Math.sin(i * GOLDEN_ANGLE)];
  });
}

/** Points on one line through the origin score alike, so half of the cube's surface stands for all of it. */
function cube(count: number): number[][] {
  const steps = Math.round(Math.sqrt(count / 12));
  const axis = Array.from({ length: 2 * steps + 1 }, (_, i) => i / steps - 1);
  return axis.flatMap((r) =>
    axis.slice(0, steps + 1).flatMap((g) => (Math.abs(r) === 1 || g === -1 ? axis : [-1, 1]).map((b) => [r, g, b])),
  );
}

/** Unit vectors with no positive green, as red, green, blue, red and so on. */
export function directionsOf({ grid, directions }: Grid): Float64Array {
  const points = [...Object.values(KNOWN_WEIGHTS), ...(grid === 'cube' ? cube : hemisphere)(directions)];
  return Float64Array.from(points.flatMap((point) => point.map((weight) => weight / Math.hypot(...point))));
}

interface Bin {
  isRight: boolean;
  /** The power of weights w is this form's product with rr, gg, bb, rg, rb, gb. */
  form: number[];
  /** No unit vector has more power here. */
  bound: number;
}

function binsOf(rgb: Rows, fs: number, referenceBpm: number): Bin[] {
  const length = Math.max(rgb[0].length, Math.round((60 * fs) / BIN_BPM));
  const [r, g, b] = ernstFilter(rgb, fs).map((row) => fft(row, null, length));
  return [...Array(length >> 1).keys()].flatMap((k) => {
    const bpm = (60 * k * fs) / length;
    if (bpm < MIN_BPM || bpm > MAX_BPM) return [];
    const cross = (x: typeof r, y: typeof r): number => x.re[k] * y.re[k] + x.im[k] * y.im[k];
    const form = [cross(r, r), cross(g, g), cross(b, b), 2 * cross(r, g), 2 * cross(r, b), 2 * cross(g, b)];
    return [{ isRight: withinIec(bpm, referenceBpm), form, bound: form[0] + form[1] + form[2] }];
  });
}

/** For each direction, 1 where its strongest rate is right. Filter and FFT are linear, so three spectra serve all. */
export function hitsOf(rgb: Rows, fs: number, referenceBpm: number, directions: Float64Array): Uint8Array {
  const bins = binsOf(rgb, fs, referenceBpm).sort((a, b) => Number(b.isRight) - Number(a.isRight) || b.bound - a.bound);
  const rightCount = bins.filter((bin) => bin.isRight).length;
  const forms = Float64Array.from(bins.flatMap((bin) => bin.form));
  const bounds = Float64Array.from(bins, (bin) => bin.bound);
  const hits = new Uint8Array(directions.length / 3);
  for (let d = 0; d < hits.length; d++) {
    const r = directions[3 * d];
    const g = directions[3 * d + 1];
    const b = directions[3 * d + 2];
    let top = 0;
    let isBeaten = false;
    for (let k = 0; k < bounds.length && !isBeaten && (k < rightCount || bounds[k] > top); k++) {
      const at = 6 * k;
      const power =
        r * (forms[at] * r + forms[at + 3] * g + forms[at + 4] * b) +
        g * (forms[at + 1] * g + forms[at + 5] * b) +
        forms[at + 2] * b * b;
      if (power <= top) continue;
      if (k < rightCount) top = power;
      else isBeaten = true;
    }
    hits[d] = Number(top > 0 && !isBeaten);
  }
  return hits;
}
