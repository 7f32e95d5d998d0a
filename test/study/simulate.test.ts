import { expect, test } from 'vitest';
import { localMaxima } from '../../shared/dsp/peaks.ts';
import { seededRandom } from '../../shared/dsp/random.ts';
import { mean, standardDeviation } from '../../shared/dsp/statistics.ts';
import { beatOnsets, PULSE_SUBJECTS, pulseWave } from '../../shared/study/pulse-model.ts';
import { EXPERIMENTS } from '../../shared/study/simulate/experiments.ts';
import { simulationFindings } from '../../shared/study/simulate/findings.ts';
import { delayedCopies } from '../../shared/study/simulate/mixtures.ts';
import { PULSE_RECORDS, pulseSegment } from '../../shared/study/simulate/sources.ts';
import { summariseSimulation } from '../../shared/study/simulate/summary.ts';
import { runTrial, simulationTrials } from '../../shared/study/simulate/trials.ts';

const intervalsOf = (onsets: number[]) => onsets.slice(1).map((end, k) => end - onsets[k]);

test.each(PULSE_SUBJECTS)('the pulse of the subject aged $age has one peak a beat, in the stated rhythm', (subject) => {
  const random = seededRandom(1);
  const onsets = beatOnsets(subject, 'regular', 40, random);
  expect(mean(intervalsOf(onsets))).toBeCloseTo(subject.beatS, 9);
  expect(standardDeviation(intervalsOf(onsets))).toBeCloseTo(0.03, 9);
  expect(localMaxima(pulseWave(subject, onsets, 100, random), 70)).toHaveLength(40);
  expect(standardDeviation(intervalsOf(beatOnsets(subject, 'irregular', 100, random)))).toBeGreaterThan(0.06);
});

test('determined mixtures give the order and size of the figures in appendix A.3', () => {
  const trials = simulationTrials({ experiments: ['determined'], segments: 2, resamples: 0 });
  const figures = summariseSimulation(trials.filter(({ condition }) => condition === 'STEP').flatMap(runTrial));
  const rhos = figures.filter(({ measure, condition }) => measure === 'rho' && condition === 'STEP');
  expect(rhos).toHaveLength(6);
  for (const { algorithm, mean, thesis } of rhos) expect(Math.abs(mean - thesis), algorithm).toBeLessThan(0.07);
}, 60_000);

test.each(EXPERIMENTS)(
  'a trial of $name is finite and repeatable',
  ({ name, conditions }) => {
    const trial = simulationTrials({ experiments: [name], resamples: 0 }).find(
      (t) => t.condition === conditions[1].name,
    );
    const rows = runTrial(trial);
    expect(rows.map((row) => row.algorithm)).toEqual(conditions[1].algorithms);
    for (const row of rows) expect(Number.isFinite(row.deltaSnrDb + row.dPerp + row.inputSnrDb)).toBe(true);
    expect(runTrial(JSON.parse(JSON.stringify(trial)))).toEqual(rows);
  },
  60_000,
);

test('Umax is given for the methods that turn the whitened signals', () => {
  const [pca, ...others] = runTrial(simulationTrials({ experiments: ['determined'], resamples: 3 })[0]);
  expect(pca.uMax).toBeNull();
  expect(Math.max(...others.map((row) => row.uMax))).toBeGreaterThan(0);
}, 60_000);

test('under embedding too the component is picked by correlation, not the sinusoid by its SNR', () => {
  const trials = simulationTrials({ experiments: ['convolutive'], segments: 12, resamples: 0 });
  const rows = trials.filter(({ condition }) => condition === '1').flatMap(runTrial);
  const withSin = rows.filter(({ others }) => others === 'SIN');
  expect(mean(withSin.map((row) => row.highestDeltaSnrDb - row.deltaSnrDb))).toBeGreaterThan(2);
  const { mean: withoutSin } = summariseSimulation(rows).find(({ measure }) => measure === 'deltaSnrWithoutSinDb');
  expect(withoutSin).toBeLessThan(-0.5);
});

test("the peaks give each record's true rate, premature beats included", () => {
  for (const [record, { name, subject, rhythm }] of PULSE_RECORDS.entries()) {
    const random = seededRandom(1);
    const found = Array.from({ length: 30 }, () => pulseSegment(record, 1, random).intervalsS).flat();
    const modelledS = rhythm === 'regular' ? subject.beatS : subject.irregular.intervalS;
    expect(Math.abs(mean(found) / modelledS - 1), name).toBeLessThan(0.03);
  }
});

test('delayed copies are shortened, not padded', () => {
  expect(delayedCopies([Float64Array.of(1, 2, 3, 4)], 2).map((row) => [...row])).toEqual([
    [3, 4],
    [2, 3],
    [1, 2],
  ]);
});

test("the hypotheses are tested on the records' means, and set beside the thesis's findings", () => {
  const [template] = runTrial(simulationTrials({ experiments: ['convolutive'] })[0]);
  const rowsOf = (experiment, gains: Record<string, number>) =>
    Object.entries(gains).flatMap(([condition, gain]) =>
      PULSE_RECORDS.flatMap(({ name }, k) =>
        [-9, 9].map((noise, segment) => ({
          ...template,
          experiment,
          condition,
          subject: name,
          segment,
          sourceSnrDb: k,
          deltaSnrDb: gain + noise + ((k + 1) * (-1) ** k) / 100,
        })),
      ),
    );
  const { tables } = simulationFindings([
    ...rowsOf('convolutive', { 1: -2, 5: 0, 10: 0 }),
    ...rowsOf('embedding', { 1: 0, 2: -1, 100: -2 }),
  ]);
  expect(
    tables['tests.csv'].map(({ hypothesis, test, verdict, thesis }) => [hypothesis, test, verdict, thesis]),
  ).toEqual([
    ['3-2', 'Spearman', 'negative', 'negative'],
    ['3-3', 'Friedman', 'differ', 'differ'],
    ['3-3', 'Wilcoxon', 'differ', 'differ'],
    ['3-3', 'Wilcoxon', 'not significant', 'differ'],
    ['3-3', 'Wilcoxon', 'not significant', 'not significant'],
  ]);
  expect(tables['tests.csv'][2].p).toBeCloseTo(2 / 64, 9);
});

test('an unknown experiment is refused with the known ones', () => {
  expect(() => simulationTrials({ experiments: ['mattress'] })).toThrow('underdetermined');
});
