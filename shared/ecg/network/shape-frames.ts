import { argMax, median, standardDeviation, sum } from '../../dsp/statistics.ts';
import { addAt, dotAt } from '../auto/algebra.ts';
import { BAND_COUNT, WORK_HZ } from '../auto/bands.ts';
import { type Energy, energyOf } from '../auto/energy.ts';
import { type Heart, MAX_SHAPES } from '../auto/learn.ts';
import { BLOCK } from '../auto/noise.ts';
import type { Shape } from '../auto/shape.ts';
import { FRAME_HZ, type Frames } from './graph.ts';
import { squash } from './lead-frames.ts';

const PER_FRAME = WORK_HZ / FRAME_HZ;
const TRAITS = 12;
/** The response's samples, the best match's amplitude and clarity, a beat's evidence and fit, and the traits. */
const PER_SHAPE = PER_FRAME + 4 + TRAITS;
const SHAPES_FROM = 2 * BAND_COUNT + 1;
export const SHAPES_WIDTH = SHAPES_FROM + MAX_SHAPES * PER_SHAPE;

const LARGEST = 100;
const QRS_REACH = 8;
const T_WAVE = { from: Math.round(0.18 * WORK_HZ), length: Math.round(0.24 * WORK_HZ) };

const log = (value: number): number => Math.log(Math.min(1e4, Math.max(1e-3, value || 0)));
const around = (x: Float64Array, at: number, reach: number): Float64Array =>
  x.subarray(Math.max(0, at - reach), at + reach + 1);

/** The energy over the noise of whatever follows every beat alike. A QRS complex has its T wave; a tap has none. */
function tWaveEnergy({ signal }: Heart, samples: number[]): number {
  const { values, weighted, width, length } = signal;
  const size = T_WAVE.length * width;
  const starts = samples.map((at) => (at + T_WAVE.from) * width).filter((from) => from + size <= length * width);
  const total = new Float64Array(size);
  let crossed = 0;
  for (const from of starts) {
    crossed += dotAt(weighted, from, total, 0, size);
    addAt(total, 0, values, from, size, 1);
  }
  return (2 * crossed) / (starts.length * (starts.length - 1)) || 0;
}

/** The usual change from one interval to the one `lag` later, as a log ratio. */
function jitterOf(samples: number[], lag: number): number {
  const logs = samples.slice(1).map((at, i) => Math.log(at - samples[i]));
  return logs.length > lag + 1 ? median(logs.slice(lag).map((value, i) => Math.abs(value - logs[i]))) : 1;
}

/** What a shape's beats have in common, each near ±1. A heart's keep their size and reach every lead. */
function traitsOf(heart: Heart, energy: Energy, { beats, leadEnergies, realShare, excess, strength }: Shape): number[] {
  const samples = beats.map(({ at }) => at);
  const seconds = heart.signal.length / WORK_HZ;
  const byBand = energy.byBand.map((band) => sum(samples.map((at) => sum(around(band, at, QRS_REACH)))) + 1e-3);
  return [
    log(beats.length / seconds),
    log(strength / seconds) / 3,
    log(standardDeviation(beats.map(({ amplitude }) => amplitude)) + 0.03) + 2,
    2 * realShare - 1,
    log(excess),
    (2 * byBand[0]) / sum(byBand),
    (2 * byBand[2]) / sum(byBand),
    log(jitterOf(samples, 1) + 0.01) / 2 + 1,
    log(jitterOf(samples, 2) + 0.01) / 2 + 1,
    Math.asinh(3 * tWaveEnergy(heart, samples)) / 3,
    log(Math.min(...leadEnergies) + 0.1) / 3,
    log(median(leadEnergies) + 0.1) / 3,
  ];
}

function writeShape(values: Float32Array, offset: number, heart: Heart, energy: Energy, shape: Shape): void {
  const { response, excess, realShare, clarities, beats } = shape;
  const traits = Float32Array.from(traitsOf(heart, energy, shape), (trait) => trait / 2);
  const gain = 0.4 / Math.sqrt(excess);
  for (let from = 0, to = offset; from + PER_FRAME <= response.length; from += PER_FRAME, to += SHAPES_WIDTH) {
    for (let k = 0; k < PER_FRAME; k++) values[to + k] = squash(gain * response[from + k]);
    const clarity = clarities[Math.floor(from / BLOCK)];
    const amplitude = response[argMax(response, from, from + PER_FRAME)] / (realShare * Math.sqrt(clarity));
    values[to + PER_FRAME] = 2 * Math.max(0, Math.min(2, amplitude));
    values[to + PER_FRAME + 1] = log((realShare ** 2 * clarity) / excess) / 3 - 1;
    values.set(traits, to + PER_FRAME + 4);
  }
  for (const { at, amplitude, clarity, evidence } of beats) {
    const to = offset + Math.floor(at / PER_FRAME) * SHAPES_WIDTH + PER_FRAME;
    const fit = (amplitude * Math.sqrt(clarity)) / Math.sqrt(sum(around(energy.instant, at, QRS_REACH)) + 1e-3);
    values[to + 2] = Math.asinh(evidence);
    values[to + 3] = 2 * Math.min(1.5, fit);
  }
}

/** The leads seen together through their noise: the energy in each band, and each learnt shape's matched filter. */
export function shapeFrames(heart: Heart, frameCount: number): Frames {
  const values = new Float32Array(frameCount * SHAPES_WIDTH);
  const energy = energyOf(heart.signal);
  const { length, leads } = heart.signal;
  for (let from = 0, to = 0; from + PER_FRAME <= length; from += PER_FRAME, to += SHAPES_WIDTH) {
    for (let k = 0; k < 2 * BAND_COUNT; k++) {
      const [band, at] = [energy.byBand[k >> 1], from + 2 * (k & 1)];
      values[to + k] = Math.log(1 + Math.max(0, band[at] + band[at + 1])) / 2;
    }
    values[to + SHAPES_FROM - 1] = Math.log(Math.min(8, leads)) / 2;
  }
  for (const [s, shape] of heart.shapes.entries())
    writeShape(values, SHAPES_FROM + s * PER_SHAPE, heart, energy, shape);
  // Leads that are all but copies of each other under a huge artefact can leave the noise estimate indefinite.
  for (let i = 0; i < values.length; i++) if (!(Math.abs(values[i]) < LARGEST)) values[i] = 0;
  return { width: SHAPES_WIDTH, values };
}
