import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import { type Parameters, parametersSchema } from '../../shared/contract/analysis.ts';
import type { RoiRole } from '../../shared/contract/roi.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { zScore } from '../../shared/dsp/statistics.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import { beatOnsets, PULSE_SUBJECTS, pulseWave } from '../../shared/study/pulse-model.ts';
import type { CameraWindow, Region, WindowOutcome } from '../../shared/window.ts';

export const FS = 30;
export const WINDOW_S = 10;
export const SAMPLES = FS * WINDOW_S;
export const BPM = 72;
export const SKIN_LEVELS = [180, 130, 100];
/** The share of each colour that a unit of pulse absorbs. */
const PULSE_DEPTHS = [0.0017, 0.004, 0.0027];

/** A contact PPG of unit variance, with the model's beat-to-beat variation. */
export function contactPulse(bpm: number, seed: number, fs = FS): Float64Array {
  const random = seededRandom(seed);
  const subject = PULSE_SUBJECTS[seed % PULSE_SUBJECTS.length];
  const onsetsS = beatOnsets(subject, 'regular', Math.ceil((bpm * WINDOW_S) / 60) + 2, random);
  const scaledS = onsetsS.map((onsetS) => (onsetS * 60) / bpm / subject.beatS);
  return zScore(pulseWave(subject, scaledS, fs, random).subarray(0, fs * WINDOW_S));
}

export function sine(bpm: number, phaseRad = 0): Float64Array {
  return new Float64Array(SAMPLES).map((_, t) => Math.cos((2 * Math.PI * bpm * t) / 60 / FS + phaseRad));
}

/** Red, green and blue of skin with this pulse, under a light whose strength changes by the share `shading`. */
export function skin(pulse: Float64Array, seed: number, noise = 0.03, shading?: Float64Array): Rows {
  const random = seededRandom(seed);
  return SKIN_LEVELS.map((level, c) =>
    pulse.map(
      (value, t) => level * (1 - PULSE_DEPTHS[c] * value) * (1 + (shading?.[t] ?? 0)) + noise * random.normal(),
    ),
  );
}

export function region(role: RoiRole, colours: Rows, name: string = role): Region {
  return { name, role, pixels: 1000, colours, converted: null, clippedShare: 0 };
}

export function regionWindow(regions: Region[], changes: Partial<CameraWindow> = {}): CameraWindow {
  return {
    modality: 'camera',
    start: 0,
    end: WINDOW_S,
    fs: FS,
    firstSampleS: 0,
    sampleCount: SAMPLES,
    colours: ['R', 'G', 'B'],
    fullScale: 255,
    grid: null,
    regions,
    hasDrawnRoi: true,
    ...changes,
  };
}

export const BLOCKS = { columns: 8, rows: 5 };

/** A video with no ROI drawn, from the colours of each block. */
export function gridWindow(coloursAt: (column: number, block: number) => Rows, blocks = BLOCKS): CameraWindow {
  const count = blocks.columns * blocks.rows;
  const means = new Float32Array(SAMPLES * 3 * count);
  const frame = SKIN_LEVELS.map(() => new Float64Array(SAMPLES));
  for (let block = 0; block < count; block++) {
    for (const [c, trace] of coloursAt(block % blocks.columns, block).entries()) {
      for (const [t, value] of trace.entries()) {
        means[(t * 3 + c) * count + block] = value;
        frame[c][t] += value / count;
      }
    }
  }
  const none = (): Float32Array => new Float32Array(count);
  const grid = { ...blocks, blockPx: 16, means, clippedShare: none(), roiShare: none(), excludedShare: none() };
  return regionWindow([region('face', frame, 'frame')], { grid, hasDrawnRoi: false });
}

export function parametersOf(choice: Partial<Parameters>): Parameters {
  return parametersSchema.parse({ modality: 'camera', ...choice });
}

export function analyse(window: CameraWindow, choice: Partial<Parameters>): WindowOutcome {
  return cameraAnalyser.analyse(window, parametersOf(choice), null);
}

/** In bpm; infinite where there is no rate. */
export function rateError(window: CameraWindow, choice: Partial<Parameters>, bpm = BPM): number {
  return Math.abs((analyse(window, choice).estimate.heartRate ?? Number.POSITIVE_INFINITY) - bpm);
}
