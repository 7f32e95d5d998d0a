import { filterAll } from '../../dsp/batch.ts';
import { butterworthHighPass } from '../../dsp/butterworth.ts';
import { resample } from '../../dsp/resample.ts';
import { quantile } from '../../dsp/statistics.ts';
import { blindMask, type MendedLead } from '../leads.ts';
import { FRAME_HZ, type Frames, SLOW_FRAMES } from './graph.ts';

/** High enough to keep the ringing by which a monitor's filter betrays a pacing spike. */
export const LEAD_HZ = 250;
const PER_FRAME = LEAD_HZ / FRAME_HZ / 2;
/** In a frame: those of the wave, then those of its sharp part. */
const LEAD_SAMPLES = 2 * PER_FRAME;
/** They are followed by whether the lead is in view, and by the ratio of the two sizes. */
export const LEAD_WIDTH = LEAD_SAMPLES + 2;

const BASELINE = butterworthHighPass(1, 0.6, LEAD_HZ);
const SHARP = butterworthHighPass(2, 7, LEAD_HZ);
const MAINS_HZ = [50, 60];
/** Half a second holds whole cycles of both. */
const MAINS_BLOCK = LEAD_HZ / 2;
const MAINS_WAVES = MAINS_HZ.flatMap((hz) =>
  [0, Math.PI / 2].map((phase) =>
    new Float64Array(MAINS_BLOCK).map((_, i) => Math.cos((2 * Math.PI * hz * i) / LEAD_HZ + phase)),
  ),
);
/** Long enough to hold a beat at 30 bpm. */
const SIZE_BLOCK = 2 * LEAD_HZ;
const SIZE_QUANTILE = 0.6;
/** A lead that is silent most of the time takes its size from what little it shows. */
const LEAST_SIZE_SHARE = 0.02;

/** A lead at LEAD_HZ, free of mains and baseline. */
export interface CleanLead {
  wave: Float64Array;
  /** Above 7 Hz, where a small QRS complex shows on a large swing. */
  sharp: Float64Array;
  /** 1 where it says nothing. */
  blind: Uint8Array;
}

/** Subtracts the hum as it is in each half second. A notch would ring, and take a pacing spike's ringing with it. */
function removeMains(x: Float64Array): void {
  const blocks = Math.floor(x.length / MAINS_BLOCK);
  if (blocks === 0) return;
  const sizes = new Float64Array(blocks);
  for (const wave of MAINS_WAVES) {
    for (let b = 0; b < blocks; b++) {
      let total = 0;
      for (let i = 0; i < MAINS_BLOCK; i++) total += x[b * MAINS_BLOCK + i] * wave[i];
      sizes[b] = (2 * total) / MAINS_BLOCK;
    }
    for (let b = 0, t = 0; t < x.length; b++) {
      const size = sizes[Math.min(b, blocks - 1)];
      const slope = ((sizes[b + 1] ?? size) - (sizes[b - 1] ?? size)) / (2 * MAINS_BLOCK);
      for (let i = 0; i < MAINS_BLOCK && t < x.length; i++, t++)
        x[t] -= (size + slope * (i - MAINS_BLOCK / 2)) * wave[i];
    }
  }
}

export function cleanLeads(leads: MendedLead[], fs: number): CleanLead[] {
  const waves = leads.map(({ samples }) => resample(samples, fs, LEAD_HZ));
  for (const wave of waves) removeMains(wave);
  filterAll(BASELINE, waves, waves);
  const sharps = filterAll(SHARP, waves);
  return waves.map((wave, l) => ({ wave, sharp: sharps[l], blind: blindMask(leads[l], fs, LEAD_HZ, wave.length, 0) }));
}

/** The largest magnitude in view from sample `from` up to `to`. */
export function peakOf(x: Float64Array, blind: Uint8Array, from: number, to: number): number {
  let peak = 0;
  for (let t = Math.max(0, from); t < Math.min(x.length, to); t++) if (!blind[t]) peak = Math.max(peak, Math.abs(x[t]));
  return peak;
}

/** The usual height of the peaks, which is a QRS complex's where the lead is fair. */
function sizeOf(x: Float64Array, blind: Uint8Array): number {
  const peaks: number[] = [];
  for (let from = 0; from < x.length; from += SIZE_BLOCK) peaks.push(peakOf(x, blind, from, from + SIZE_BLOCK));
  const seen = peaks.filter((peak) => peak > 0);
  return seen.length > 0 ? Math.max(quantile(seen, SIZE_QUANTILE), LEAST_SIZE_SHARE * Math.max(...seen)) : 1;
}

/** Straight near zero, and a square root far from it. */
export const squash = (x: number): number => x / Math.sqrt(1 + Math.abs(x));

export const frameCountOf = ({ wave }: CleanLead): number =>
  SLOW_FRAMES * Math.ceil(wave.length / (2 * PER_FRAME * SLOW_FRAMES));

/** Nothing in them depends on the lead's gain. */
export function leadFrames(lead: CleanLead): Frames {
  const { wave, sharp, blind } = lead;
  const [waveGain, sharpGain] = [4 / sizeOf(wave, blind), 4 / sizeOf(sharp, blind)];
  const ratio = Math.min(4, Math.log(sharpGain / waveGain)) / 2;
  const values = new Float32Array(2 * frameCountOf(lead) * LEAD_WIDTH);
  for (let t = 0; t < wave.length; t++) {
    if (blind[t]) continue;
    const frame = Math.floor(t / PER_FRAME) * LEAD_WIDTH;
    values[frame + (t % PER_FRAME)] = squash(waveGain * wave[t]);
    values[frame + PER_FRAME + (t % PER_FRAME)] = squash(sharpGain * sharp[t]);
    values[frame + LEAD_WIDTH - 2] = 0.5;
    values[frame + LEAD_WIDTH - 1] = ratio;
  }
  return { width: LEAD_WIDTH, values };
}

/** The same lead the other way up. */
export function inverted({ width, values: upright }: Frames): Frames {
  const values = upright.slice();
  for (let from = 0; from < values.length; from += width) {
    for (let i = from; i < from + LEAD_SAMPLES; i++) values[i] = -values[i];
  }
  return { width, values };
}
