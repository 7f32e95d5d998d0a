import type { z } from 'zod';
import type { Modality, parametersSchema } from '../../shared/contract/analysis.ts';
import type { ReadOptions } from '../../shared/contract/recording.ts';
import type { Roi } from '../../shared/contract/roi.ts';

/** What to analyse, and how. Only `files` is needed. */
export interface AnalysisRequest {
  /** A video or folder of frames, signal files, or both. */
  files: string[];
  reference?: string;
  /** The other files of a reference that is in parts. */
  referenceParts?: string[];
  /** Added to the reference's times, in seconds. */
  referenceOffsetS?: number;
  options?: ReadOptions;
  /** ROIs, one face box as x, y, width, height, or the path of a ROI file. */
  rois?: Roi[] | [number, number, number, number] | string;
  /** Left out: every modality that the files have. */
  modality?: Modality;
  /** Names of the channels to analyse. Left out: those whose names say what they are. */
  channels?: string[];
  parameters?: Omit<z.input<typeof parametersSchema>, 'modality'>;
}
