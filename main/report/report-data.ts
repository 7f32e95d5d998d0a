import type { Picture, Recording } from '../../shared/contract/recording.ts';
import type { AnalysisView, AuditTrail, Review } from '../../shared/contract/review.ts';
import type { Trace } from '../../shared/contract/time.ts';

/** The leads as recorded, around a finding's start. */
export interface FindingStrip {
  findingId: string;
  startS: number;
  fs: number;
  /** Null marks an invalid sample. */
  leads: { name: string; unit: string; samples: (number | null)[] }[];
}

export interface ReportedAnalysis extends AnalysisView {
  /** Of the gravest findings, gravest first. Empty without the source files. */
  strips: FindingStrip[];
  /** The signal that counts in that window: the reviewer's component, else the automatic one. */
  waveform(windowIndex: number): Trace | null;
}

/** Everything an export is made from, names and paths included. Each export leaves out what it must. */
export interface ReportData {
  recording: Recording;
  review: Review;
  analyses: ReportedAnalysis[];
  /** Empty for a batch run, which has no reviewer. */
  audit: AuditTrail;
  /** A frame to draw the ROIs on. */
  picture: Picture | null;
  productVersion: string;
  exportedAt: string;
}
