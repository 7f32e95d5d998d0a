import { describe, expect, test } from 'vitest';
import { publishedAnalyser } from '../../shared/camera/published/analyser.ts';
import { INPUT_SETS } from '../../shared/camera/published/input-sets.ts';
import { trainMarkov } from '../../shared/camera/published/markov.ts';
import { CAMERA_METHODS } from '../../shared/camera/published/methods.ts';
import { CAMERA_SELECTORS, codedPulses } from '../../shared/camera/published/selectors.ts';
import { ownRates, preprocess, pulseSpectra, snrAt } from '../../shared/camera/pulse-spectrum.ts';
import type { Parameters } from '../../shared/contract/analysis.ts';
import { multiply } from '../../shared/dsp/matrix.ts';
import { dot } from '../../shared/dsp/statistics.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import type { WindowOutcome } from '../../shared/window.ts';
import camera from '../fixtures/methods/camera.json' with { type: 'json' };
import selection from '../fixtures/methods/selection.json' with { type: 'json' };
import { everyNth, expectJudgements, near, rowsOf, sampled } from '../support/fixture-waves.ts';
import { FS, gridWindow, parametersOf, region, regionWindow } from './windows.ts';

const rgb = rowsOf(camera.rgb);
const analyse = (colours: Rows, choice: Partial<Parameters>): WindowOutcome =>
  publishedAnalyser.analyse(regionWindow([region('face', colours)]), parametersOf(choice), null);

test('every colour method, input set and selector has its fixture', () => {
  const methods = [...Object.keys(camera.methods), ...camera.constrained.map(({ method }) => method)];
  const own = CAMERA_METHODS.filter(({ kind }) => kind !== 'separation' && kind !== 'pixel-channel');
  expect(methods).toEqual(expect.arrayContaining(own.map(({ name }) => name)));
  expect([...Object.keys(camera.grid.sets), 'mcr', 'msr'].sort()).toEqual(Object.keys(INPUT_SETS).sort());
  const selectors = Object.keys({ ...selection.selectors, ...selection.bands.wide.selectors });
  expect(selectors.sort()).toEqual(Object.keys(CAMERA_SELECTORS).sort());
});

test.each(Object.entries(camera.methods))("%s gives NumPy's wave, rate and SNR", (method, { wave, bpm, snr }) => {
  const { waveform, estimate } = analyse(rgb, { method, weights: camera.weights });
  expect(everyNth(waveform.samples, camera.every)).toEqual(near(wave));
  expect([estimate.heartRate, estimate.snr]).toEqual(near([bpm, snr]));
});

test("a trace's full scale is the least that holds its highest value", () => {
  // At 12 bits, only red's crests pass 1,023.
  const gain = 1023 / Math.min(...rgb[0].map((value) => value + 1));
  const [twelveBits, unit] = [gain, gain / 4095].map((scale) => {
    const scaled = rgb.map((row) => row.map((value) => value * scale));
    return analyse(scaled, { method: 'lab-a' }).estimate.snr;
  });
  expect(twelveBits).toBeCloseTo(unit, 6);
});

test.each(camera.constrained)("$method reaches SciPy's constrained optimum: %#", (expected) => {
  const waves = expected.waves.map((wave) => sampled(wave, FS));
  const colours = multiply(rowsOf(expected.mixing), waves).map((row, c) => row.map((x) => x + expected.levels[c]));
  const found = everyNth(analyse(colours, { method: expected.method }).waveform.samples, 7);
  const sign = Math.sign(dot(found, expected.wave));
  expect(found.map((value) => sign * value)).toEqual(near(expected.wave, 1));
});

test("the Kalman filter gives NumPy's rates", () => {
  const { stepS, rates, smoothed } = camera.kalman;
  const windows = rates.map((heartRate) => ({ estimate: { heartRate }, evidence: null }));
  const finished = publishedAnalyser.finish(windows, parametersOf({ method: 'cica-periodic', stepS }));
  expect(finished.map(({ heartRate }) => heartRate)).toEqual(near(smoothed));
});

test("a separation's inputs are preprocessed as in 2017", () => {
  const { inputs } = analyse(rgb, { method: 'pca' }).explain();
  expect(inputs.map(({ samples }) => everyNth(samples, camera.every))).toEqual(camera.preprocessed.map((x) => near(x)));
});

test("the SNR's mask holds a rate and its harmonic, within the band", () => {
  const [, green] = pulseSpectra(preprocess(rgb, FS), FS);
  expect(camera.snrs.map(([bpm]) => snrAt(green, bpm))).toEqual(near(camera.snrs.map(([, snr]) => snr)));
});

describe('input sets', () => {
  const { waves, mixing, regions, clusters, sets, ...size } = camera.grid;
  const sources = waves.map((wave) => sampled(wave, FS));
  const traces = multiply(rowsOf(mixing), sources).map((row) => row.map((value) => 100 + value / 100));
  const coloursOf = (block: number): Rows => [0, 1, 2].map((c) => traces[c * size.columns * size.rows + block]);
  const video = gridWindow((_, block) => coloursOf(block), size);
  const drawn = regionWindow(regions.map(({ role, pixels }, i) => ({ ...region(role, coloursOf(i)), pixels })));

  test.each(Object.entries(sets))("%s holds NumPy's cells and signals", (name, expected) => {
    const groups = INPUT_SETS[name].groups(INPUT_SETS[name].usesGrid ? video : drawn, 1);
    expect(groups.map(({ cells, signals }) => [cells, signals.map(({ samples }) => everyNth(samples, 100))])).toEqual(
      expected.map(({ cells, signals }) => [cells, signals.map((samples) => near(samples, 3))]),
    );
  });

  test.each([
    ['mcr', 3, null],
    ['msr', 1, ['R', 'G', 'B']],
  ])("%s draws from the whole of NumPy's clusters", (name, count, colours) => {
    const draws = Array.from({ length: 8 }, (_, seed) => INPUT_SETS[name].groups(video, seed));
    for (const [i, cluster] of clusters.entries()) {
      for (const groups of draws) expect([new Set(groups[i].cells).size, groups[i].colours]).toEqual([count, colours]);
      const seen = new Set(draws.flatMap((groups) => groups[i].cells));
      expect(cluster).toEqual(expect.arrayContaining([...seen]));
      expect(seen.size).toBeGreaterThan(3);
    }
  });
});

describe('selectors', () => {
  const { fs } = selection;
  const waves = selection.waves.map((wave) => sampled(wave, fs));
  const candidates = ownRates(waves, fs).map((own, i) => ({ ...own, samples: waves[i] }));
  const among = (choice: Partial<Parameters> = {}) => ({ candidates, fs, parameters: parametersOf(choice) });

  test.each(Object.entries(selection.selectors))("%s gives NumPy's scores and order", (name, expected) =>
    expectJudgements(CAMERA_SELECTORS[name].judge(among()), expected),
  );

  test("the crests give NumPy's codes", () => {
    expect(codedPulses(among()).map(({ code }) => code)).toEqual(selection.codes);
  });

  describe.each(Object.entries(selection.bands))('in the %s band', (markovBand, { selectors, training }) => {
    test.each(Object.entries(selectors))("%s gives NumPy's scores and order", (name, expected) =>
      expectJudgements(CAMERA_SELECTORS[name].judge(among({ markovBand })), expected),
    );

    test('training counts the transitions as NumPy does', () => {
      // One seed gives both the same noise, which leaves their difference to the pulses.
      const [first, second] = [0, 2].map((from) =>
        trainMarkov(
          waves.slice(from, from + 2).map((samples) => ({ samples, fs })),
          markovBand,
          1,
        ),
      );
      for (const [name, expected] of Object.entries(training)) {
        const difference = first[name].flat().map((value, i) => value - second[name].flat()[i]);
        expect(difference, name).toEqual(near(expected.flat()));
      }
    });
  });
});
