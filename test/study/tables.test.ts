import { expect, test } from 'vitest';
import { csvText } from '../../main/report/data/csv.ts';
import { studyDesignSchema } from '../../shared/contract/study.ts';
import { mean } from '../../shared/dsp/statistics.ts';
import { colourFindings } from '../../shared/study/colours/findings.ts';
import { compareFindings } from '../../shared/study/compare/findings.ts';
import { UPPER_BOUND } from '../../shared/study/compare/measure.ts';
import cases from '../fixtures/statistics/expected.json' with { type: 'json' };

const expected = cases['distinct values'];
const { groups, covariates } = expected;
const near = (value: number) => expect.closeTo(value, 8);

const WINDOW = {
  ...{ group: '', roi: '', modality: 'camera', method: 'pca', inputSet: 'auto', dimension: null, markovBand: null },
  ...{
    selector: 'auto',
    startS: 0,
    referenceBpm: 70,
    bpm: 70,
    quality: 0,
    inputQuality: 0,
    isBest: true,
    components: 3,
  },
};
/** One window for each of the fixture's ten subjects. */
const cohort = (fields) => groups[0].map((_, s) => ({ ...WINDOW, subject: `s${s}`, ...fields(s) }));

function study(question, rows) {
  const design = studyDesignSchema.parse({ kind: 'compare', question });
  const { sections, tables } = compareFindings([{ rows, notices: [] }], design);
  const section = (title: RegExp) => sections.find((one) => title.test(one.title));
  return {
    section,
    cell(title: RegExp, row: string, column: string) {
      const { table } = section(title);
      return table.find(([name]) => name === row)[table[0].indexOf(column)];
    },
    tidy: (file: string, title: RegExp) => tables[file].filter(({ table }) => title.test(table)),
  };
}

test("the 2017 study tests the paper's pairs, on the upper bounds, as SciPy does", () => {
  const sets = ['ms1', 'ms2', 'face'];
  const arm = (method, outputs) =>
    sets.flatMap((inputSet, g) =>
      [UPPER_BOUND, 'auto'].flatMap((selector) =>
        cohort((s) => ({
          ...{ method, inputSet, selector, inputQuality: covariates[g][s] },
          quality: selector === UPPER_BOUND ? outputs[g][s] : -20,
        })),
      ),
    );
  const { cell, tidy, section } = study('wedekind-2017', [
    ...arm('pca', groups),
    ...arm('fastica', [groups[1], groups[1], groups[2].map((snr) => snr + 5)]),
  ]);
  expect(cell(/Table 3/, 'MS1', 'PCA')).toMatch(`${mean(groups[0]).toFixed(2)} ± `);
  expect(tidy('pairs.csv', /Table 3/)[0]).toMatchObject({
    t_p: near(expected.pairedT[1]),
    hedges_g: near(expected.hedges[0]),
  });
  expect(
    tidy('pairs.csv', /Table 2/).map(({ first, second, mean_difference }) => [first, second, mean_difference]),
  ).toEqual([
    ['MS1', 'Face', near(mean(covariates[0]) - mean(covariates[2]))],
    ['MS2', 'Face', near(mean(covariates[1]) - mean(covariates[2]))],
    ['MS1', 'MS2', near(mean(covariates[0]) - mean(covariates[1]))],
  ]);
  expect(tidy('tests.csv', /^PCA/).map(({ p }) => p)).toEqual(
    [expected.anova, expected.ancova, expected.equalSlopes].map(([, p]) => near(p)),
  );
  const postHoc = tidy('pairs.csv', /^PCA.*Figure 5/);
  expect(postHoc.slice(0, 3).map(({ t_p_holm }) => t_p_holm)).toEqual([1, 2, 0].map((i) => near(expected.holm[i])));
  expect(postHoc[3]).toMatchObject({ first: 'MS1, adjusted', t: near(expected.adjustedT[0]) });
  expect([/^PCA.*Figure 5/, /^FastICA.*Figure 5/].map((title) => cell(title, 'MS1', 'Better'))).toEqual([
    'neither',
    'Face',
  ]);
  expect(section(/Table 3/).plots[0].boxes.map(({ values }) => values[0])).toEqual([
    covariates[0],
    groups[0],
    groups[1],
  ]);
});

test('a question that the conditions cannot answer says so', () => {
  expect(
    study(
      'wedekind-2017',
      cohort(() => ({})),
    ).section(/./).notes[0],
  ).toMatch(/cannot be made/);
});

test('a table without rows has the header that it would have with them', () => {
  const rows = ['pca', 'jade'].flatMap((method) => cohort(() => ({ method })));
  const notices = [{ ...rows[0], text: 'A warning.', windows: 1 }];
  const { tables, columns } = compareFindings([{ rows, notices }], studyDesignSchema.parse({ kind: 'compare' }));
  for (const name of ['tests.csv', 'warnings.csv'])
    expect(csvText([], columns[name]).trim()).toBe(csvText(tables[name]).split('\r')[0]);
});

test('output is tested against input, and rounding is no effect', () => {
  const { tidy } = study(undefined, [
    ...cohort((s) => ({ quality: groups[0][s], inputQuality: groups[1][s] })),
    ...cohort((s) => ({ method: 'jade', quality: groups[1][s] + 1e-7 * (5 + s), inputQuality: groups[1][s] })),
  ]);
  expect(tidy('pairs.csv', /against input/)).toMatchObject([
    { t: near(expected.pairedT[0]), t_p: near(expected.pairedT[1]), wilcoxon_p: near(expected.wilcoxon) },
    { t_p: null, wilcoxon_p: null },
  ]);
});

test('each table and test counts the subjects that it used', () => {
  const { cell } = study(undefined, [
    ...cohort((s) => ({ quality: groups[0][s], inputQuality: covariates[0][s] })),
    ...cohort((s) => ({
      method: 'pos',
      inputQuality: covariates[0][s],
      ...(s > 0 ? { quality: groups[1][s] } : { quality: null, bpm: null }),
    })),
  ]);
  for (const title of [/mean ± SD/, /^Heart rate/, /against input/])
    expect(['PCA', 'POS'].map((row) => cell(title, row, 'Subjects'))).toEqual(['10', '9']);
  expect(['ANOVA', 'Friedman'].map((row) => cell(/^Tests/, row, 'Subjects'))).toEqual(['9 to 10', '9']);
  expect(cell(/^Pairs/, 'PCA', 'Subjects')).toBe('9');
  expect(cell(/mean ± SD/, 'POS', 'Input SNR (dB)')).toMatch(`${mean(covariates[0].slice(1)).toFixed(2)} ± `);
});

test('a combination of Markov models counts a window once, and stays in its band', () => {
  const hits = { wide: { mm1: [0, 1], mm2: [1, 2], mm3: [5] }, narrow: { mm1: [9], mm2: [9], mm3: [9] } };
  const rows = Object.entries(hits).flatMap(([markovBand, bySelector]) =>
    Object.entries(bySelector).flatMap(([selector, found]) =>
      cohort((s) => ({ markovBand, selector, isBest: found.includes(s) })),
    ),
  );
  const { cell } = study('wedekind-2015', rows);
  const meanAndPaper = (row) =>
    ['Mean ± SD (%)', 'Paper: mean (%)'].map((column) => cell(/Tables I/, row, column).split(' ')[0]);
  expect(meanAndPaper('MM2, wide band')).toEqual(['20.0', '61.0']);
  expect(meanAndPaper('MM1 or MM2, wide band (upper bound)')).toEqual(['30.0', '76.7']);
  expect(meanAndPaper('MM1 or MM2 or MM3, wide band (upper bound)')).toEqual(['40.0', '85.6']);
  expect(meanAndPaper('MM1 or MM2 or MM3, narrow band (upper bound)')).toEqual(['10.0', '87.7']);
});

test("the thesis's table has Wilcoxon's p below the diagonal and U1 above it", () => {
  const rows = cohort((s) => ({
    modality: 'ecg',
    selector: 'rcode',
    quality: groups[0][s],
    inputQuality: groups[1][s],
  }));
  const { cell } = study('thesis-selectors', rows);
  expect(cell(/Tables 32/, 'RCODE', 'Mean of the leads')).toBe(expected.wilcoxon.toFixed(3));
  expect(cell(/Tables 32/, 'Mean of the leads', 'RCODE')).toMatch(/^0\.\d\d \[0\.\d\d, 0\.\d\d\]$/);
});

test("Macwan's plot fits the measured rate on the reference", () => {
  const rows = cohort((s) => ({ referenceBpm: covariates[0][s], bpm: groups[0][s] }));
  const [{ caption, series }] = study('macwan-2018', rows).section(/Figure 8/).plots;
  expect(caption).toMatch(/^10 windows of 10 subjects, r = .*, y = 0.83x − 0.1,/);
  expect(series[1].y).toEqual(series[1].x.map((x) => near(expected.line[0] * x + expected.line[1])));
});

test('a withheld rate is neither right nor wrong, in the ranking and in the map of ROIs', () => {
  const rows = [
    ...cohort((s) => ({ roi: 'Cheek', method: 'auto', bpm: s < 3 ? 70 : null })),
    ...cohort((s) => ({ roi: 'Forehead', method: 'pos', bpm: s < 8 ? 70 : 100 })),
  ];
  const { section } = study('cohort', rows);
  expect(section(/is right/).notes[0]).toBe(
    'Right most often: Forehead, POS (80.0% of the windows). Wrong least often: Cheek, Automatic (0.0% of the windows).',
  );
  expect(section(/^ROI against/).plots[1].matrix).toMatchObject({
    ...{ rows: ['Automatic', 'POS'], columns: ['Cheek', 'Forehead'] },
    values: [
      [30, null],
      [null, 80],
    ],
  });
});

test.each([
  [10, 'PCA leads every other significantly.'],
  [5, 'These subjects do not show that PCA is better than: POS.'],
])('the ranking claims a lead only where the test shows it: %i subjects differ', (differing, claim) => {
  const rows = [...cohort(() => ({})), ...cohort((s) => ({ method: 'pos', bpm: s < differing ? 100 : 70 }))];
  const again = rows.flatMap((row) => Array(Number(row.subject.slice(1))).fill({ ...row, bpm: 70 }));
  expect(study('cohort', [...rows, ...again]).section(/is right/).notes[1]).toBe(claim);
});

test('a colour study tells of a dead channel, and scores the subjects without it', () => {
  const counts = [0, 0, 4].map((green, s) => ({
    ...{ subject: `s${s}`, group: '', roi: '', windows: 4, dead: { red: 0, green, blue: 0 } },
    hits: [4 - green, ...Array(102).fill(1)],
  }));
  const { warnings, sections } = colourFindings(counts, { grid: 'hemisphere', directions: 100 });
  expect(warnings).toEqual([expect.stringMatching(/^The green channel is dead in 1 of 3 subjects \(s2\)/)]);
  expect(sections[0].table.map((row) => [row[0], row[1], row[5]])).toEqual([
    ['Group', 'Subjects', 'Green'],
    ['All subjects', '3', '67%'],
    ['Live green', '2', '100%'],
  ]);
});
