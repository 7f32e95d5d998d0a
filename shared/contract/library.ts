import * as z from 'zod';
import type { Problem } from '../errors.ts';
import type { Modality } from './analysis.ts';
import { channelRoleSchema, recordingSpecSchema } from './recording.ts';
import { detailsSchema, type FreeText, idSchema } from './review.ts';
import { roiSchema } from './roi.ts';

// Many recordings at once.

export const MOST_AT_ONCE = 10_000;

export const importEntrySchema = z.object({
  spec: recordingSpecSchema,
  details: detailsSchema,
  /** Stands for the content of its files, without the reference. */
  contentKey: z.string(),
  /** Without one there is nothing to be blind to. */
  hasReference: z.boolean().default(true),
  /** These come from a manifest. */
  roles: z.record(idSchema, channelRoleSchema).default({}),
  rois: z.array(roiSchema).max(200).default([]),
  referenceOffsetS: z.number().default(0),
});
export type ImportEntry = z.infer<typeof importEntrySchema>;

export interface FoundRecording extends ImportEntry {
  /** All that is read, companions included. A folder stands for its frames. */
  paths: string[];
  durationS: number;
  modalities: Modality[];
  warnings: string[];
  /** The name of the recording in the library that has the same content. */
  importedAs: string | null;
}

export interface Skipped extends Problem {
  file: string;
  /** It seems meant as a recording, unlike a README beside one. */
  isFault: boolean;
}

/** What a folder or a manifest holds. Nothing has been stored. */
export interface Survey {
  /** The folder, or that of the manifest. */
  root: string;
  found: FoundRecording[];
  skipped: Skipped[];
}

export interface ImportOutcome {
  recordingIds: string[];
  failed: Skipped[];
}

export interface ExportedReview {
  recordingId: string;
  paths: string[];
  warnings: string[];
  freeText: FreeText[];
  /** Why nothing was written for it. */
  problem: Problem | null;
}

export interface ExportOutcome {
  reviews: ExportedReview[];
  summaryPath: string;
}

export interface RecentRecording {
  id: string;
  name: string;
}
