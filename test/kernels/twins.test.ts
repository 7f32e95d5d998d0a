import { describe, expect, test } from 'vitest';
import { nativePaths } from '../../native/load.ts';
import { butterworthBandPass, butterworthHighPass } from '../../shared/dsp/butterworth.ts';
import { covariance, identity, multiply, multiplyTransposed, transpose, zeroRows } from '../../shared/dsp/matrix.ts';
import { hann } from '../../shared/dsp/taper.ts';
import { CONTRASTS, type Contrast, type Kernels, type Rows, type Weights } from '../../shared/kernels/kernels.ts';
import { thirdMomentCount } from '../../shared/kernels/third-moments.ts';
import { twins } from '../../shared/kernels/twins.ts';
import { unitsOf, weightsOf } from '../../shared/kernels/weights.ts';
import { largestDifference, noiseRows } from './rows.ts';

const paths = nativePaths();

/** Rows × samples: around the vector widths and tiles, with every radix and two prime lengths. */
const SHAPES = [
  [1, 1],
  [2, 2],
  [3, 17],
  [7, 60],
  [9, 1001],
  [17, 257],
  [33, 250],
  [83, 161],
];

function filled(units: number, size: number, fill: (out: Weights) => void): Rows {
  const out = new Float32Array(units * size).fill(Number.NaN);
  fill(out);
  return unitsOf(out, size);
}

for (const path of ['portable', 'avx2', 'avx512']) {
  describe.skipIf(!paths[path])(path, () => {
    const native = paths[path];

    function differenceFromTwin(rows: number, length: number, run: (kernels: Kernels, out: Rows) => void): number {
      const [actual, expected] = [native, twins].map((kernels) => {
        const out = noiseRows(rows, length, 99);
        run(kernels, out);
        return out;
      });
      return largestDifference(actual, expected);
    }

    describe.each(SHAPES)('%i × %i', (rows, length) => {
      const signals = noiseRows(rows, length, 1);

      test('products', () => {
        const [weights, others] = [noiseRows(rows + 2, rows, 2), noiseRows(5, length, 3)];
        expect(differenceFromTwin(rows + 2, length, (k, out) => k.multiply(weights, signals, out))).toBeLessThan(1e-12);
        const sparse = weights.map((row, i) => row.map((weight, k) => ((i + k) % 6 ? 0 : weight)));
        expect(differenceFromTwin(rows + 2, length, (k, out) => k.multiply(sparse, signals, out))).toBeLessThan(1e-12);
        for (const b of [signals, others])
          expect(differenceFromTwin(rows, b.length, (k, out) => k.multiplyTransposed(signals, b, out))).toBeLessThan(
            1e-10,
          );
      });

      test('eigenvectors, also of a singular matrix', () => {
        const matrix = covariance([...signals, signals[0], new Float64Array(length)]);
        const size = rows + 2;
        const [values, vectors] = [new Float64Array(size), zeroRows(size, size)];
        native.symmetricEigen(matrix, values, vectors);
        const stretched = vectors.map((vector, k) => vector.map((x) => x * values[k]));
        expect(largestDifference(multiply(vectors, matrix), stretched)).toBeLessThan(1e-12);
        expect(largestDifference(multiplyTransposed(vectors, vectors), identity(size))).toBeLessThan(1e-12);
        expect(differenceFromTwin(1, size, (k, [out]) => k.symmetricEigen(matrix, out, vectors))).toBeLessThan(1e-12);
      });

      const nearestOrthogonal = (kernels: Kernels, matrix: Rows): Rows =>
        filled(rows, rows, (out) => kernels.orthogonalise(weightsOf(matrix), rows, out));

      test('orthogonalisation', () => {
        const matrix = noiseRows(rows, rows, 4);
        expect(largestDifference(nearestOrthogonal(native, matrix), nearestOrthogonal(twins, matrix))).toBeLessThan(
          2e-4,
        );
      });

      test.each([0, 1e-9, 1e-6, 1e-4])('orthogonalisation, with singular values from %d to 1', (smallest) => {
        const [left, right] = [6, 7].map((seed) => nearestOrthogonal(twins, noiseRows(rows, rows, seed)));
        const graded = right.map((row, i) => row.map((x) => x * smallest ** (i / Math.max(1, rows - 1))));
        for (const matrix of [multiply(left, graded), graded.with(0, new Float64Array(rows))]) {
          const nearest = nearestOrthogonal(native, matrix);
          expect(largestDifference(multiplyTransposed(nearest, nearest), identity(rows))).toBeLessThan(2e-5);
          // Only the nearest one leaves a symmetric factor.
          const factor = multiplyTransposed(matrix, nearest);
          expect(largestDifference(factor, transpose(factor))).toBeLessThan(2e-3);
        }
      });

      const samples = Float32Array.from(signals.flatMap((signal) => [...signal]));

      describe.each([1, rows])('with %i units', (units) => {
        const weights = weightsOf(noiseRows(units, rows, 5)).map((x) => x / Math.sqrt(rows));
        const step = (kernels: Kernels, contrast: Contrast): Rows =>
          filled(units, rows, (out) =>
            kernels.fixedPointStep(samples, rows, weights, CONTRASTS.indexOf(contrast), out),
          );

        test('the step from third moments is the step from the samples', () => {
          for (const [first, second] of [
            [native, twins],
            [twins, native],
          ]) {
            const moments = new Float32Array(thirdMomentCount(rows));
            first.thirdMoments(signals, moments);
            const stepped = filled(units, rows, (out) => second.skewStep(moments, rows, weights, out));
            expect(largestDifference(stepped, step(twins, 'skew'))).toBeLessThan(1e-4);
          }
        });

        test.each(CONTRASTS)('FastICA step, %s', (contrast) => {
          expect(largestDifference(step(native, contrast), step(twins, contrast))).toBeLessThan(1e-4);
        });
      });

      test.each([1, 3])('changes of blocks, over %i frames', (group) => {
        const frames = Float32Array.from(noiseRows(1, (length * group + group - 1) * 7, 2)[0], (x, i) =>
          i % 7 === 0 ? x : i % 7 === 1 ? 0 : 100 + x,
        );
        const offsets = Int32Array.from(signals, (_, i) => (3 * i) % 7);
        const changes = (k: Kernels, out: Rows) => k.blockChanges(frames, 7, group, offsets, out);
        expect(differenceFromTwin(rows, length, changes)).toBeLessThan(1e-15);
        expect(() => native.blockChanges(frames, 7, group, offsets.with(0, 7), signals)).toThrow(/leaves the frame/);
      });

      test('steps and band powers', () => {
        for (const setSize of [1, rows]) {
          const withoutSteps = (k: Kernels, out: Rows) => {
            for (const [i, row] of out.entries())
              row.set(signals[i].map((x, t) => (i === 2 || t % 5 === 0 ? 0 : x ** 3)));
            k.removeSteps(out, setSize, Float64Array.of(7, 0.01));
          };
          expect(differenceFromTwin(rows, length, withoutSteps)).toBe(0);
        }
        const sos = butterworthBandPass(2, 0.7, 4, 30);
        const powers = (k: Kernels, [out]: Rows) => k.bandPowers(sos, Math.min(15, length - 1), signals, out);
        expect(differenceFromTwin(1, rows, powers)).toBeLessThan(1e-10);
      });

      test('filters, envelopes and spectra', () => {
        const runs: ((k: Kernels, out: Rows) => void)[] = [
          (k, out) => k.filterZeroPhase(butterworthHighPass(5, 0.5, 500), Math.min(18, length - 1), signals, out),
          (k, out) => k.filterZeroPhase(butterworthBandPass(6, 0.5, 4, 30), 0, signals, out),
          (k, out) => k.convolve(signals, noiseRows(1, 50, 6)[0], out),
          (k, out) => k.convolve(signals, noiseRows(1, 7, 6)[0], out),
          (k, out) => k.envelope(signals, out),
        ];
        expect(differenceFromTwin(rows, 3, (k, out) => k.moments(signals, out))).toBeLessThan(1e-12);
        for (const run of runs) expect(differenceFromTwin(rows, length, run)).toBeLessThan(1e-8);
        for (const fftLength of [length, 1024]) {
          const spectra = (k: Kernels, out: Rows) => k.powerSpectra(signals, hann(length), fftLength, out);
          expect(differenceFromTwin(rows, (fftLength >> 1) + 1, spectra)).toBeLessThan(1e-8);
        }
      });
    });

    test.each([
      [1, 1, 16, 1, 1, 0],
      [49, 10, 32, 5, 1, 0],
      [101, 48, 48, 3, 4, 1],
      [7, 21, 192, 3, 32, 1],
    ])('a layer and its gradients: %i frames of %i to %i units', (frames, width, units, taps, dilation, rectifies) => {
      const floats = (length, seed) => Float32Array.from(noiseRows(1, length, seed)[0]);
      const layer = [
        floats(frames * width, 1),
        floats((taps * width + 1) * units, 2),
        width,
        taps,
        dilation,
        rectifies,
      ];
      const [actual, expected] = [native, twins].map((kernels) => {
        const results = [floats(frames * units, 3), floats(layer[1].length, 4), floats(frames * width, 5)];
        kernels.addLayer(...layer, results[0]);
        kernels.addLayerGradient(...layer, floats(frames * units, 6), results[1], results[2]);
        return results;
      });
      expect(largestDifference(actual, expected)).toBeLessThan(1e-4);
    });

    test('a flat or invalid signal stays so, and spoils no other', () => {
      const signals = noiseRows(16, 64, 7);
      signals[0].fill(0);
      signals[1][3] = Number.NaN;
      const [actual, expected] = [native, twins].map((kernels) => {
        const out = zeroRows(16, 33);
        kernels.powerSpectra(signals, hann(64), 64, out);
        return out;
      });
      expect(actual.slice(0, 2)).toEqual(expected.slice(0, 2));
      expect(largestDifference(actual.slice(2), expected.slice(2))).toBeLessThan(1e-10);
    });

    test('every entry point refuses each buffer that is missing, short or of the wrong kind', () => {
      const [square, out, vector] = [noiseRows(5, 5, 8), zeroRows(5, 5), hann(5)];
      const [weights, stepped] = [weightsOf(square), weightsOf(out)];
      const layer = [weights, new Float32Array(256), 5, 3, 2, 1];
      const calls: Record<keyof Kernels, unknown[]> = {
        multiply: [square, square, out],
        multiplyTransposed: [square, square, out],
        symmetricEigen: [identity(5), vector, out],
        orthogonalise: [weights, 5, stepped],
        fixedPointStep: [new Float32Array(50), 5, weights, 0, stepped],
        filterZeroPhase: [vector, 2, square, out],
        thirdMoments: [square, new Float32Array(35)],
        skewStep: [new Float32Array(35), 5, weights, stepped],
        envelope: [square, out],
        moments: [square, zeroRows(5, 3)],
        convolve: [square, Float64Array.of(1), out],
        powerSpectra: [square, vector, 8, out],
        blockChanges: [new Float32Array(50), 10, 1, Int32Array.of(0, 1, 2, 3, 9), out],
        removeSteps: [square, 5, Float64Array.of(7, 1)],
        bandPowers: [vector, 2, square, new Float64Array(5)],
        addLayer: [...layer, new Float32Array(80)],
        addLayerGradient: [...layer, ...[80, 256, 25].map((length) => new Float32Array(length))],
      };
      const spoilt = (good: unknown): unknown[] => {
        if (typeof good === 'number') return [-1, 0.5, 2 ** 40, Number.NaN];
        if (Array.isArray(good))
          return [[], good.slice(1), good.with(4, new Float64Array(4)), good.with(0, new Float32Array(5))];
        return [(good as Float64Array).subarray(1), new Uint8Array(50)];
      };
      for (const [name, args] of Object.entries(calls)) {
        const kernel = native[name as keyof Kernels] as (...args: unknown[]) => void;
        kernel(...args);
        args.forEach((good, i) => {
          for (const bad of [undefined, 'text', ...spoilt(good)])
            expect(() => kernel(...args.with(i, bad)), `${name}, argument ${i}`).toThrow(RangeError);
        });
      }
    });
  });
}
