import { butterworthBandPass } from '../dsp/butterworth.ts';
import { detrend } from '../dsp/detrend.ts';
import { filterZeroPhase } from '../dsp/filter.ts';
import { resample } from '../dsp/resample.ts';
import { powerSpectrum } from '../dsp/spectrum.ts';
import { allFinite, correlation, median, sum, variance } from '../dsp/statistics.ts';
import { hann } from '../dsp/taper.ts';
import type { Excerpts } from './nature.ts';
import { pulseTimes } from './pulse.ts';
import { readReference } from './read.ts';

export interface WaveKind {
  kind: 'ecg' | 'ppg';
  /** The share of the stretches in which it showed as that. */
  share: number;
}

const SHORTEST_S = 4;
const SLOWEST_ECG_HZ = 50;
/** Of the power from 1 to 25 Hz, a lead has more than the first share above 8 Hz, and a pulse wave less than the second. */
const SHARP_SHARE = { lead: 0.05, pulse: 0.3 };
const WORK_HZ = 50;
const PULSE_BAND = butterworthBandPass(2, 0.5, 6, WORK_HZ);
/** With less of its power in that band, a wave is breathing or drift. */
const IN_BAND_SHARE = 0.3;
const FEWEST_PULSES_PER_S = 0.45;
/** Samples before and after an upstroke. Pulses look alike there, however irregular they come. */
const AROUND = { before: 10, after: 15 };
const ALIKE = 0.95;

function sharpShare(values: Float64Array, fs: number): number {
  const { power, binHz } = powerSpectrum(detrend(values), fs, { taper: hann(values.length) });
  const from = (hz: number): number => sum(power.subarray(Math.ceil(hz / binHz), Math.floor(25 / binHz)));
  return from(8) / from(1);
}

function isPulse(values: Float64Array, fs: number): boolean {
  const whole = detrend(resample(values, fs, WORK_HZ));
  const wave = filterZeroPhase(PULSE_BAND, whole);
  if (variance(wave) < IN_BAND_SHARE * variance(whole)) return false;
  const slope = wave.subarray(1).map((value, i) => value - wave[i]);
  const upstrokes = pulseTimes(values, fs)
    .map((timeS) => Math.round(timeS * WORK_HZ))
    .filter((at) => at >= AROUND.before && at + AROUND.after < slope.length)
    .map((at) => slope.subarray(at - AROUND.before, at + AROUND.after));
  if (upstrokes.length < (FEWEST_PULSES_PER_S * values.length) / fs) return false;
  const usual = upstrokes[0].map((_, i) => sum(upstrokes.map((upstroke) => upstroke[i])));
  return median(upstrokes.map((upstroke) => correlation(upstroke, usual))) > ALIKE;
}

function kindOfStretch(samples: Float64Array, fs: number): WaveKind['kind'] | null {
  const sharp = sharpShare(samples, fs);
  const lead = { kind: 'ecg', start: 0, end: samples.length / fs, fs, firstSampleS: 0, samples } as const;
  if (fs >= SLOWEST_ECG_HZ && sharp > SHARP_SHARE.lead && readReference(lead).heartRate !== null) return 'ecg';
  return sharp < SHARP_SHARE.pulse && isPulse(samples, fs) ? 'ppg' : null;
}

/** Whether a wave with no telling name is a lead or a pulse wave. Null where it shows no heart in half of the stretches. */
export function waveKindOf({ fs, stretches }: Excerpts): WaveKind | null {
  const whole = stretches.filter((values) => values.length >= SHORTEST_S * fs && allFinite(values));
  const kinds = whole.map((values) => kindOfStretch(values, fs));
  const [ecg, ppg] = ['ecg', 'ppg'].map((kind) => kinds.filter((one) => one === kind).length / whole.length);
  return ecg + ppg >= 0.5 ? { kind: ecg >= ppg ? 'ecg' : 'ppg', share: ecg + ppg } : null;
}
