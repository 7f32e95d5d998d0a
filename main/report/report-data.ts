import type { Settings } from '../../shared/contract/api.ts';
import type { Picture, Recording } from '../../shared/contract/recording.ts';
import type { AnalysisView, AuditTrail, Blinding, Review } from '../../shared/contract/review.ts';
import type { ChannelLevels } from '../../shared/contract/signals.ts';
import type { Trace } from '../../shared/contract/time.ts';

/** What a strip shows: a finding, a pin, or the window with the lowest or highest rate. */
export interface StripSubject {
  findingId?: string;
  pinId?: string;
  extreme?: 'slowest' | 'fastest';
  window?: number;
}

export interface StripLead {
  name: string;
  unit: string;
  /** Null marks an invalid sample. */
  samples: (number | null)[];
  /** Of the whole recording. */
  levels?: ChannelLevels | null;
  /** It is no ECG lead. */
  isOther?: boolean;
}

/** A few seconds of the channels as recorded. A long subject has several strips. */
export interface Strip extends StripSubject {
  startS: number;
  fs: number;
  /** None for a camera alone. */
  leads: StripLead[];
  /** How many they were chosen from. */
  ofLeads?: number;
  /** The source files could not be had. */
  isMissing?: boolean;
}

export interface IllustratedView extends AnalysisView {
  strips: Strip[];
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
  /** A recording without a clock, as every de-identified one is, has elapsed time anyway. */
  timeDisplay: Settings['timeDisplay'];
}
