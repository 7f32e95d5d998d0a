import type { RecordingDescription } from '../../../shared/contract/recording.ts';
import type { RecordingState } from '../../../shared/contract/review.ts';
import { spanText } from '../../ui/format.ts';

export function warningsOf({ warnings, video }: RecordingDescription): string[] {
  return [...new Set([...warnings, ...(video?.warnings ?? [])])];
}

/** Says where the reference lies, if none of it falls within the recording. */
export function overlapWarning(
  { recording: { referenceSpan, durationS } }: RecordingState,
  offsetS: number,
): string | null {
  if (!referenceSpan) return null;
  const span = { start: referenceSpan.start + offsetS, end: referenceSpan.end + offsetS };
  if (span.start < durationS && span.end > 0) return null;
  return `The reference (${spanText(span)}) and the recording (${spanText({ start: 0, end: durationS })}) do not overlap, so nothing can be compared.`;
}
