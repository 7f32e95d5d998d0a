import { expect, test } from 'vitest';
import { ECG_SELECTORS } from '../../shared/ecg/selectors.ts';
import { type ComponentSet, componentSet } from '../../shared/ecg/thesis/component-set.ts';
import { finalBeats } from '../../shared/ecg/thesis/detector.ts';
import { hamanehCriterion } from '../../shared/ecg/thesis/period-test.ts';
import { sparseCodes } from '../../shared/ecg/thesis/sparse-code.ts';
import expected from '../fixtures/methods/ecg.json' with { type: 'json' };
import { expectJudgements, near, sampled } from '../support/fixture-waves.ts';

const { fs } = expected;
const sources = Object.values(expected.waves).map((wave) => sampled(wave, fs));
const components = (): ComponentSet => componentSet(sources, fs);

test("the detector finds NumPy's peaks, codes and beats", () => {
  const { peaks, codes, prepared } = components();
  for (const [c, name] of Object.keys(expected.waves).entries()) {
    expect(peaks[c], name).toEqual(near(expected.peaks[c]));
    expect(codes[c].code, name).toBe(expected.codes[c]);
    expect(finalBeats(prepared[c], fs), name).toEqual(near(expected.beats[c]));
  }
});

test.each(Object.entries(ECG_SELECTORS))("%s gives NumPy's scores and order", (name, { judge }) =>
  expectJudgements(judge(components()), expected.selectors[name]),
);

test.each(expected.allExcluded)('CASCSEL relaxes an exclusion that would leave nothing: %#', (part) =>
  expectJudgements(ECG_SELECTORS.cascsel.judge({ sources: part.components.map((c) => sources[c]), fs }), part),
);

test.each(expected.trains)("peak times give NumPy's codes, dH and HC: %#", ({ peaks, codes, dH, HC }) => {
  expect(sparseCodes(peaks, 10)).toEqual(codes.map((code, c) => ({ code, dH: expect.closeTo(dH[c], 6) })));
  expect(peaks.map(hamanehCriterion)).toEqual(HC);
});
