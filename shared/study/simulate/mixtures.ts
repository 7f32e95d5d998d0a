import { embed } from '../../bss/embedding.ts';
import { multiply, zeroRows } from '../../dsp/matrix.ts';
import type { Random } from '../../dsp/random.ts';
import type { Rows } from '../../kernels/kernels.ts';

/** As a colour camera has. */
const SENSORS = 3;
const CONVOLUTION_LAGS = 9;
const DRIFT_SD = 0.05;

export type Mixture = (sources: Rows, random: Random) => Rows;

export const instantaneous: Mixture = (sources, random) =>
  multiply(
    zeroRows(SENSORS, sources.length).map((row) => row.map(random.normal)),
    sources,
  );

/** Section 4.1.1 shortens delayed copies to the samples that all of them have. They end where the signals end. */
export const delayedCopies = (signals: Rows, lags: number): Rows => embed(signals, lags).map((row) => row.slice(lags));

export const convolutive: Mixture = (sources, random) =>
  instantaneous(delayedCopies(sources, CONVOLUTION_LAGS), random);

/** x(k) = (A + A_k) · s(k), with a new small A_k for every sample. */
export const nonStationary: Mixture = (sources, random) =>
  instantaneous(sources, random).map((sensor) =>
    sensor.map((x, k) => sources.reduce((total, source) => total + DRIFT_SD * random.normal() * source[k], x)),
  );
