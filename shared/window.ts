import type { Estimate, Explanation, Parameters } from './contract/analysis.ts';
import type { RoiRole } from './contract/roi.ts';
import type { Span, Trace } from './contract/time.ts';

/**
 * One window's evenly sampled input. The samples start at `firstSampleS` and cover the span, plus as much of
 * the context that the method asked for as the recording has. NaN marks a gap or an invalid sample.
 */
interface SampledWindow extends Span {
  fs: number;
  firstSampleS: number;
  sampleCount: number;
}

export interface EcgWindow extends SampledWindow {
  modality: 'ecg';
  leads: { name: string; unit: string; samples: Float64Array }[];
}

/** Means over square blocks. A cell of the papers' 32×32 grid is the mean of 2×2 blocks. */
export interface BlockGrid {
  columns: number;
  rows: number;
  /** 16 source pixels at the study format; more for large frames, fewer for tiny ones. */
  blockPx: number;
  /** Indexed [sample][colour][row][column]. */
  means: Float32Array;
  /** For each block, over the window: the share of its pixels with a colour at full scale. */
  clippedShare: Float32Array;
  /** For each block, at the window's middle: the share inside any ROI, and inside any exclusion zone. */
  roiShare: Float32Array;
  excludedShare: Float32Array;
}

/** Means over a drawn ROI, or a trace that was already extracted. */
export interface Region {
  name: string;
  role: RoiRole;
  pixels: number;
  /** One for each of the window's colours. NaN also while its track is lost. */
  colours: Float64Array[];
  /** The mean of `CameraNeeds.pixelChannel`, converted per pixel; null for extracted traces. */
  converted: Float64Array | null;
  clippedShare: number;
  /** Where its track is lost, among the window's samples. */
  lost?: Span[];
}

export interface Head {
  centre: [number, number];
  width: number;
}

export interface CameraWindow extends SampledWindow {
  modality: 'camera';
  /** Such as `R`, `G`, `B`; `R`, `G`, `IR`; or `Y`. */
  colours: string[];
  /** The value of a saturated pixel; null for extracted traces. */
  fullScale: number | null;
  /** Null for extracted traces, and where the method does not need it. */
  grid: BlockGrid | null;
  /** Without a drawn ROI, a video has one region: the whole frame less the exclusion zones. */
  regions: Region[];
  hasDrawnRoi: boolean;
  /** Times of the key frames among the samples, where the container lists them. */
  keyFramesS?: number[];
  /** Why the video's clock may be wrong. */
  clockDoubts?: string[];
  /** Where the face detector saw a head at about this time, in source pixels. */
  head?: Head;
  /** Short losses of the track that were ridden out. The signals stand still there. */
  held?: Span[];
}

export type InputWindow = EcgWindow | CameraWindow;

/** What a method needs in order to run. */
export interface Needs {
  /** Seconds wanted on each side of the window. */
  contextS: number;
  /** Each window starts from the `carry` of the one before, so they run in order. */
  sequential: boolean;
}

export interface CameraNeeds extends Needs {
  grid: boolean;
  /** Name of a colour-space channel that has to be converted before averaging. */
  pixelChannel: string | null;
  /** Whether the face detector should look for a head in a video without a ROI. */
  head?: boolean;
}

/** Stored as JSON with the estimate. */
export interface WindowMemo {
  /** For the pass over the whole series; only the method that wrote it reads it. */
  evidence: unknown;
  /** For the next window of a sequential method. */
  carry: number[] | null;
}

/** The costly parts are functions, so that a batch run pays only for the estimate. */
export interface WindowOutcome extends WindowMemo {
  estimate: Estimate;
  /** The chosen component, over the span. */
  waveform: Trace | null;
  /** Given `selectors`, it may save the time for the scores and picks of the others. */
  explain(selectors?: string[]): Explanation;
  /** The explanation's inputs as rebuilt from these components alone; empty where the method has no mixing model. */
  backProject(componentIds: string[]): Trace[];
  /** Meinecke's uncertainty by component id; empty where the method separates nothing. */
  reliability(): Record<string, number>;
}

/** The mathematics of one modality. Every function is deterministic, and none sees the reference. */
export interface Analyser<Window extends InputWindow, WindowNeeds extends Needs> {
  /** Throws an InputError for a combination of parameters that cannot run. */
  needs(parameters: Parameters): WindowNeeds;
  analyse(window: Window, parameters: Parameters, carry: number[] | null): WindowOutcome;
  /** A quick pass over the windows in time order, for tracking and smoothing. It returns one estimate for each. */
  finish(windows: { estimate: Estimate; evidence: unknown }[], parameters: Parameters): Estimate[];
}
