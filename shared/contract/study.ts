import * as z from 'zod';
import { modalitySchema } from './analysis.ts';
import type { Figure } from './plot.ts';

const names = z.array(z.string().min(1).max(100)).min(1).max(100).default(['auto']);

const windowing = {
  windowS: z.number().min(2).max(300).default(10),
  stepS: z.number().min(0.1).max(3600).default(10),
  toS: z.number().positive().optional(),
};

export const studyDesignSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('compare'),
    ...windowing,
    modality: modalitySchema.optional(),
    methods: names,
    inputSets: names,
    selectors: names,
    /** Delay-embedding dimensions to sweep: 11 means lags 0-10. Empty leaves each method its own. */
    dimensions: z.array(z.number().int().min(1).max(101)).max(100).default([]),
  }),
  z.object({
    kind: z.literal('colours'),
    ...windowing,
    grid: z.enum(['hemisphere', 'cube']).default('hemisphere'),
    directions: z.number().int().min(100).max(2_000_000).default(100_000),
  }),
  z.object({
    kind: z.literal('simulate'),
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
export type DesignOf<Kind extends StudyDesign['kind']> = Extract<StudyDesign, { kind: Kind }>;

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
  /** Recordings that could not be analysed. They are in no figure. */
  failures: { subject: string; problem: string }[];
  /** The best red, green and blue weights of a colour study. */
  weights: [number, number, number] | null;
}
