import type { Picture, Recording } from '../../shared/contract/recording.ts';
import type { AnalysisView, AuditTrail, Blinding, Review } from '../../shared/contract/review.ts';
import type { Trace } from '../../shared/contract/time.ts';

/** The leads as recorded, around a finding's start. */
export interface FindingStrip {
  findingId: string;
  startS: number;
  fs: number;
  /** Null marks an invalid sample. */
  leads: { name: string; unit: string; samples: (number | null)[] }[];
}

export interface IllustratedView extends AnalysisView {
  /** Of the gravest findings, gravest first. Empty without the source files. */
  strips: FindingStrip[];
}

/** What a report says. Signing stores it whole, so that neither new rules nor a returning file can change it. */
export interface ReportContent {
  recording: Recording;
  /** Its decisions are those in the analyses' windows and findings. */
  review: Omit<Review, 'decisions' | 'findingDecisions' | 'rois'>;
  analyses: IllustratedView[];
  /** A frame to draw the ROIs on. */
  picture: Picture | null;
  /** For each source, the hashes of all its bytes. They are waited for only at signing. */
  wholeHashes: string[][] | null;
  blinding?: Blinding;
}

export interface ReportedAnalysis extends IllustratedView {
  /** The signal that counts in that window: the reviewer's component, else the automatic one. */
  waveform(windowIndex: number): Trace | null;
}

/** Everything an export is made from. */
export interface ReportData extends ReportContent {
  analyses: ReportedAnalysis[];
  /** Empty for a batch run, which has no reviewer. */
  audit: AuditTrail;
  /** What the check of the review found. With any, the review has no signature here. */
  flaws: string[];
  productVersion: string;
  exportedAt: string;
}
