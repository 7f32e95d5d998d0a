import { expect, test } from 'vitest';
import { roiQualities } from '../../shared/camera/roi-quality.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import { BPM, contactPulse, gridWindow, region, SAMPLES, SKIN_LEVELS, sine, skin } from './windows.ts';

const WALL_LEVELS = [120, 140, 160];
const pulse = contactPulse(BPM, 1);

/** Each colour swings by its own share, at a heart-like rate. */
function swinging(levels: number[], shares: number[], seed: number): Rows {
  const random = seededRandom(seed);
  return levels.map((level, c) => sine(97).map((value) => level * (1 + shares[c] * value) + 0.03 * random.normal()));
}

function gradeOf(colours: Rows, wallShares = [0, 0, 0]) {
  const picture = gridWindow((column, block) =>
    column < 4 ? skin(pulse, block) : swinging(WALL_LEVELS, wallShares, block),
  );
  return roiQualities({ ...picture, hasDrawnRoi: true, regions: [region('skin', colours)] })[0];
}

test('the grade and the strength fall as the noise grows', () => {
  const qualities = [0.03, 0.35, 0.7].map((noise) => gradeOf(skin(pulse, 99, noise)));
  expect(qualities.map(({ grade }) => grade)).toEqual(['strong', 'usable', 'faint']);
  expect(qualities[0].strength).toBeGreaterThan(qualities[1].strength);
  expect(qualities[1].strength).toBeGreaterThan(qualities[2].strength);
});

const LIKE_BLOOD = [0.0017, 0.004, 0.0027];

test.each([
  ['a wall', 'not-skin', swinging(WALL_LEVELS, [0, 0, 0], 99)],
  ['cloth of the colour of skin', 'none', swinging(SKIN_LEVELS, [0, 0, 0], 99)],
  ['a lamp on a wall', 'unproven', swinging(WALL_LEVELS, LIKE_BLOOD, 99)],
  ['a warm lamp on skin', 'none', swinging(SKIN_LEVELS, [0.012, 0.004, 0.002], 99)],
  ['a green lamp on skin', 'unproven', swinging(SKIN_LEVELS, [0, 0.004, 0], 99)],
  ['nodding, which changes the shading', 'unproven', swinging(SKIN_LEVELS, [0.02, 0.022, 0.021], 99)],
  ['nodding over an edge', 'unproven', swinging(SKIN_LEVELS, [0.02, 0.05, 0.035], 99)],
  ['a lost track', 'no-data', SKIN_LEVELS.map(() => new Float64Array(SAMPLES).fill(Number.NaN))],
])('%s is no pulse', (_what, grade, colours) => {
  expect(gradeOf(colours)).toMatchObject({ grade, strength: 0 });
});

test('a light with the very colours of blood is known by the wall', () => {
  const lit = swinging(SKIN_LEVELS, LIKE_BLOOD, 99);
  expect(gradeOf(lit).grade).toBe('strong');
  expect(gradeOf(lit, LIKE_BLOOD).strength).toBe(0);
});

test('what covers the skin beside the window does not count against it', () => {
  const covered = skin(pulse, 99).map((levels, c) => levels.fill(WALL_LEVELS[c], 0.6 * SAMPLES));
  const picture = { ...gridWindow((_column, block) => skin(pulse, block)), regions: [region('skin', covered)] };
  expect(roiQualities({ ...picture, end: 6 })[0].strength).toBeGreaterThan(0);
  expect(roiQualities({ ...picture, start: 6 })[0].grade).toBe('not-skin');
});
