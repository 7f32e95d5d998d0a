import { withinIec } from '../beats/rate.ts';
import type { Modality } from '../contract/analysis.ts';
import type { CombinedWindow, ReviewedWindow } from '../contract/review.ts';
import { nearest, overlapping } from './overlap.ts';
import { isTrusted } from './summary.ts';

export const disagreeOn = (cameraBpm: number | null, ecgBpm: number | null): boolean =>
  cameraBpm !== null && ecgBpm !== null && !withinIec(cameraBpm, ecgBpm);

/** One row for each of `windows`. Where both agree the ECG's rate stands, since it counts beats, unless only the camera's is trusted. */
export function combine(modality: Modality, windows: ReviewedWindow[], others: ReviewedWindow[]): CombinedWindow[] {
  const candidates = overlapping(windows, others);
  return windows.map((window, i) => {
    const other = nearest(window, candidates[i]);
    const [camera, ecg] = modality === 'camera' ? [window, other] : [other, window];
    const [cameraBpm, ecgBpm] = [camera?.final.heartRate ?? null, ecg?.final.heartRate ?? null];
    const disagree = disagreeOn(cameraBpm, ecgBpm);
    const prefersCamera = camera !== null && isTrusted(camera) && !(ecg && isTrusted(ecg));
    const heartRate = disagree ? null : prefersCamera ? cameraBpm : (ecgBpm ?? cameraBpm);
    return { start: window.start, end: window.end, cameraBpm, ecgBpm, heartRate, disagree };
  });
}
