import type { Modality } from '../../shared/contract/analysis.ts';
import type { ReviewedWindow } from '../../shared/contract/review.ts';
import type { Span } from '../../shared/contract/time.ts';
import { isDate } from '../../shared/text/format.ts';
import { elapsed, type TimeWriter, timeWriter } from '../../shared/time/display.ts';
import type { ReportData } from './report-data.ts';

export const MODALITY_NAMES: Record<Modality, string> = { camera: 'Camera', ecg: 'ECG' };

export const GAP_REASONS: Record<string, string> = {
  motion: 'motion',
  light: 'changing light',
  'no-skin': 'no skin recognised',
  clipping: 'clipped signal',
  gap: 'gap in the recording',
  'track-lost': 'track of the face lost',
  'lead-off': 'lead off',
  'no-pulse': 'no pulse found in the signal',
  unclear: 'unclear, from the signal or the heart',
  rhythm: 'possible pause or fibrillation',
  'camera-rhythm': 'a rhythm of the camera or its codec',
  'few-beats': 'too few beats marked by the reviewer',
  rejected: 'rejected by the reviewer',
};

/** For the data formats, whose text is the same whatever the settings. */
export const spanText = ({ start, end }: Span): string => `${elapsed(start)}–${elapsed(end)}`;

export const timesOf = ({ recording, timeDisplay }: ReportData): TimeWriter => timeWriter(recording, timeDisplay);

export const dateText = (iso: string): string => `${iso.slice(0, 16).replace('T', ' ')} UTC`;

/** The reviewer's verdict, else the method's confidence. */
export function statusOf({ decision, automatic }: ReviewedWindow): string {
  if (decision?.together) return `${decision.verdict} among ${decision.together} windows at once`;
  return decision?.verdict ?? (automatic.confidence === 'unchecked' ? 'not quality-checked' : automatic.confidence);
}

export function flawsText({ flaws }: Pick<ReportData, 'flaws'>): string {
  return `Check failed. ${flaws.join(' ')} No signature vouches for these results.`;
}

/** For the data formats. It names nobody. */
export function standingText(data: Pick<ReportData, 'flaws' | 'review'>): string {
  if (data.flaws.length > 0) return flawsText(data);
  return data.review.signature ? `Signed, version ${data.review.signature.version}.` : 'Not signed.';
}

export function signOffText(data: ReportData): string {
  const { signature } = data.review;
  if (data.flaws.length > 0) return 'The check of this review failed. No signature vouches for these results.';
  if (!signature) return 'Not signed. Nobody has vouched for these results.';
  return `Signed by ${signature.reviewer}${isDate(signature.at) ? ` on ${dateText(signature.at)}` : ''}, version ${signature.version}.`;
}
