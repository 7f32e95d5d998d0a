import type { Modality } from '../../shared/contract/analysis.ts';
import type { ReviewedWindow } from '../../shared/contract/review.ts';
import type { Span } from '../../shared/contract/time.ts';
import { clock } from '../../shared/text/format.ts';
import type { ReportData } from './report-data.ts';

export const MODALITY_NAMES: Record<Modality, string> = { camera: 'Camera', ecg: 'ECG' };

export const GAP_REASONS: Record<string, string> = {
  motion: 'motion',
  light: 'changing light',
  'no-skin': 'no skin in view',
  clipping: 'clipped signal',
  gap: 'gap in the recording',
  'lead-off': 'lead off',
  'no-pulse': 'no pulse found in the signal',
  unclear: 'unclear, from the signal or the heart',
  rhythm: 'possible pause or fibrillation',
  'camera-rhythm': 'a rhythm of the camera or its codec',
  rejected: 'rejected by the reviewer',
};

export const spanText = ({ start, end }: Span): string => `${clock(start)}–${clock(end)}`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const dateText = (iso: string): string => `${iso.slice(0, 16).replace('T', ' ')} UTC`;

/** The reviewer's verdict, else the method's confidence. */
export function statusOf({ decision, automatic }: ReviewedWindow): string {
  return decision?.verdict ?? (automatic.confidence === 'unchecked' ? 'not quality-checked' : automatic.confidence);
}

export function signOffText({ review: { signature } }: ReportData): string {
  if (!signature) return 'Not signed. Nobody has vouched for these results.';
  return `Signed by ${signature.reviewer}${signature.at ? ` on ${dateText(signature.at)}` : ''}, version ${signature.version}.`;
}
