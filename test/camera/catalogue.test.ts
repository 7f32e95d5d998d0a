import { describe, expect, test } from 'vitest';
import { SEPARATORS } from '../../shared/bss/separators.ts';
import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import { INPUT_SETS } from '../../shared/camera/published/input-sets.ts';
import { catalogue } from '../../shared/catalogue.ts';
import type { MethodEntry, Parameters } from '../../shared/contract/analysis.ts';
import { allFinite, correlation } from '../../shared/dsp/statistics.ts';
import { InputError } from '../../shared/errors.ts';
import type { CameraWindow } from '../../shared/window.ts';
import {
  analyse,
  BLOCKS,
  BPM,
  contactPulse,
  gridWindow,
  parametersOf,
  rateError,
  region,
  regionWindow,
  SAMPLES,
  sine,
  skin,
} from './windows.ts';

const namesOf = (entries: MethodEntry[]): string[] =>
  entries.filter(({ name, modalities }) => name !== 'auto' && modalities.includes('camera')).map(({ name }) => name);
const { methods, inputSets, selectors } = catalogue();
const weights: Parameters['weights'] = [0, 1, -0.5];

const pulse = contactPulse(BPM, 1);
const still = new Float64Array(SAMPLES);
const face = regionWindow([region('face', skin(pulse, 1))]);
const patches = [2, 3, 4].map((seed) => region('forehead-patch', skin(pulse, seed), `patch ${seed}`));
const drawn = [...face.regions, region('forehead', skin(pulse, 5)), region('cheek', skin(pulse, 6)), ...patches];
/** Skin in the left half, and a wall in the right. */
const video = gridWindow((column, block) => skin(column < 4 ? pulse : still, block, 0.1));

test('cyan is always zero on skin, whose brightest colour is red, so it gives no rate there', () => {
  expect(analyse(face, { method: 'cmyk-c' }).estimate.confidence).toBe('withheld');
  const bluish = regionWindow([region('face', [...face.regions[0].colours].reverse())]);
  expect(rateError(bluish, { method: 'cmyk-c' })).toBeLessThan(2);
});

describe.each(namesOf(methods).filter((name) => name !== 'cmyk-c'))('the method %s', (method) => {
  test('finds the pulse, and marks the rate as unchecked', () => {
    const { estimate, explain } = analyse(face, { method, weights });
    expect(Math.abs((estimate.heartRate ?? 0) - BPM)).toBeLessThan(2);
    expect(estimate.confidence).toBe('unchecked');
    const [winner] = explain().components;
    expect(winner.id).toBe(estimate.component);
    expect(allFinite(Object.values(winner.scores))).toBe(true);
  });

  test('withholds the rate of a gap and of a frozen picture', () => {
    const reasonFor = (change: (value: number, t: number) => number): unknown => {
      const colours = face.regions[0].colours.map((row, c) => row.map((value, t) => change(value, t) + c));
      const { heartRate, reasonCode } = analyse(regionWindow([region('face', colours)]), { method, weights }).estimate;
      return heartRate ?? reasonCode;
    };
    expect(reasonFor((value, t) => (t === 100 ? Number.NaN : value))).toBe('gap');
    expect(reasonFor(() => 100.1)).toBe('clipping');
  });

  test('finds the pulse in one infrared channel, or names the colours it needs', () => {
    const infrared = regionWindow([region('face', [face.regions[0].colours[1]])], { colours: ['IR'] });
    const run = (): number => rateError(infrared, { method, weights });
    if ([...SEPARATORS.map(({ name }) => name), 'green'].includes(method)) expect(run()).toBeLessThan(2);
    else expect(run).toThrow(/needs the colours .* has IR/);
  });
});

test.each(['green-red', 'chrom', 'pos', 'pbv', 'lgi', 'omit', 'cica'])(
  '%s cancels a flickering light that green follows',
  (method) => {
    const flicker = sine(110).map((value) => 0.02 * value);
    const lit = regionWindow([region('face', skin(pulse, 1, 0.03, flicker))]);
    expect(rateError(lit, { method: 'green' }, 110)).toBeLessThan(1);
    expect(rateError(lit, { method })).toBeLessThan(2);
  },
);

test.each(['chrom', 'pos', 'green-red', 'lgi', 'omit', 'hsv-h', 'hsv-s', 'ycbcr-cb', 'ntsc-q'])(
  '%s makes no rate from the rounding errors of a grey video',
  (method) => {
    const grey = face.regions[0].colours[1];
    expect(analyse(regionWindow([region('face', [grey, grey, grey])]), { method }).estimate.heartRate).toBeNull();
  },
);

test('a colour channel is the one converted per pixel, where there is one', () => {
  expect(cameraAnalyser.needs(parametersOf({ method: 'lab-a' })).pixelChannel).toBe('lab-a');
  const converted = regionWindow([{ ...face.regions[0], converted: sine(95) }]);
  expect(rateError(converted, { method: 'lab-a' }, 95)).toBeLessThan(0.5);
});

test('the hue of a trace is followed across its wrap', () => {
  const [r, g] = skin(still, 1);
  const red = regionWindow([region('face', [r, g, g.map((value, t) => value + 0.5 * pulse[t])])]);
  const { waveform } = analyse(red, { method: 'hsv-h' });
  expect(correlation(waveform?.samples ?? [], pulse)).toBeLessThan(-0.85);
});

describe('input sets', () => {
  test.each(namesOf(inputSets))('%s finds the pulse', (inputSet) => {
    const { grid } = cameraAnalyser.needs(parametersOf({ method: 'pca', inputSet }));
    for (const method of ['pca', 'fastica', 'green'])
      expect(rateError(grid ? video : regionWindow(drawn), { method, inputSet })).toBeLessThan(2);
  });

  const cellsOf = (window: CameraWindow, choice: Partial<Parameters>): number[] =>
    analyse(window, { method: 'pca', ...choice }).explain().components[0].cells;
  const columnOf = (cell: number): number => cell % (BLOCKS.columns - 1);

  test('MC1 takes three cells that are all skin, and is the default without a ROI', () => {
    const cells = cellsOf(video, { inputSet: 'mc1' });
    expect(cells.map((cell) => columnOf(cell) < 3)).toEqual([true, true, true]);
    expect(cellsOf(video, {})).toEqual(cells);
  });

  test('MC2 takes one cell from each of three rates', () => {
    const rates = [72, 72, 72, 100, 100, 100, 140, 140];
    const cells = cellsOf(
      gridWindow((column, block) => skin(sine(rates[column]), block)),
      { inputSet: 'mc2' },
    );
    expect(cells.map((cell) => rates[columnOf(cell)]).sort((a, b) => a - b)).toEqual([72, 100, 140]);
  });

  test('cells with a gap or with no variation are left out, and so are sets with no cell', () => {
    const spoilt = (column: number): Float64Array => (column < 5 ? still : still.with(9, Number.NaN));
    const scene = gridWindow((column, block) =>
      column === 0 && block === 0 ? skin(pulse, 1) : skin(spoilt(column), 1, 0),
    );
    expect(INPUT_SETS.mc2.groups(scene, 1).map(({ cells }) => cells)).toEqual([[0]]);
  });

  test('one forehead patch is only one ROI among the others', () => {
    const [{ signals }] = INPUT_SETS.rois.groups(regionWindow([...face.regions, patches[0]]), 1);
    expect(signals.map(({ name }) => name)).toEqual(['face', 'patch 2']);
  });

  test('a random set follows its seed', () => {
    const [first, again, other] = [1, 1, 2].map((seed) => cellsOf(video, { inputSet: 'mcr', seed }));
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  test('a drawn ROI keeps a blinking lamp out of the grid sets, and so does an exclusion zone', () => {
    const scene = gridWindow((column, block) => skin(column < 4 ? pulse : sine(120).map((x) => 9 * x), block));
    const shares = (isIn: (column: number) => boolean): Float32Array =>
      Float32Array.from({ length: BLOCKS.columns * BLOCKS.rows }, (_, block) => Number(isIn(block % BLOCKS.columns)));
    const choice = { method: 'pca', inputSet: 'mc1' };
    const grid = scene.grid as NonNullable<CameraWindow['grid']>;
    expect(rateError(scene, choice, 120)).toBeLessThan(1);
    const roiShare = shares((column) => column < 3);
    expect(rateError({ ...scene, hasDrawnRoi: true, grid: { ...grid, roiShare } }, choice)).toBeLessThan(2);
    const excludedShare = shares((column) => column >= 4);
    expect(rateError({ ...scene, grid: { ...grid, excludedShare } }, choice)).toBeLessThan(2);
  });
});

test.each(namesOf(selectors))('the selector %s picks the pulse from among noise', (selector) => {
  const found = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10].filter((seed) => {
    const regions = [0, 1, 2].map((i) =>
      region('forehead-patch', skin(i === seed % 3 ? contactPulse(BPM, seed) : still, 3 * seed + i), `patch ${i}`),
    );
    return rateError(regionWindow(regions), { method: 'green', inputSet: 'rois', selector }) < 2;
  });
  // One Markov model alone is a weak judge, in the paper too.
  expect(found.length).toBeGreaterThanOrEqual(['mm1', 'mm3'].includes(selector) ? 7 : 10);
});

test('a separation survives a dead colour, and says how its components weigh the colours', () => {
  const [r, g] = face.regions[0].colours;
  const { estimate, explain } = analyse(regionWindow([region('face', [r, g, still])]), { method: 'pca' });
  expect(estimate.heartRate).toBeCloseTo(BPM, -0.5);
  const [{ id, weights: shares }] = explain().components;
  expect(id).toBe('s1c1');
  expect(shares.map(({ name, weight }) => `${name} ${Math.abs(weight).toFixed(1)}`)).toEqual([
    'R 0.5',
    'G 0.5',
    'B 0.0',
  ]);
});

test('a weighted method needs only the colours that it weighs, and shows their shares', () => {
  const [, g, b] = face.regions[0].colours;
  const twoColours = regionWindow([region('face', [g, b])], { colours: ['G', 'B'] });
  const { estimate, explain, reliability } = analyse(twoColours, { method: 'custom', weights: [0, 3, -1] });
  expect(explain().components[0].weights).toEqual([
    { name: 'G', weight: 0.75 },
    { name: 'B', weight: -0.25 },
  ]);
  const mixed = regionWindow([region('face', [g.map((value, t) => 3 * value - b[t])])], { colours: ['Y'] });
  expect(estimate.snr).toBeCloseTo(analyse(mixed, { method: 'green' }).estimate.snr, 6);
  expect([reliability(), estimate.beats]).toEqual([{}, []]);
  expect(() => analyse(twoColours, { method: 'pos' })).toThrow(/needs the colours R, G, B, and this input has G, B/);
});

test('the selectors disagree where the steadiest rhythm is too slow to code as a heartbeat', () => {
  const disagree = (other: Float64Array): boolean => {
    const regions = [pulse, other].map((wave, i) => region('forehead-patch', skin(wave, i), `patch ${i}`));
    return analyse(regionWindow(regions), { method: 'green', inputSet: 'rois' }).estimate.selectorsDisagree;
  };
  expect([sine(36), pulse].map(disagree)).toEqual([true, false]);
});

test('all components together give back the inputs', () => {
  const { explain, backProject, reliability } = analyse(face, { method: 'jade' });
  const { components, inputs } = explain();
  const ids = components.map(({ id }) => id);
  const rebuilt = backProject(ids);
  expect(rebuilt).toHaveLength(3);
  for (const [i, { samples }] of rebuilt.entries()) expect(correlation(samples, inputs[i].samples)).toBeCloseTo(1, 6);
  expect(Object.keys(reliability()).sort()).toEqual(ids.sort());
});

test.each<[Partial<Parameters>, RegExp]>([
  [{ method: 'chrome' }, /not a method.*chrom/],
  [{ selector: 'cascsel' }, /not a selector for the camera/],
  [{ inputSet: 'constructor' }, /not an input set/],
  [{ method: 'pos', inputSet: 'mc1' }, /needs colours.*only green/],
  [{ method: 'custom' }, /no weights/],
  [{ method: 'custom', weights: [0, 0, 0] }, /no weights/],
  [{ inputSet: 'ms1' }, /already extracted/],
  [{ inputSet: 'forehead-cheeks' }, /needs a ROI with the role forehead or cheek/],
  [{ selector: 'mm2', markovMatrices: { mm2: [[1, 1]] } }, /not 2 by 2/],
  [{ markovMatrices: { mm2: [[1, 1], [1]] } }, /not 2 by 2/],
])('%j is refused', (choice, message) => {
  expect(() => analyse(face, choice)).toThrow(InputError);
  expect(() => analyse(face, choice)).toThrow(message);
});

test('a frame rate too low for a pulse is refused', () => {
  expect(() => analyse({ ...face, fs: 2 }, { method: 'green' })).toThrow(/2 frames a second/);
});

test.each([6, 12.5, 100])('every selector can explain the shortest window at %d frames a second', (fs) => {
  const sampleCount = 2 * fs;
  const colours = skin(contactPulse(BPM, 1, fs).subarray(0, sampleCount), 1);
  const brief = regionWindow([region('face', colours)], { fs, sampleCount, end: 2 });
  for (const method of ['pca', 'chrom', 'pos', 'cica']) {
    const { components } = analyse(brief, { method }).explain();
    expect(components.length).toBeGreaterThan(0);
    for (const { scores } of components) expect(Object.values(scores).filter(Number.isNaN)).toEqual([]);
  }
});
