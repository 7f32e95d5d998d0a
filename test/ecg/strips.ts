import { addOwnNoise, whiteNoise } from '../../bench/ecg/disturbances.ts';
import { type HeartOptions, type Strip, syntheticHeart } from '../../bench/ecg/synthetic-heart.ts';
import { loadKernels } from '../../native/load.ts';
import type { Estimate } from '../../shared/contract/analysis.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { beatAccuracy } from '../../shared/reference/score.ts';

loadKernels();

/** From another generator than the one that the network was trained on. */
export function noisyHeart(options: Partial<HeartOptions> = {}, noiseMv = 0.03, seed = 0): Strip {
  const random = seededRandom(1e6 + seed);
  const strip = syntheticHeart(random, { fs: 250, seconds: 30, leadCount: 3, bpm: 72, rhythm: 'sinus', ...options });
  addOwnNoise(
    strip,
    () => whiteNoise(random, strip.leads[0].length),
    () => noiseMv,
  );
  return strip;
}

export function accuracyOf(estimate: Estimate, { beats }: Strip): number {
  return beatAccuracy(estimate.beats, beats, estimate);
}
