import { expect } from 'vitest';
import { type Judgement, ranking } from '../../shared/ecg/selectors.ts';

/** A signal of test/fixtures/methods: sines as [height, Hz, phase], and bells as [height, time, width]. */
export interface Recipe {
  tones: number[][];
  bumps: number[][];
}

export function sampled({ tones, bumps }: Recipe, fs: number): Float64Array {
  const samples = new Float64Array(10 * fs);
  for (let t = 0; t < samples.length; t++) {
    for (const [height, hz, phase] of tones) samples[t] += height * Math.sin((2 * Math.PI * hz * t) / fs + phase);
    for (const [height, atS, widthS] of bumps) samples[t] += height * Math.exp(-(((t / fs - atS) / widthS) ** 2) / 2);
  }
  return samples;
}

export const rowsOf = (matrix: number[][]): Float64Array[] => matrix.map((row) => Float64Array.from(row));

export const everyNth = (samples: ArrayLike<number>, n: number): number[] =>
  Array.from(samples).filter((_, t) => t % n === 0);

/** For `toEqual`: these numbers, to so many decimals. */
export const near = (values: number[], digits = 4): unknown[] => values.map((value) => expect.closeTo(value, digits));

export interface ExpectedJudgements {
  scores: Record<string, number[]>;
  ranking: number[];
}

/** Every score of every component, and their whole order. */
export function expectJudgements(judgements: Judgement[], expected: ExpectedJudgements): void {
  for (const [name, values] of Object.entries(expected.scores))
    expect(
      judgements.map(({ scores }) => scores[name]),
      name,
    ).toEqual(near(values));
  expect(ranking(judgements)).toEqual(expected.ranking);
}
