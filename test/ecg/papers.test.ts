import { describe, expect, test } from 'vitest';
import { analyseAt } from '../../bench/ecg/windows.ts';
import { separate } from '../../shared/bss/separate.ts';
import type { Parameters } from '../../shared/contract/analysis.ts';
import { ECG_SELECTORS } from '../../shared/ecg/selectors.ts';
import { type ComponentSet, componentSet } from '../../shared/ecg/thesis/component-set.ts';
import { finalBeats, prepare } from '../../shared/ecg/thesis/detector.ts';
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

describe('the chain', () => {
  const [regular, , , , , halfAsFast] = sources;
  const run = (leads: Float64Array[], choice: Partial<Parameters>) => analyseAt({ leads, fs }, 0, choice);

  test.each<Partial<Parameters>>([
    {},
    { method: 'sobi', lags: 1 },
    { contrast: 'tanh', approach: 'deflation', lags: 1 },
  ])('separates by FastICA at lags 0-10, for skewness and all at once, unless told otherwise: %j', (choice) => {
    const options = { method: 'fastica', lags: 10, contrast: 'skew', approach: 'symmetric', ...choice };
    const { estimate, waveform } = run([regular], { ...choice, selector: 'rcode' });
    const chosen = separate([regular], options).sources[Number(estimate.component.slice(1)) - 1];
    expect(waveform.samples[99]).toBeCloseTo(prepare([chosen], fs)[0][99], 5);
  });

  test('names its pick, shows every score, and says when RCODE would give another rate', () => {
    const [byCode, byKurtosis] = ['rcode', 'kurt'].map((selector) =>
      run([regular, halfAsFast], { method: 'jade', lags: 0, selector }),
    );
    expect(byCode.estimate).toMatchObject({ heartRate: expect.closeTo(75, 0), selectorsDisagree: false });
    expect(byKurtosis.estimate).toMatchObject({ heartRate: expect.closeTo(37.5, 0), selectorsDisagree: true });
    const { why, components } = byKurtosis.explain();
    const number = byKurtosis.estimate.component.slice(1);
    expect([components[0].label, byKurtosis.waveform.name]).toEqual([`Component ${number}`, `Component ${number}`]);
    expect(why).toContain(`KURT chose component ${number} of 2`);
    expect(components[0].scores).toMatchObject({ HC: 1, Kurtosis: expect.any(Number) });
  });

  test('two components with one rate are no disagreement', () => {
    const later = regular.map((_, t) => regular.at(t - 50) ** 3);
    const { estimate, explain } = run([regular, later], { method: 'jade', lags: 0, selector: 'kurt' });
    expect(explain().picks.rcode).not.toBe(estimate.component);
    expect(estimate.selectorsDisagree).toBe(false);
  });

  test('leaves out a lead with a gap, and names why nothing is left', () => {
    const [broken, flat] = [regular.slice().fill(Number.NaN, 500, 1000), regular.map(() => 1)];
    const choice = { method: 'pca', lags: 0 };
    const { estimate, backProject } = run([broken, regular], choice);
    expect(backProject([estimate.component]).map(({ samples }) => samples[0])).toEqual([
      Number.NaN,
      expect.closeTo(regular[0]),
    ]);
    expect(backProject([])[1].samples[0]).not.toBeCloseTo(regular[0]);
    expect([[broken], [broken, flat]].map((leads) => run(leads, choice).estimate.reasonCode)).toEqual([
      'gap',
      'lead-off',
    ]);
  });
});
