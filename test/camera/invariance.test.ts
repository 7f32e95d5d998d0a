import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEPARATORS } from '../../shared/bss/separators.ts';
import { CAMERA_SELECTORS } from '../../shared/camera/published/selectors.ts';
import type { Parameters } from '../../shared/contract/analysis.ts';
import type { Rows } from '../../shared/kernels/kernels.ts';
import { analyse, contactPulse, region, regionWindow, skin } from './windows.ts';

const RUNS = { seed: 1, numRuns: 8 };
const three = <Item>(item: fc.Arbitrary<Item>): fc.Arbitrary<Item[]> => fc.array(item, { minLength: 3, maxLength: 3 });
const colours = fc
  .tuple(fc.integer({ min: 50, max: 150 }), fc.integer({ min: 1, max: 1000 }))
  .map(([bpm, seed]) => skin(contactPulse(bpm, seed), seed));
const gain = fc.integer({ min: -4, max: 4 }).map((exponent) => 7 ** exponent);
const signedGain = fc.tuple(gain, fc.constantFrom(-1, 1)).map(([size, sign]) => size * sign);
const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });

const scaled = (rows: Rows, gains: number[]): Rows => rows.map((row, c) => row.map((value) => value * gains[c]));

function expectSameRate(before: Rows, after: Rows, choice: Partial<Parameters>): void {
  const [was, is] = [before, after].map((rows) => analyse(regionWindow([region('face', rows)]), choice).estimate);
  expect(Math.abs((is.heartRate ?? Number.NaN) - (was.heartRate ?? Number.NaN))).toBeLessThan(0.25);
}

test.each([
  ...SEPARATORS.map(({ name }) => ({ method: name, selector: 'self-snr' })),
  ...Object.keys(CAMERA_SELECTORS).map((selector) => ({ method: 'jade', selector })),
])('$method with $selector ignores the gain, sign and order of the channels', (choice) => {
  fc.assert(
    fc.property(colours, three(signedGain), order, (rows, gains, places) => {
      const shuffled = places.map((c) => rows[c]);
      expectSameRate(rows, scaled(shuffled, gains), choice);
    }),
    RUNS,
  );
});

test.each(['green', 'green-red', 'chrom', 'pos', 'pbv', 'cica'])(
  '%s ignores the gain and sign of each colour',
  (method) => {
    fc.assert(
      fc.property(colours, three(signedGain), (rows, gains) => expectSameRate(rows, scaled(rows, gains), { method })),
      RUNS,
    );
  },
);

test.each(['lgi', 'omit', 'o3c'])('%s ignores a gain and sign that the colours share', (method) => {
  fc.assert(
    fc.property(colours, signedGain, (rows, all) => expectSameRate(rows, scaled(rows, [all, all, all]), { method })),
    RUNS,
  );
});

test.each(['green', 'chrom', 'pos', 'o3c', 'cica', 'lab-a'])('%s finds its colours by name, in any order', (method) => {
  fc.assert(
    fc.property(colours, order, (rows, places) => {
      const [usual, shuffled] = [[0, 1, 2], places].map((at) => {
        const face = region(
          'face',
          at.map((c) => rows[c]),
        );
        return analyse(regionWindow([face], { colours: at.map((c) => 'RGB'[c]) }), { method }).estimate.heartRate;
      });
      expect(shuffled).toBe(usual);
    }),
    RUNS,
  );
});
