import { COLOUR_CHANNELS } from '../camera/colour-spaces.ts';
import type { QuestionId, StudyQuestion } from '../contract/study.ts';

const BY_ID: Record<QuestionId, Omit<StudyQuestion, 'id'>> = {
  cohort: {
    question: 'Which method suits my cohort?',
    summary:
      'Ranks the automatic method and the usual published ones by how often their rate is right. It needs recordings with a reference, and five subjects for a test.',
    design: {
      kind: 'compare',
      methods: ['auto', 'green', 'chrom', 'pos', 'pbv', 'lgi', 'omit', 'o3c', 'pca', 'fastica'],
    },
  },
  'wedekind-2017': {
    question: 'Repeat the 2017 study: does separation improve the camera pulse?',
    summary:
      'Gives Tables 2 and 3 and Figures 3 to 5 of Wedekind et al. 2017, for PCA and FastICA on eight input sets. It needs videos with a reference, a face ROI, and ROIs on the forehead and cheeks.',
    design: {
      kind: 'compare',
      modality: 'camera',
      methods: ['pca', 'fastica'],
      inputSets: ['mc1', 'mc2', 'ms1', 'ms2', 'mcr', 'msr', 'face', 'forehead-cheeks'],
      selectors: ['self-snr'],
      wholeFrame: true,
    },
  },
  'wedekind-2015': {
    question: 'Repeat the 2015 study: which selector finds the best component?',
    summary:
      'Gives Tables I and II of Wedekind et al. 2015: the Markov models in both bands against self-SNR, and the bounds for combined models. It needs videos with a reference and three forehead patches.',
    design: {
      kind: 'compare',
      modality: 'camera',
      methods: ['pca', 'fastica'],
      inputSets: ['rois'],
      selectors: ['self-snr', 'mm1', 'mm2', 'mm3', 'markov'],
      markovBands: ['wide', 'narrow'],
      stepS: 8.5,
    },
  },
  'macwan-2018': {
    question: "Repeat Macwan's study: do constraints improve ICA?",
    summary:
      'Gives Table 1 and the correlation plots of Macwan et al. 2018, for constrained ICA with both constraints and with periodicity only, beside six other methods. It needs at least 30 s of colour video with a face ROI, or colour traces, and a reference.',
    design: {
      kind: 'compare',
      modality: 'camera',
      methods: ['cica', 'cica-periodic', 'fastica', 'pca', 'green', 'chrom', 'pos', 'green-red'],
      windowS: 30,
      stepS: 0.5,
      smooth: true,
    },
  },
  'ernst-2021': {
    question: "Repeat Ernst's study: which ROI and colour channel are best?",
    summary:
      'Gives Figures 4 and 5 of Ernst et al. 2021: accuracy and SNR of 25 colour channels in each ROI. It needs colour videos with a reference, and ROIs that have the same names in all of them. It is slow, since each channel is converted from the pixels.',
    design: { kind: 'compare', modality: 'camera', methods: Object.keys(COLOUR_CHANNELS), stepS: 5, eachRoi: true },
  },
  'colour-weights': {
    question: 'Which colour weights suit my camera?',
    summary:
      'Searches for the best red, green and blue weights as Ernst et al. 2021 did, and can save them as a method. It needs colour videos or traces with a reference, and two subjects for a held-out score.',
    design: { kind: 'colours' },
  },
  'thesis-selectors': {
    question: "Repeat the thesis's ECG study: which selector finds the heartbeat?",
    summary:
      'Gives Tables 32 and 33 of Wedekind 2021: the beats of five selectors after FastICA, against those of the leads. It needs ECG leads with annotated beats or a reference ECG.',
    design: {
      kind: 'compare',
      modality: 'ecg',
      methods: ['fastica'],
      selectors: ['rcode', 'periodtest', 'skew', 'kurt', 'cascsel'],
    },
  },
  'thesis-simulation': {
    question: "Repeat the thesis's simulation: when does separation fail?",
    summary:
      "Runs the eight experiments of Wedekind 2021 on synthetic mixtures with a known pulse, beside the thesis's figures. It needs no recordings.",
    design: { kind: 'simulate' },
  },
};

export const STUDY_QUESTIONS: StudyQuestion[] = (Object.keys(BY_ID) as QuestionId[]).map((id) => ({
  id,
  ...BY_ID[id],
  design: { ...BY_ID[id].design, question: id },
}));
