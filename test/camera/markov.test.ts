import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readMatrices } from '../../main/batch/markov-file.ts';
import { openSignalFile } from '../../main/formats/open.ts';
import {
  MARKOV_MODELS,
  MARKOV_NAMES,
  type MarkovName,
  markovInput,
  markovScore,
  trainMarkov,
} from '../../shared/camera/published/markov.ts';
import type { MarkovBand } from '../../shared/camera/published/markov-band.ts';
import { autocorrelationStates, slopeStates, spectrumStates } from '../../shared/camera/published/markov-states.ts';
import type { Parameters } from '../../shared/contract/analysis.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { resample } from '../../shared/dsp/resample.ts';
import { mean } from '../../shared/dsp/statistics.ts';
import { hasRealData, realData } from '../support/real-data.ts';
import { scratchFolder } from '../support/scratch.ts';
import { analyse, contactPulse, region, regionWindow, skin } from './windows.ts';

const FS = 100;
const pulses = (firstSeed: number): Float64Array[] =>
  Array.from({ length: 24 }, (_, i) => contactPulse(60 + 2 * i, firstSeed + i, FS));
const signal = (valueAt: (timeS: number) => number): Float64Array =>
  new Float64Array(10 * FS).map((_, t) => valueAt(t / FS));

const BANDS: MarkovBand[] = ['wide', 'narrow'];

/** The share of all pairs of a pulse and a noise in which the pulse wins. */
function winShare(waves: Float64Array[], name: MarkovName, band: MarkovBand, matrix?: number[][]): number {
  const { normal } = seededRandom(7);
  const [ofPulses, ofNoise] = [waves, waves.map(() => signal(normal))].map((signals) =>
    signals.map((samples) => markovScore(name, markovInput(samples, FS, band), band, matrix)),
  );
  return mean(ofPulses.flatMap((pulse) => ofNoise.map((noise) => Number(pulse < noise))));
}

const train = (waves: Float64Array[], band: MarkovBand): Record<string, number[][]> =>
  trainMarkov(
    waves.map((samples) => ({ samples, fs: FS })),
    band,
    1,
  );

describe.each(BANDS)('in the %s band', (band) => {
  const trained = train(pulses(0), band);

  test.each(MARKOV_NAMES)('%s prefers a pulse to noise, as published and as trained on other pulses', (name) => {
    expect(winShare(pulses(100), name, band)).toBeGreaterThan(0.8);
    expect(winShare(pulses(100), name, band, trained[name])).toBeGreaterThan(0.85);
  });

  test.each<MarkovName>(['mm2', 'mm3'])('training %s gives the published sign wherever that is clear', (name) => {
    const ours = trained[name].flat();
    for (const [i, published] of MARKOV_MODELS[name][band].flat().entries())
      if (Math.abs(published) > 0.25) expect(Math.sign(ours[i])).toBe(Math.sign(published));
  });

  test('the sign of a component does not change its score', () => {
    const [pulse] = pulses(0);
    const turned = pulse.map((value) => -value);
    expect(markovInput(turned, FS, band)).toEqual(markovInput(pulse, FS, band));
  });
});

describe('trained matrices', () => {
  const [wide, narrow] = BANDS.map((band) => train(pulses(0).slice(0, 2), band));
  const { bandHz: _, ...unrecorded } = narrow;
  const face = regionWindow([region('face', skin(contactPulse(72, 1), 1))]);
  const run = (choice: Partial<Parameters>) => analyse(face, { selector: 'mm2', ...choice });
  const scores = (choice: Partial<Parameters>) =>
    run(choice)
      .explain()
      .components.find(({ id }) => id === 's1c1').scores;

  test('run on the band that they record', () => {
    const own = scores({ markovMatrices: narrow });
    expect(own).toEqual(scores({ markovMatrices: unrecorded, markovBand: 'narrow' }));
    expect(own).not.toEqual(scores({ markovMatrices: unrecorded }));
    expect(own).not.toEqual(scores({ markovBand: 'narrow' }));
    expect(run({ markovMatrices: narrow }).estimate.warnings).toEqual([]);
  });

  test.each(['{}', '{"mm4":[[1]]}', 'mm1'])('are not read from %s', async (text) => {
    const file = join(scratchFolder(), 'markov.json');
    writeFileSync(file, text);
    await expect(readMatrices(file)).rejects.toThrow(`${file}: It holds no Markov matrices.`);
  });

  test('that record no band run with a warning', () => {
    const { heartRate, warnings } = run({ markovMatrices: unrecorded }).estimate;
    expect(heartRate).not.toBeNull();
    expect(warnings).toEqual([expect.stringMatching(/do not record the band.*ran on the wide band/)]);
  });

  test.each<[Partial<Parameters>, RegExp]>([
    [{ markovMatrices: narrow, markovBand: 'wide' }, /trained on the narrow band.*cannot run on the wide/],
    [{ markovMatrices: wide, markovBand: 'narrow' }, /trained on the wide band.*cannot run on the narrow/],
    [{ markovMatrices: { ...wide, bandHz: [[1, 2]] } }, /neither the wide nor the narrow/],
  ])('are refused on another band: %#', async ({ markovMatrices, ...choice }, message) => {
    expect(() => run({ markovMatrices, ...choice })).toThrow(message);
    const file = join(scratchFolder(), 'markov.json');
    writeFileSync(file, JSON.stringify(markovMatrices));
    await expect(readMatrices(file, choice.markovBand)).rejects.toMatchObject({
      problem: { file, cause: expect.stringMatching(message) },
    });
  });
});

test.skipIf(!hasRealData)(
  'the published matrices suit real finger PPG, and training on it gives most of their signs',
  async () => {
    const waves: Float64Array[] = [];
    for (const record of [1, 2, 3, 4, 5]) {
      const file = await openSignalFile(realData('icu', `bidmc0${record}.hea`));
      const channel = file.channels.findIndex(({ name }) => name.startsWith('PLETH'));
      const { fs } = file.channels[channel];
      for (let i = 0; i < 20; i++) waves.push(resample(await file.read(channel, 20 * i * fs, 10 * fs), fs, FS));
      await file.close();
    }
    for (const band of BANDS) {
      const trained = train(waves, band);
      for (const name of MARKOV_NAMES) {
        const published = MARKOV_MODELS[name][band].flat();
        const sameSign = trained[name].flat().map((value, i) => Number(value * published[i] > 0));
        expect(mean(sameSign)).toBeGreaterThan(0.6);
        expect(winShare(waves, name, band)).toBeGreaterThan(0.75);
      }
    }
  },
);

test('MM1 classes each chord by its sign and steepness', () => {
  const slopes = [0.3, 4, -0.3, -4];
  const states = slopes.map((slope) => slopeStates(Float64Array.of(0, 0.1 * slope, 2 * slope).map((y) => y / FS)));
  expect(states).toEqual([[0], [1], [2], [3]]);
  expect(slopeStates(signal((t) => 3 * t))).toEqual([]);
});

test('MM2 sees a steady decay in one tone, and not in two that beat', () => {
  const tone = (hz: number, t: number): number => Math.sin(2 * Math.PI * hz * t);
  expect(new Set(autocorrelationStates(signal((t) => tone(1, t))))).toEqual(new Set([0]));
  expect(autocorrelationStates(signal((t) => tone(1, t) + tone(1.3, t)))).toContain(1);
});

test('MM3 follows the strongest line: steady, rising or falling', () => {
  expect(new Set(spectrumStates(signal((t) => Math.sin(2 * Math.PI * 1.5 * t))))).toEqual(new Set([1]));
  const rising = signal((t) => Math.sin(2 * Math.PI * 2 * Math.exp(0.5 * t))).slice(0, 3 * FS);
  expect(new Set(spectrumStates(rising))).toEqual(new Set([2]));
  expect(new Set(spectrumStates(rising.reverse()))).toEqual(new Set([0]));
});
