import * as z from 'zod';
import type { Problem } from '../errors.ts';
import { type Catalogue, parametersSchema, type WindowDetail, type WindowMaps } from './analysis.ts';
import { EXPORT_FORMATS } from './export-formats.ts';
import {
  type ExportOutcome,
  type ImportOutcome,
  importEntrySchema,
  MOST_AT_ONCE,
  type RecentRecording,
  type Survey,
} from './library.ts';
import {
  channelRoleSchema,
  type Picture,
  type RecordingDescription,
  readOptionsSchema,
  recordingSpecSchema,
  studyCodeSchema,
} from './recording.ts';
import {
  type AnalysisView,
  type AuditTrail,
  detailsSchema,
  editSchema,
  type FreeText,
  idSchema,
  indexSchema,
  type RecordingRow,
  type RecordingState,
  textSchema,
} from './review.ts';
import { type RoiQualities, type RoiSuggestion, roiSchema } from './roi.ts';
import {
  binsSchema,
  type ChannelLevels,
  type ChosenPiece,
  displayFiltersSchema,
  MOST_CHANNELS_SHOWN,
  type Signals,
} from './signals.ts';
import { type StudyChoices, type StudyResult, studyDesignSchema } from './study.ts';
import { spanSchema, type Trace } from './time.ts';

export const settingsSchema = z.object({
  /** Declared, not authenticated. */
  reviewer: z.string().max(200),
  theme: z.enum(['system', 'dark', 'light']),
  /** Clock time applies to recordings whose files tell it. */
  timeDisplay: z.enum(['elapsed', 'clock']),
  cacheLimitGb: z.number().min(0.1).max(10000),
  /** Empty for the one on PATH, else the bundled one. */
  ffmpegPath: z.string().max(4096),
  /** Red, green and blue weights saved as methods, by name. */
  savedWeights: z.record(idSchema, z.tuple([z.number(), z.number(), z.number()])),
});
export type Settings = z.infer<typeof settingsSchema>;

export interface About {
  version: string;
  home: string;
  /** `avx512`, `avx2`, `portable` or `typescript`. */
  kernels: string;
  /** To be shown once, such as that the native kernels are missing. */
  notice: string | null;
  cacheBytes: number;
}

export interface Job {
  id: string;
  /** A `turn` is one recording's part of the `backlog`, and runs its analyses. `follow` starts one after a ROI edit. */
  kind: 'demo' | 'analysis' | 'follow' | 'tracking' | 'study' | 'survey' | 'import' | 'backlog' | 'turn' | 'export';
  label: string;
  recordingId: string | null;
  analysisId: string | null;
  state: 'running' | 'done' | 'cancelled' | 'failed';
  /** From 0 to 1. */
  progress: number;
  problem: Problem | null;
  /** Of a turn and its analyses: they give way to other jobs. */
  inBackground?: boolean;
  /** What a finished survey, import or export of many came to. */
  survey?: Survey;
  imported?: ImportOutcome;
  exported?: ExportOutcome;
}

export type ServiceEvent =
  | { kind: 'job'; job: Job }
  /** The recording's state or one of its analyses changed; null for the list of recordings. */
  | { kind: 'changed'; recordingId: string | null };

export interface DirectoryListing {
  path: string;
  parent: string | null;
  entries: { name: string; path: string; directory: boolean; bytes: number }[];
}

/** Power of the chosen signal in each window, each window scaled to its own peak. */
export interface Spectrogram {
  timesS: number[];
  bpm: number[];
  /** One row of `bpm.length` values for each time. */
  power: Float32Array;
}

function operation<Output>() {
  return <Input extends z.ZodType>(input: Input): { input: Input; output?: Output } => ({ input });
}

const nothing = z.object({});
const path = z.string().min(1).max(4096);
const recording = z.object({ recordingId: idSchema });
/** If the request changes what the camera analysis reads, that runs again once the edits rest, from `focusS` on. */
const followSchema = z.object({
  /** The analysis whose method and parameters it keeps. Left out: the one that the recording opens with. */
  analysisId: idSchema.optional(),
  focusS: z.number().default(0),
});
export type Follow = z.output<typeof followSchema>;
const editing = recording.extend({ follow: followSchema.optional() });
const recordings = z.object({ recordingIds: z.array(idSchema).max(MOST_AT_ONCE) });
const analysis = z.object({ analysisId: idSchema });
const window = analysis.extend({ window: indexSchema });
const channels = recording.extend({ channelIds: z.array(idSchema).max(MOST_CHANNELS_SHOWN) });
const shownSpan = spanSchema.refine(
  ({ start, end }) => start < end && Math.max(-start, end) < 1e9,
  'It must end after it starts, and lie within 10⁹ s.',
);
const gradedSpan = spanSchema.refine(
  ({ start, end }) => start >= 0 && end - start > 1 && end - start < 301,
  'It must start in the recording, and be as long as a window.',
);
const report = recording.extend({
  /** Left out: the signed analyses, else the newest of each modality. */
  analysisIds: z.array(idSchema).optional(),
  /** Include names, dates, paths and the face. */
  identified: z.boolean().default(false),
  /** Of a de-identified export: also leave out notes, labels, statements, reasons and reviewers' names. */
  dropFreeText: z.boolean().default(false),
  /** Of an identified PDF. Left out: as in the settings. */
  timeDisplay: settingsSchema.shape.timeDisplay.optional(),
});

/** Everything the renderer can ask. Both sides derive their types from this table. */
export const operations = {
  about: operation<About>()(nothing),
  catalogue: operation<Catalogue>()(nothing),
  getSettings: operation<Settings>()(nothing),
  updateSettings: operation<Settings>()(settingsSchema.partial()),
  listDirectory: operation<DirectoryListing>()(z.object({ path: path.optional() })),
  listJobs: operation<Job[]>()(nothing),
  cancelJob: operation<null>()(z.object({ jobId: idSchema })),
  clearCache: operation<null>()(nothing),
  backUp: operation<null>()(z.object({ path })),
  restore: operation<null>()(z.object({ path })),

  /** With `patienceMs` it answers in about that time, and leaves the rows that need longer to the next call. */
  listRecordings: operation<RecordingRow[]>()(z.object({ patienceMs: z.number().min(0).optional() })),
  /** Newest first. */
  listRecent: operation<RecentRecording[]>()(nothing),
  clearRecent: operation<null>()(nothing),
  /** The reviewer has it on screen: it is now the most recent, and no longer waits for its turn. */
  noteOpened: operation<null>()(recording),
  /** Finds the recordings of a folder or a manifest. `answers` go only to the files that ask for them. */
  surveyImport: operation<Job>()(z.object({ path, answers: readOptionsSchema.default({}) })),
  /** With `analyse` they join the backlog. */
  importRecordings: operation<Job>()(
    z.object({
      entries: z.array(importEntrySchema).max(MOST_AT_ONCE),
      analyse: z.boolean(),
      blind: z.boolean().optional(),
    }),
  ),
  /** Adds these to the backlog, and works through all of it. Cancelling the job leaves the rest waiting. */
  analyseBacklog: operation<Job>()(recordings),
  leaveBacklog: operation<null>()(recordings),
  previewImport: operation<RecordingDescription>()(recordingSpecSchema),
  importRecording: operation<RecordingState>()(
    z.object({
      spec: recordingSpecSchema,
      details: detailsSchema,
      roles: z.record(idSchema, channelRoleSchema),
      /** For a recording whose report has been written already. */
      studyCode: studyCodeSchema.optional(),
      /** Hides the reference from the start. */
      blind: z.boolean().optional(),
    }),
  ),
  importBundle: operation<RecordingState>()(z.object({ path })),
  /** The finished job carries the new recording's id. */
  createDemo: operation<Job>()(nothing),
  getRecording: operation<RecordingState>()(recording),
  deleteRecording: operation<null>()(recording),
  relinkSource: operation<RecordingState>()(recording.extend({ source: indexSchema, path })),

  /** Any channels over any span, at a bounded size. Filters act on ECG leads only. It needs no analysis. */
  getSignals: operation<Signals>()(
    channels.extend({ span: shownSpan, bins: binsSchema, filters: displayFiltersSchema.prefault({}) }),
  ),
  /** Null for a channel in which no valid sample was met. */
  getChannelLevels: operation<(ChannelLevels | null)[]>()(channels),
  /** Whole windows, in time order. None where the span holds too many to tell apart. */
  getChosenSignal: operation<ChosenPiece[]>()(analysis.extend({ span: shownSpan, bins: binsSchema })),

  getPicture: operation<Picture>()(
    recording.extend({
      timeS: z.number(),
      maxWidth: z.number().int().min(16).max(4096),
      /** Applied before the reduction to 8 bits. */
      gain: z.number().min(0.1).max(64).default(1),
    }),
  ),
  suggestRois: operation<RoiSuggestion>()(recording.extend({ timeS: z.number(), kind: z.enum(['landmarks', 'skin']) })),
  /** Follows the head from `fromS` to the end, afresh from each drawn keyframe, and stores the result as one edit. */
  trackRois: operation<Job>()(editing.extend({ roiIds: z.array(idSchema).min(1), fromS: z.number() })),
  importRois: operation<RecordingState>()(editing.extend({ path })),
  exportRois: operation<null>()(recording.extend({ path })),
  /** Around that span, for ROIs that need not be stored, such as one that is being dragged. */
  gradeRois: operation<RoiQualities>()(recording.extend({ rois: z.array(roiSchema).max(200), span: gradedSpan })),
  getMaps: operation<WindowMaps>()(recording.extend({ span: spanSchema, bpm: z.number().nullable() })),

  startAnalysis: operation<Job>()(recording.extend({ parameters: parametersSchema, focusS: z.number().default(0) })),
  resumeAnalysis: operation<Job>()(analysis),
  getAnalysis: operation<AnalysisView>()(
    /** `companionId` is the other modality's analysis to set beside it. Left out: the signed or newest one. */
    analysis.extend({ companionId: idSchema.optional() }),
  ),
  getWindow: operation<WindowDetail>()(window),
  /** One window with the present ROIs and roles. `exact` also judges it among its neighbours. Nothing is stored. */
  previewWindow: operation<WindowDetail>()(
    recording.extend({ parameters: parametersSchema, startS: z.number(), exact: z.boolean().default(false) }),
  ),
  /** The inputs as rebuilt from these components alone. */
  backProject: operation<Trace[]>()(window.extend({ components: z.array(idSchema).min(1) })),
  /** Meinecke's bootstrap uncertainty, by component id. */
  getReliability: operation<Record<string, number>>()(window),
  getSpectrogram: operation<Spectrogram>()(analysis),
  suggestOffset: operation<{ offsetS: number | null; message: string }>()(analysis),

  edit: operation<RecordingState>()(editing.extend({ edit: editSchema })),
  undo: operation<RecordingState>()(editing),
  redo: operation<RecordingState>()(editing),
  sign: operation<RecordingState>()(
    recording.extend({
      analysisIds: z.array(idSchema).min(1),
      statement: textSchema,
      /** The `lastHash` of the review that was shown. If it has changed since, nothing is signed. */
      lastHash: idSchema.optional(),
    }),
  ),
  reopen: operation<RecordingState>()(recording.extend({ reason: textSchema.trim().min(1) })),
  getAuditTrail: operation<AuditTrail>()(recording),

  /** On a manifest's recordings and those of the library. It goes on from what `directory` already holds. */
  startStudy: operation<Job>()(
    z.object({
      design: studyDesignSchema,
      manifest: path.optional(),
      /** Synthetic ones are left out, and listed, unless all are synthetic. */
      recordingIds: z.array(idSchema).default([]),
      directory: path,
      /** Trained matrices from `study train-markov`, for a comparison. */
      markovFile: path.optional(),
    }),
  ),
  getStudy: operation<StudyResult>()(z.object({ directory: path })),
  getStudyChoices: operation<StudyChoices>()(z.object({})),
  saveFigure: operation<null>()(z.object({ path, svg: z.string().startsWith('<svg ') })),

  previewReport: operation<{ pdf: Uint8Array; warnings: string[] }>()(report),
  listFreeText: operation<FreeText[]>()(report.extend({ format: z.enum(EXPORT_FORMATS) })),
  exportReview: operation<{ paths: string[]; warnings: string[]; freeText: FreeText[] }>()(
    report.extend({ format: z.enum(EXPORT_FORMATS), path }),
  ),
  /** Each review as it opens, and one summary table. Without a format, only that table. It replaces no file. */
  exportReviews: operation<Job>()(
    recordings.extend({
      ...report.pick({ identified: true, dropFreeText: true, timeDisplay: true }).shape,
      format: z.enum(EXPORT_FORMATS).optional(),
      directory: path,
    }),
  ),
};

type Operations = typeof operations;
export type OperationName = keyof Operations;
export type Request<Name extends OperationName> = z.input<Operations[Name]['input']>;
export type ValidRequest<Name extends OperationName> = z.output<Operations[Name]['input']>;
export type Response<Name extends OperationName> = Exclude<Operations[Name]['output'], undefined>;

/** Errors cross a host's boundary as values, so that they keep their fields. */
export type Reply<Value> = { ok: true; value: Value } | { ok: false; problem: Problem };

/** What every host serves. `call` validates the name and the input, and never throws. */
export interface Service {
  call(name: string, input: unknown): Promise<Reply<unknown>>;
  subscribe(listener: (event: ServiceEvent) => void): () => void;
  close(): Promise<void>;
}
