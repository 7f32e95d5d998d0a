import * as z from 'zod';
import type { BeatKind, Signs } from './findings.ts';
import type { ChannelRole } from './recording.ts';
import type { Roi } from './roi.ts';
import type { Span, Trace } from './time.ts';

export const modalitySchema = z.enum(['camera', 'ecg']);
export type Modality = z.infer<typeof modalitySchema>;

const name = z.string().min(1).max(100);

/** A parameter left out takes the method's published value. */
export const parametersSchema = z.object({
  modality: modalitySchema,
  method: name.default('auto'),
  inputSet: name.default('auto'),
  selector: name.default('auto'),
  windowS: z.number().min(2).max(300).default(10),
  stepS: z.number().min(0.1).max(3600).default(10),
  fromS: z.number().min(0).default(0),
  toS: z.number().positive().optional(),
  seed: z.number().int().min(0).default(1),
  /** Delayed copies of each input: 10 gives lags 0-10. */
  lags: z.number().int().min(0).max(100).optional(),
  contrast: z.enum(['tanh', 'sub-gaussian', 'super-gaussian', 'skew']).optional(),
  approach: z.enum(['symmetric', 'deflation']).optional(),
  /** Share of the window's samples that the separation is fitted on. */
  fitShare: z.number().gt(0).max(1).optional(),
  /** Red, green and blue weights of the `custom` method. */
  weights: z.tuple([z.number(), z.number(), z.number()]).optional(),
  markovBand: z.enum(['wide', 'narrow']).optional(),
  /** Trained transition matrices by selector name, in place of the published ones. `bandHz` is their band-pass. */
  markovMatrices: z.record(name, z.array(z.array(z.number()))).optional(),
  /** What a video's ROI means are taken from. Left out, it is `cells`, but `pixels` in a stored analysis. */
  roiMeans: z.enum(['cells', 'pixels']).optional(),
  /** The limits of the findings `pause`, `slow` and `fast`. Left out, they are an adult's. */
  pauseS: z.number().min(1).max(30).optional(),
  slowBpm: z.number().min(20).max(200).optional(),
  fastBpm: z.number().min(60).max(300).optional(),
});
export type Parameters = z.infer<typeof parametersSchema>;

/** `unchecked` is a paper's method, which gives a rate for every window that has data. */
export type Confidence = 'good' | 'doubtful' | 'withheld' | 'unchecked';

/** `unclear` may be the signal or the heart, `rhythm` is a finding, and `camera-rhythm` is the codec's or the camera's. */
export const reasonCodeSchema = z.enum([
  'motion',
  'light',
  'no-skin',
  'clipping',
  'gap',
  'lead-off',
  'no-pulse',
  'unclear',
  'rhythm',
  'camera-rhythm',
  'track-lost',
]);
export type ReasonCode = z.infer<typeof reasonCodeSchema>;

/** What a method concludes about one window. It never depends on the reference. */
export interface Estimate extends Span {
  /** In bpm; null when withheld. */
  heartRate: number | null;
  confidence: Confidence;
  /** Set unless the confidence is `good` or `unchecked`. */
  reasonCode: ReasonCode | null;
  /** The same in plain words. */
  reason: string | null;
  /** In dB. */
  snr: number | null;
  /** Seconds on the recording's clock. For ECG they are given even when the rate is withheld. */
  beats: number[];
  /** One for each beat, where the method tells them apart. */
  beatKinds?: BeatKind[];
  /** Absent where findings were not looked for: under a named method, and in analyses of format 1. */
  signs?: Signs;
  /** Id of the component that was chosen automatically. */
  component: string | null;
  /** Whether the selectors' picks lead to different rates. */
  selectorsDisagree: boolean;
  /** Such as clipped pixels, a dead lead or non-convergence. */
  warnings: string[];
}

export interface ReferenceScore {
  referenceHeartRate: number | null;
  /** Rate minus reference, in bpm. */
  error: number | null;
  /** TP / (TP + FP + FN) of the beats, where the reference has beats of the same kind. */
  acc: number | null;
}

export type ScoredWindow = Estimate & ReferenceScore;

export interface Component {
  /** The same whenever one machine and version analyse this window with the same input and parameters. */
  id: string;
  label: string;
  samples: Float32Array;
  heartRate: number | null;
  snr: number | null;
  /** Final beats, and the sensitive detections that RCODE codes. Both on the recording's clock. */
  beats: number[];
  peaks: number[];
  /** RCODE's sparse code, such as `10101`. */
  code: string | null;
  /** By display name: `dH`, `HC`, `AltSkew`, `SNR` and so on. */
  scores: Record<string, number>;
  /** Its share of each lead, ROI or colour. */
  weights: { name: string; weight: number }[];
  /** Grid cells behind it, as row × columns + column. */
  cells: number[];
}

/** How a window's estimate came about. Components share `fs` and start with the window. */
export interface Explanation {
  fs: number;
  inputs: Trace[];
  /** Best first. */
  components: Component[];
  /** Selector name to component id. */
  picks: Record<string, string>;
  /** One sentence on why the winner won. */
  why: string;
}

/** Values over the 32×32 grid, row by row. NaN marks an excluded or dead cell. */
export interface WindowMaps {
  columns: number;
  rows: number;
  /** In source pixels. Cells overlap by half. */
  cellPx: number;
  snrDb: Float32Array;
  dominantBpm: Float32Array;
  /** At the window's rate, in parts per thousand of the cell's mean. */
  amplitude: Float32Array;
  phaseRad: Float32Array;
  clippedShare: Float32Array;
  /** Mean level as a share of full scale. */
  brightness: Float32Array;
}

export interface WindowDetail extends Explanation {
  estimate: Estimate;
  reference: Trace | null;
  referenceBeats: number[];
  /** ROI means came from cached blocks, for speed, and not from the exact pixels. */
  approximate: boolean;
  /** Why the finished analysis may conclude otherwise, in plain words. Absent where it will not. */
  provisional?: string;
}

/** Immutable, apart from its progress. */
export interface Analysis {
  id: string;
  recordingId: string;
  createdAt: string;
  productVersion: string;
  parameters: Parameters;
  rois: Roi[];
  roles: Record<string, ChannelRole>;
  inputHashes: string[];
  windowCount: number;
  complete: boolean;
  /** It started by itself after a ROI edit. Unless it is decided on, it goes when another takes its place. */
  followsEdit?: boolean;
}

/** A row of a method table, as the window, the command line and the docs list it. */
export interface MethodEntry {
  name: string;
  label: string;
  summary: string;
  modalities: Modality[];
  /** The optional parameters that it reads. */
  parameters: (keyof Parameters)[];
  /** The publication, or null for our own. */
  source: string | null;
}

export interface Catalogue {
  methods: MethodEntry[];
  inputSets: MethodEntry[];
  selectors: MethodEntry[];
}
