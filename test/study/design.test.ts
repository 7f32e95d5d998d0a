import { expect, test } from 'vitest';
import { completeDesign } from '../../main/study/design.ts';
import { trainMarkov } from '../../shared/camera/published/markov.ts';
import { studyDesignSchema } from '../../shared/contract/study.ts';
import { checkDesign, omissionsOf, runsOf } from '../../shared/study/compare/runs.ts';
import { STUDY_QUESTIONS } from '../../shared/study/questions.ts';
import { contactPulse, FS } from '../camera/windows.ts';

const designOf = (fields) => studyDesignSchema.parse({ kind: 'compare', ...fields });

test.each(STUDY_QUESTIONS.filter(({ design }) => design.kind === 'compare'))(
  '$id runs all that it names',
  (question) => {
    const design = designOf(question.design);
    checkDesign(design);
    expect(omissionsOf(design, [design.modality ?? 'camera'])).toEqual([]);
  },
);

test.each([
  [{ methods: ['custom', 'o3c'] }, /"custom" has no weights/],
  [{ methods: ['pos'], inputSets: ['mc1'] }, /POS needs colours/],
  [{ methods: ['pos'], modality: 'ecg' }, /None of the methods/],
  [{ methods: ['pca'], lags: 2, dimensions: [5] }, /only one/],
  [{ methods: ['ward'] }, /not among the methods/],
])('%j is refused before any recording is opened', (fields, cause) => {
  expect(() => checkDesign(designOf(fields))).toThrow(cause);
});

const wideMatrices = trainMarkov([{ samples: contactPulse(70, 1), fs: FS }], 'wide', 1);

test.each([
  [{ methods: ['pos', 'pca'], inputSets: ['mc1'] }, 'camera', /^POS, MC1 was not run. POS needs colours/],
  [{ methods: ['pos', 'pca'] }, 'ecg', /method POS was not run: it is for the camera/],
  [{ methods: ['pca'], selectors: ['skew', 'rcode'] }, 'camera', /selector SKEW was not run: it is for ECG/],
  [{ methods: ['pos'], selectors: ['mm1'] }, 'camera', /MM1 was not run: it needs a separation method/],
  [{ inputSets: ['ms1'] }, 'camera', /MS1 was not run: it needs a named camera method/],
  [{ methods: ['pos'], dimensions: [2] }, 'camera', /"Delay embedding" was not used/],
  [{ methods: ['jade'], contrast: 'skew' }, 'camera', /"Contrast" was not used/],
  [{ methods: ['pca'], wholeFrame: true }, 'camera', /"Whole frame" was not used/],
  [{ smooth: true }, 'camera', /"Smoothing" was not used/],
  [{ methods: ['o3c'], weights: [1, 0, 0] }, 'camera', /"Custom weights" was not used/],
  [{ methods: ['pca'], markovBands: ['narrow'] }, 'camera', /"Markov band" was not used/],
  [
    { methods: ['pca'], selectors: ['mm1'], markovBands: ['wide', 'narrow'], markovMatrices: wideMatrices },
    'camera',
    /^PCA, narrow band was not run.*trained on the wide band/,
  ],
])('what is not run is told: case %#', (fields, modality, sentence) => {
  expect(omissionsOf(designOf(fields), [modality])).toEqual([expect.stringMatching(sentence)]);
});

test('every parameter reaches the run, and saved weights stand beside custom ones', async () => {
  const given = { contrast: 'skew', approach: 'deflation', fitShare: 0.5, seed: 7, lags: 3, fromS: 5, slowBpm: 80 };
  const asked = designOf({ ...given, methods: ['fastica', 'ward', 'custom'], weights: [1, 0, 0] });
  const design = await completeDesign(asked, { Ward: [0, 1, 0], other: [0, 0, 1] });
  expect(design.savedWeights).toEqual({ Ward: [0, 1, 0] });
  expect(runsOf(design, 'camera').map(({ parameters }) => parameters)).toMatchObject([
    { method: 'fastica', ...given },
    { method: 'custom', weights: [0, 1, 0] },
    { method: 'custom', weights: [1, 0, 0] },
  ]);
});
