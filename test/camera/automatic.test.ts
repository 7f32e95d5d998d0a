import { afterAll, describe, expect, test } from 'vitest';
import { FACE_BOX, FACE_VIDEO, read, tally, traces } from '../../bench/accuracy/camera-material.ts';
import { ratesInNoise } from '../../bench/accuracy/noise.ts';
import { createAnalysisPool } from '../../main/analysis/pool.ts';
import { cameraAnalyser } from '../../shared/camera/analyser.ts';
import { parametersSchema } from '../../shared/contract/analysis.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { hasRealData } from '../support/real-data.ts';
import { scratchFolder } from '../support/scratch.ts';

const [COLUMNS, ROWS, FS, SAMPLES] = [14, 12, 25, 250];
const parameters = parametersSchema.parse({ modality: 'camera' });

/** A face in a grey room, with a lamp that blinks at 54 a minute: strongly at the left, and a little everywhere. */
function room(index, { bpm, lamp = [1, 1, 1], colours = ['R', 'G', 'B'], skin = [2400, 1600, 1200] }) {
  const random = seededRandom(index + 1);
  const blocks = COLUMNS * ROWS;
  const means = new Float32Array(SAMPLES * colours.length * blocks).map((_, i) => {
    const [t, c, x, y] = [
      Math.floor(i / blocks / colours.length) / FS,
      Math.floor(i / blocks) % colours.length,
      i % COLUMNS,
      Math.floor((i % blocks) / COLUMNS),
    ];
    const isSkin = Math.hypot(x - 8, y - 6) < 4;
    const phase = (2 * Math.PI * t * (bpm ?? 0)) / 60;
    const pulse = isSkin && bpm ? 0.001 * [0.43, 1, 0.69][c] * (Math.sin(phase) + 1.3 * Math.sin(2 * phase)) : 0;
    const light = 1 + 0.03 * lamp[c] * (0.1 + Math.exp(-((x / 3) ** 2))) * Math.sin(2 * Math.PI * 0.9 * t);
    return Math.min(4095, (isSkin ? skin[c] : 2000 + 50 * c) * light * (1 - pulse) + 2 * random.normal());
  });
  const zeros = new Float32Array(blocks);
  const whole = colours.map((_, c) =>
    new Float64Array(SAMPLES).map((_value, t) => means[(t * colours.length + c) * blocks]),
  );
  return {
    ...{
      modality: 'camera',
      start: 10 * index,
      end: 10 * index + 10,
      fs: FS,
      firstSampleS: 10 * index,
      sampleCount: SAMPLES,
      colours,
      fullScale: 4095,
      hasDrawnRoi: false,
    },
    grid: {
      columns: COLUMNS,
      rows: ROWS,
      blockPx: 16,
      means,
      clippedShare: zeros,
      roiShare: zeros,
      excludedShare: zeros,
    },
    regions: [{ name: 'Frame', role: 'face', pixels: 1, colours: whole, converted: null, clippedShare: 0 }],
  };
}

function ratesOf(scenes) {
  const outcomes = scenes.map((scene, i) => cameraAnalyser.analyse(room(i, scene), parameters, null));
  return cameraAnalyser.finish(outcomes, parameters).map(({ heartRate }) => heartRate && 2 * Math.round(heartRate / 2));
}

test('a sudden change is followed, a stronger second harmonic is not, and no window is filled in', () => {
  expect(ratesOf([{ bpm: 70 }, { bpm: 70 }, {}, { bpm: 70 }, { bpm: 110 }])).toEqual([70, 70, null, 70, 110]);
});

test.each([
  ['one channel', { colours: ['Y'] }],
  ['clipped red', { skin: [5000, 3300, 2500] }],
])('with %s the pulse is found, and the lamp is not taken for one', (_name, scene) => {
  expect(ratesOf([{ ...scene, bpm: 80 }, scene])).toEqual([80, null]);
});

test('a lamp of the colour of the pulse may hide it, but gives no wrong rate', () => {
  const lamp = [0.4, 1, 0.7];
  const [withPulse, without] = ratesOf([{ lamp, bpm: 80 }, { lamp }]);
  expect([80, null]).toContain(withPulse);
  expect(without).toBeNull();
});

test('white and pink noise give no rate', () => {
  expect(ratesInNoise(20, 7).filter((bpm) => bpm !== null)).toEqual([]);
});

describe.skipIf(!hasRealData)('on real recordings', () => {
  const pool = createAnalysisPool(1);
  afterAll(() => pool.close());

  test('the face is found with and without a ROI, and the wall has no pulse', async () => {
    const bench = { pool, scratch: scratchFolder() };
    for (const rois of [FACE_BOX, undefined]) {
      for (const { bpm, truth } of await read(bench, [FACE_VIDEO], { rois }))
        expect(Math.abs(bpm - truth)).toBeLessThan(3);
    }
    expect(tally(await read(bench, [FACE_VIDEO], { rois: [60, 20, 100, 80] })).shown).toBe(0);
  });

  test('a tall dicrotic wave is not counted as a pulse', async () => {
    const { shown, right } = tally(await read({ pool, scratch: scratchFolder() }, traces('finger', '11')));
    expect([shown > 5, right]).toEqual([true, shown]);
  });

  test.each([
    ['monkey', 0.5],
    ['finger', 0.85],
  ])('%s traces are right where they are shown', async (prefix, share) => {
    const { windows, shown, right } = tally(await read({ pool, scratch: scratchFolder() }, traces(prefix)));
    expect(shown / windows).toBeGreaterThanOrEqual(share);
    expect(right / shown).toBeGreaterThanOrEqual(0.95);
  });
});
