import { expect, test } from 'vitest';
import { isSetAside } from '../../bench/ecg/records.ts';
import { noLabels } from '../../bench/ecg/training/labelled.ts';
import { packWeights, startingWeights, zeroWeights } from '../../bench/ecg/training/layers.ts';
import { learn, lessonOf } from '../../bench/ecg/training/lesson.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { OUTPUTS } from '../../shared/ecg/network/graph.ts';
import { listen } from '../../shared/ecg/network/listen.ts';
import { shippedWeights, unpackWeights } from '../../shared/ecg/network/weights.ts';
import { noisyHeart } from './strips.ts';

const lengthsOf = (weights) => Object.entries(weights).map(([name, { length }]) => [name, length]);

test('the shipped weights fit the layers, and survive packing', () => {
  expect(lengthsOf(shippedWeights())).toEqual(lengthsOf(zeroWeights()));
  const { output } = unpackWeights(packWeights(shippedWeights()));
  for (const [i, weight] of shippedWeights().output.entries()) expect(output[i]).toBeCloseTo(weight, 3);
});

test("each layer's gradient is the slope of the loss", () => {
  const { leads, beats } = noisyHeart({ seconds: 4, leadCount: 2 });
  const lesson = lessonOf({ ...noLabels(), leads, beats: beats.map((timeS) => ({ timeS, kind: 'usual' })) });
  for (const name of OUTPUTS) if (name !== 'beat') lesson.targets[name].fill(Number.NaN);
  const [weights, gradients] = [startingWeights(seededRandom(1)), zeroWeights()];
  learn(lesson, weights, gradients, new Float64Array(OUTPUTS.length));
  for (const [name, gradient] of Object.entries(gradients)) {
    const size = Math.hypot(...gradient);
    const lossAt = (step) => {
      const moved = weights[name].map((weight, i) => weight + (step * gradient[i]) / size);
      const { beat } = listen(lesson.input, { ...weights, [name]: moved });
      const losses = beat.map((p, f) => -Math.log(Math.abs(1 - lesson.targets.beat[f] - p)) || 0);
      return losses.reduce((a, b) => a + b);
    };
    expect((lossAt(1e-3) - lossAt(-1e-3)) / 2e-3 / size, name).toBeCloseTo(1, 1);
  }
});

test('a heart that is set aside is so in every set that holds it', () => {
  expect([isSetAside('mitdb', '101'), isSetAside('seat-ecg', 'seat101'), isSetAside('mitdb', '102')]).toEqual([
    true,
    true,
    false,
  ]);
});
