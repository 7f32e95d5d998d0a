import { expect, test } from 'vitest';
import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import { parametersSchema } from '../../shared/contract/analysis.ts';
import { measure } from '../../shared/study/compare/measure.ts';
import { BPM, contactPulse, region, regionWindow, sine, skin } from '../camera/windows.ts';

// A sway at the high-pass's edge, where a second pass through it takes most away.
const sway = sine(33).map((value) => 0.01 * value);
const window = regionWindow([region('face', [skin(contactPulse(BPM, 1), 1, 0.03, sway)[1]])], { colours: ['Y'] });

function measured(method: string) {
  const outcome = cameraAnalyser.analyse(window, parametersSchema.parse({ modality: 'camera', method }), null);
  return measure(window, outcome, ['auto'], { heartRate: BPM, beats: null })[0];
}

test('PCA of one channel gains 0 dB', () => {
  const { quality, inputQuality } = measured('pca');
  expect(quality).toBeLessThan(10);
  expect(quality).toBeCloseTo(inputQuality, 4);
});

test('one input has one SNR, whether the method shows it raw or preprocessed', () => {
  expect(measured('auto').inputQuality).toBeCloseTo(measured('pca').inputQuality, 3);
});
