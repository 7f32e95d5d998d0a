import * as z from 'zod';
import { modalitySchema, parametersSchema } from './analysis.ts';
import type { Figure } from './plot.ts';

const names = z.array(z.string().min(1).max(100)).min(1).max(100).default(['auto']);

/** `STUDY_QUESTIONS` in shared/study/questions.ts has the words and the design of each. */
export const QUESTION_IDS = [
  'cohort',
  'wedekind-2017',
  'wedekind-2015',
  'macwan-2018',
  'ernst-2021',
  'colour-weights',
  'thesis-selectors',
  'thesis-simulation',
] as const;
export type QuestionId = (typeof QUESTION_IDS)[number];

/** Adds that question's own tables and figures. It sets no other field. */
const question = z.enum(QUESTION_IDS).optional();

const { windowS, stepS, fromS, toS, weights, markovBand } = parametersSchema.shape;

export const studyDesignSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('compare'),
    question,
    // Every parameter of an analysis. Each goes to the methods that read it.
    ...parametersSchema.omit({ modality: true, method: true, inputSet: true, selector: true, markovBand: true }).shape,
    modality: modalitySchema.optional(),
    /** Names from the catalogue, or of saved weights. `custom` needs `weights`. */
    methods: names,
    inputSets: names,
    selectors: names,
    /** Delay-embedding dimensions to sweep: 11 means lags 0-10. Empty leaves each method its own. */
    dimensions: z.array(z.number().int().min(1).max(101)).max(100).default([]),
    /** Each Markov selector runs in each of these. */
    markovBands: z.array(markovBand.unwrap()).max(2).default([]),
    /** Of the methods that are saved weights. Those left out are taken from the settings. */
    savedWeights: z.record(z.string(), weights.unwrap()).default({}),
    /** The grid's input sets search the whole frame, even where ROIs are drawn. */
    wholeFrame: z.boolean().default(false),
    /** Each drawn ROI is a condition of its own. */
    eachRoi: z.boolean().default(false),
    /** Constrained ICA's Kalman filter smooths the rates of the other named camera methods too. */
    smooth: z.boolean().default(false),
  }),
  z.object({
    kind: z.literal('colours'),
    question,
    ...{ windowS, stepS, fromS, toS },
    grid: z.enum(['hemisphere', 'cube']).default('hemisphere'),
    directions: z.number().int().min(100).max(2_000_000).default(100_000),
  }),
  z.object({
    kind: z.literal('simulate'),
    question,
    /** Left out: all. */
    experiments: z.array(z.string().max(100)).min(1).max(100).optional(),
    /** From each of the six pulse records. */
    segments: z.number().int().min(1).max(1000).default(2),
    /** Of the bootstrap behind Umax. Below 2 it is left out. */
    resamples: z.number().int().min(0).max(1000).default(10),
    seed: z.number().int().min(0).default(1),
  }),
]);
export type StudyDesign = z.infer<typeof studyDesignSchema>;
/** With the defaults left out. */
export type DesignInput = z.input<typeof studyDesignSchema>;
export type DesignOf<Kind extends StudyDesign['kind']> = Extract<StudyDesign, { kind: Kind }>;

export interface StudyQuestion {
  id: QuestionId;
  question: string;
  /** What it gives, and what it needs. */
  summary: string;
  /** Complete, and open to change before the study starts. */
  design: DesignInput;
}

export interface StudyChoices {
  questions: StudyQuestion[];
  /** Of the simulation. */
  experiments: { name: string; label: string }[];
}

export interface StudySection {
  title: string;
  notes: string[];
  /** The first row is the header. */
  table?: string[][];
  plots?: Figure[];
}

export interface StudyResult {
  title: string;
  sections: StudySection[];
  /** Recordings that could not be analysed, and synthetic ones among real ones. They are in no figure. */
  failures: { subject: string; problem: string }[];
  /** The best red, green and blue weights of a colour study. */
  weights: [number, number, number] | null;
  /** As it was run, with every parameter, weight and matrix. */
  design?: StudyDesign;
  /** What was asked for and not run, and what the methods warned of. The sections hold them too. */
  warnings?: string[];
}
