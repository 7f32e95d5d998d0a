import * as z from 'zod';
import type { Problem } from '../errors.ts';
import type { Analysis, Modality, Parameters, ScoredWindow } from './analysis.ts';
import { type BeatKind, type Finding, type FindingKind, findingKindSchema } from './findings.ts';
import { type ChannelRole, channelRoleSchema, type Recording, type SourceStatus } from './recording.ts';
import { type Roi, roiSchema } from './roi.ts';
import { type Span, spanSchema } from './time.ts';
import type { Variability } from './variability.ts';

export const idSchema = z.string().min(1).max(100);
export const textSchema = z.string().max(5000);
export const indexSchema = z.number().int().min(0);

export const intervalSchema = spanSchema.extend({ id: idSchema, label: z.string().max(200) });
export type Interval = z.infer<typeof intervalSchema>;

/** A strip that the reviewer wants in the report. Without channels or a gain, the report chooses its own. */
export const pinSchema = intervalSchema.extend({
  channelIds: z.array(idSchema).min(1).max(64).optional(),
  gainMmPerMv: z.number().min(0.1).max(1000).optional(),
});
export type Pin = z.infer<typeof pinSchema>;

export const detailsSchema = z.object({ name: z.string().min(1).max(200), patient: z.string().max(200) });
export type Details = z.infer<typeof detailsSchema>;

const beatsSchema = z.array(z.number()).max(5000);

/** One edit is one audit event and one undo step. */
export const editSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('details'), details: detailsSchema }),
  z.object({ kind: z.literal('roles'), roles: z.record(idSchema, channelRoleSchema) }),
  z.object({ kind: z.literal('reference-offset'), offsetS: z.number() }),
  z.object({ kind: z.literal('blind'), blind: z.boolean() }),
  z.object({ kind: z.literal('put-rois'), rois: z.array(roiSchema).min(1).max(200) }),
  z.object({ kind: z.literal('delete-roi'), id: idSchema }),
  z.object({ kind: z.literal('put-interval'), interval: intervalSchema }),
  z.object({ kind: z.literal('delete-interval'), id: idSchema }),
  z.object({ kind: z.literal('put-pin'), pin: pinSchema }),
  z.object({ kind: z.literal('delete-pin'), id: idSchema }),
  z.object({
    kind: z.literal('decide'),
    analysisId: idSchema,
    windows: z.array(indexSchema).min(1),
    verdict: z.enum(['accept', 'reject', 'clear']),
    /** Why they are rejected. */
    reason: z.string().trim().max(200).optional(),
  }),
  z.object({ kind: z.literal('choose'), analysisId: idSchema, window: indexSchema, component: idSchema }),
  z.object({
    kind: z.literal('beats'),
    analysisId: idSchema,
    window: indexSchema,
    beats: beatsSchema,
    /** Where a beat was moved into another window: that window's new beats. */
    into: z.object({ window: indexSchema, beats: beatsSchema }).optional(),
  }),
  z.object({ kind: z.literal('note'), analysisId: idSchema, window: indexSchema, text: textSchema }),
  z.object({
    kind: z.literal('decide-finding'),
    analysisId: idSchema,
    /** As given to `getAnalysis`. */
    companionId: idSchema.optional(),
    findingIds: z.array(idSchema).min(1),
    verdict: z.enum(['confirm', 'dismiss', 'clear']),
    /** Confirms it as this kind. */
    relabel: findingKindSchema.optional(),
  }),
  z.object({
    kind: z.literal('add-finding'),
    analysisId: idSchema,
    finding: spanSchema.extend({ kind: findingKindSchema }),
  }),
]);
export type Edit = z.infer<typeof editSchema>;

/** It holds its own rate and beats, so it reads the same without the source files. */
export interface Decision extends Span {
  analysisId: string;
  modality: Modality;
  verdict: 'accepted' | 'overruled' | 'rejected';
  component: string | null;
  heartRate: number | null;
  beats: number[];
  beatsEdited: boolean;
  /** Of a rejection: the beats that the reviewer had set before it, which findings are still read from. */
  formerBeats?: number[];
  /** Of a rejection, in the reviewer's words. */
  reason?: string;
  /** How many windows the same action decided, where more than one. */
  together?: number;
  reviewer: string;
  at: string;
}

/** It holds the finding as the reviewer saw it, so it reads the same when the rules no longer give that one. */
export interface FindingDecision extends Finding {
  id: string;
  analysisId: string;
  modality: Modality;
  verdict: 'confirmed' | 'dismissed' | 'added';
  /** The reviewer's kind, where it differs. */
  relabel: FindingKind | null;
  /** How many findings the same action decided, where more than one. */
  together?: number;
  reviewer: string;
  at: string;
}

export interface Note extends Span {
  modality: Modality;
  text: string;
}

/** SHA-256 hashes that tie a signature to its report, and to what that was made from. */
export interface Seal {
  /** Of the signed version, as it is stored. */
  content: string;
  recording: string;
  /** Of the recording's clock and alignment. Absent in signatures from before they were stored. */
  alignment?: string;
  /** By analysis id. */
  analyses: Record<string, { settings: string; references: string; waveforms: string }>;
}

export interface Signature {
  reviewer: string;
  at: string;
  version: number;
  /** The analyses that it covers: at most one for each modality. */
  analysisIds: string[];
  statement: string;
  /** Absent in format 1, whose signatures cover only the audit trail and the estimates. */
  seal?: Seal;
}

/** The sum of a recording's audit events. */
export interface Review {
  details: Details;
  roles: Record<string, ChannelRole>;
  /** Added to the reference's times. */
  referenceOffsetS: number;
  /** While it is set, nothing on screen gives the reference away. */
  blind?: boolean;
  rois: Roi[];
  intervals: Interval[];
  pins: Pin[];
  decisions: Decision[];
  findingDecisions: FindingDecision[];
  notes: Note[];
  version: number;
  /** While it is set, the review is locked. */
  signature: Signature | null;
}

/** How far a review was blind, by its audit trail. A decision is one action on windows or findings, undo included. */
export interface Blinding {
  decisions: number;
  /** Those made while the reference was hidden. */
  hidden: number;
  /** Those made before it had ever been shown. */
  unseen: number;
  isSeenBeforeAnalysis: boolean;
}

export interface Change {
  key: string;
  /** Null where there was, or is, no value. */
  before: unknown;
  after: unknown;
}

export interface AuditEvent {
  sequence: number;
  at: string;
  reviewer: string;
  action: Edit['kind'] | 'import' | 'analyse' | 'relink' | 'undo' | 'redo' | 'sign' | 'reopen' | 'restore';
  /** In plain words. */
  summary: string;
  changes: Change[];
  previousHash: string;
  hash: string;
}

export interface AuditTrail {
  events: AuditEvent[];
  /** Sequence number of the first event that breaks the hash chain. */
  brokenAt: number | null;
}

export type Attention = 'withheld' | 'doubtful' | 'selectors-disagree' | 'modalities-disagree' | 'earlier-decision';

export interface ReviewedWindow extends Span {
  index: number;
  automatic: ScoredWindow;
  decision: Decision | null;
  /** A decision on this stretch that was made on another analysis. A rejection holds here; others await confirmation. */
  earlierDecision: Decision | null;
  notes: string[];
  /** What counts after review. A rejected window has no rate and no beats. */
  final: Pick<ScoredWindow, 'heartRate' | 'beats' | 'component' | 'error' | 'acc'>;
  /** One for each final beat; null where the method does not tell them apart. */
  beatKinds: BeatKind[] | null;
  /** Why the reviewer's beats give no rate, or one that counts in no mean. */
  caution: string | null;
  /** Why it is in the review queue. Empty once decided. */
  attention: Attention[];
}

/** `lost` was confirmed, and the present beats no longer give it. It awaits the reviewer again, as `open` does. */
export type FindingStatus = 'open' | 'confirmed' | 'relabelled' | 'added' | 'dismissed' | 'lost';

/** Its kind and text are those that count after review. */
export interface ReviewedFinding extends Finding {
  id: string;
  status: FindingStatus;
  /** What the rules give now. Null for one that was added or is lost. */
  automatic: Finding | null;
  decision: FindingDecision | null;
  /** A decision on a like finding here, which does not hold for this one. */
  earlierDecision: FindingDecision | null;
}

/** Whether, and where, findings were looked for. Without it an empty list says nothing. */
export interface FindingSearch {
  lookedFor: boolean;
  /** Seconds in which beats could be counted. */
  readableS: number;
  /** As they were applied. */
  limits: Required<Pick<Parameters, 'pauseS' | 'slowBpm' | 'fastBpm'>> | null;
  /** The same in plain words. */
  text: string;
}

/** A figure with the amount of data behind it. */
export interface Figure {
  value: number;
  /** Windows, or beat intervals for SDNN and RMSSD. */
  count: number;
  seconds: number;
}

export interface Agreement {
  windows: number;
  maeBpm: number;
  rmseBpm: number;
  biasBpm: number;
  /** Bland-Altman: bias ± 1.96 SD. Null with one window. */
  limitsBpm: [number, number] | null;
  /** Share within max(5 bpm, 10%). */
  withinIec: number;
}

/** Rejected windows count in no figure. */
export interface Summary {
  windows: number;
  /** Share of all windows that have a rate. */
  coverage: number;
  rejected: number;
  /** Windows without a rate, by reason code, `rejected` or `few-beats`. */
  gapReasons: Record<string, number>;
  /** From good, unchecked and reviewer-confirmed windows. */
  meanBpm: Figure | null;
  minBpm: Figure | null;
  maxBpm: Figure | null;
  /** Of normal-to-normal intervals. Without `variability`, they are of all intervals. */
  sdnnMs: Figure | null;
  rmssdMs: Figure | null;
  /** Absent in a version that was signed before the intervals were told apart. */
  variability?: Variability;
  agreement: Agreement | null;
  meanAcc: number | null;
}

/** Camera and ECG side by side. Where they disagree there is no combined rate. */
export interface CombinedWindow extends Span {
  cameraBpm: number | null;
  ecgBpm: number | null;
  heartRate: number | null;
  disagree: boolean;
}

export interface AnalysisEntry extends Analysis {
  /** Its ROIs or channel roles have changed since. */
  stale: boolean;
}

export interface AnalysisView {
  analysis: AnalysisEntry;
  /** In time order. While the analysis runs, some indices are missing. */
  windows: ReviewedWindow[];
  summary: Summary;
  /** In time order. */
  findings: ReviewedFinding[];
  findingSearch: FindingSearch;
  /** With the newest analysis of the other modality, if there is one. */
  combined: CombinedWindow[] | null;
}

/** On offer for a recording that an earlier version imported. */
export interface BetterReading {
  text: string;
  /** The offset that aligns the reference. Null where the files have to be imported again. */
  referenceOffsetS: number | null;
}

export interface RecordingState {
  recording: Recording;
  betterReading: BetterReading | null;
  /** One for each of the recording's sources. */
  sourceStatus: SourceStatus[];
  review: Omit<Review, 'decisions' | 'findingDecisions' | 'notes'>;
  /** Newest first. */
  analyses: AnalysisEntry[];
  /** For each modality, the analysis that was last decided on or signed, while it is not stale. */
  reviewedIds: string[];
  /** What is wrong with the audit trail or the signature. Empty where the check passes. */
  flaws: string[];
  /** Absent where there is no reference, or it was never hidden. */
  blinding?: Blinding;
  /** Of the audit trail's last event. */
  lastHash: string;
  studyCode: string;
  /** Summaries of the steps that undo and redo would take. */
  undo: string | null;
  redo: string | null;
}

/** `open` ones await the reviewer. `confirmed` includes those that were relabelled or added. */
export interface KindCount {
  kind: FindingKind;
  open: number;
  confirmed: number;
  dismissed: number;
}

/** One modality of a recording, by the analysis that the recording opens with. */
export interface SignalOverview {
  modality: Modality;
  analysisId?: string;
  analysis: 'none' | 'unfinished' | 'stale' | 'done';
  /** Without it, an empty list of findings says nothing. */
  lookedFor: boolean;
  /** The share of the recording in which they could be looked for. */
  readableShare: number;
  /** Gravest first. */
  findings: KindCount[];
}

export interface RecordingRow extends Details {
  id: string;
  importedAt: string;
  durationS: number;
  modalities: Modality[];
  synthetic: boolean;
  studyCode: string;
  status: 'new' | 'analysed' | 'in-review' | 'signed' | 'check-failed';
  flaws: string[];
  /** Null where a listing's patience ran out first. The review has then not been checked either. */
  signals: SignalOverview[] | null;
  /** It waits for its turn in the background, or is having it. */
  isWaiting: boolean;
  /** Why its analysis in the background failed. */
  failure: Problem | null;
}

/** Words that a person typed, and that a de-identified export would carry. */
export interface FreeText {
  kind: 'note' | 'mark' | 'pin' | 'rejection' | 'statement' | 'reason' | 'reviewer';
  text: string;
}
