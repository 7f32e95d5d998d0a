import { beatsWithin, rateFromBeats } from '../../beats/rate.ts';
import { resample } from '../../dsp/resample.ts';
import { zScore } from '../../dsp/statistics.ts';
import { onClock } from '../../ecg/outcome.ts';
import type { CameraWindow } from '../../window.ts';
import type { Candidate } from '../outcome.ts';
import { crestTimes } from '../pulse-beats.ts';
import { pulseSpectra, snrAt } from '../pulse-spectrum.ts';
import { withSeam } from './beats/seams.ts';
import { groupSize, inBand } from './changes.ts';
import { ownFrames, workingFs } from './context.ts';
import { RATES } from './evidence.ts';
import type { Source } from './sources.ts';
import { GOOD_OWN_EVIDENCE } from './verdict.ts';

const WAVE_BAND_HZ: [number, number] = [0.5, 5];
const LEAST_BEAT_SNR_DB = 2;
const BEAT_RATE_TOLERANCE = 0.05;

/** The pulse wave at the window's own sampling rate, with its context, rising with each beat. */
function waveOf(window: CameraWindow, changes: Float64Array, band: [number, number]): Float64Array {
  const fs = workingFs(window);
  const wave = resample(inBand([changes], fs, band)[0], fs, window.fs);
  // An averaged sample stands for the middle of its frames.
  const delay = groupSize(window.fs) >> 1;
  return new Float64Array(window.sampleCount).map((_, t) => -wave[Math.max(0, Math.min(wave.length - 1, t - delay))]);
}

/** The crests of a steady pulse that is too weak to be found beat by beat, if they bear out its rate. */
function evenBeats(window: CameraWindow, { changes }: Source, bpm: number): number[] {
  const crests = crestTimes(waveOf(window, changes, [bpm / 120, bpm / 30]), window.fs, 36 / bpm);
  const beats = beatsWithin(onClock(crests, window.firstSampleS), withSeam(window));
  const isEven = beats.every((timeS, i) => i === 0 || Math.abs(((timeS - beats[i - 1]) * bpm) / 60 - 1) < 0.3);
  const fillsWindow = Math.max(beats[0] - window.start, window.end - beats[beats.length - 1]) < (1.3 * 60) / bpm;
  return isEven && fillsWindow && Math.abs((rateFromBeats(beats) ?? 0) / bpm - 1) < BEAT_RATE_TOLERANCE ? beats : [];
}

/** A source as a pulse near one of RATES. */
export function readAt(window: CameraWindow, source: Source, rate: number): Candidate & { beats: number[] } {
  const { id, area, name, weights, evidence, changes } = source;
  const samples = zScore(waveOf(window, changes, WAVE_BAND_HZ).subarray(...ownFrames(window)));
  const bpm = source.refine(RATES[rate]);
  const snr = snrAt(pulseSpectra([samples], window.fs)[0], bpm);
  // The filter rings on where the track was lost, and its crests there are no beats.
  const hasCrests = evidence[rate] >= GOOD_OWN_EVIDENCE && snr >= LEAST_BEAT_SNR_DB && !window.held;
  const beats = hasCrests ? evenBeats(window, source, bpm) : [];
  return { id, label: `${area.name}, ${name}`, samples, bpm, snr, weights, cells: area.cells(), beats };
}
