import { findingsOf } from '../../shared/beats/findings.ts';
import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import { framesOf } from '../../shared/camera/auto/context.ts';
import type { Estimate } from '../../shared/contract/analysis.ts';
import type { Finding } from '../../shared/contract/findings.ts';
import type { Span } from '../../shared/contract/time.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { zScore } from '../../shared/dsp/statistics.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import type { CameraWindow } from '../../shared/window.ts';
import { FS, parametersOf, region, regionWindow, SAMPLES, skin, WINDOW_S } from './windows.ts';

/** With a log-normal spread of the intervals. */
export function beatsAt(bpm: number, seconds: number, spread = 0.02): number[] {
  const random = seededRandom(bpm);
  const beats = [-0.7];
  while (beats[beats.length - 1] < seconds + 2)
    beats.push(beats[beats.length - 1] + (60 / bpm) * Math.exp(spread * random.normal()));
  return beats;
}

/** Skin whose pulses rise quickly, have a dicrotic wave, and last until the next beat or for a second. */
export function skinWith(beats: number[], seconds: number): Rows {
  const wave = new Float64Array(seconds * FS).map((_, t) => {
    const i = beats.findLastIndex((timeS) => timeS <= t / FS);
    const share = (t / FS - beats[i]) / Math.min(1, beats[i + 1] - beats[i]);
    return Math.exp(-(((share - 0.25) / 0.15) ** 2)) + 0.4 * Math.exp(-(((share - 0.58) / 0.17) ** 2)) || 0;
  });
  return skin(zScore(wave), 1, 0.06);
}

/** The automatic mode over a whole trace, window by window with its context. */
export function analyseTrace(
  colours: Rows,
  changes: Partial<CameraWindow> = {},
  lost: Span[] = [],
): { windows: Estimate[]; findings: Finding[] } {
  const parameters = parametersOf({});
  const sampleCount = colours[0].length;
  const context = FS * cameraAnalyser.needs(parameters).contextS;
  const outcomes = Array.from({ length: sampleCount / SAMPLES }, (_, i) => {
    const span = { start: i * WINDOW_S, end: (i + 1) * WINDOW_S };
    const whole = regionWindow([{ ...region('face', colours), lost }], {
      ...span,
      sampleCount,
      fullScale: null,
      ...changes,
    });
    const window = framesOf(
      whole,
      Math.max(0, i * SAMPLES - context),
      Math.min(sampleCount, (i + 1) * SAMPLES + context),
    );
    return cameraAnalyser.analyse(window, parameters, null);
  });
  const windows = cameraAnalyser.finish(JSON.parse(JSON.stringify(outcomes)), parameters);
  return { windows, findings: findingsOf(windows, parameters) ?? [] };
}
