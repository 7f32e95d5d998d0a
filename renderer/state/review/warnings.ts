import type { RecordingDescription } from '../../../shared/contract/recording.ts';
import type { RecordingState } from '../../../shared/contract/review.ts';
import type { TimeWriter } from '../../../shared/time/display.ts';

export function warningsOf({ warnings, video }: RecordingDescription): string[] {
  return [...new Set([...warnings, ...(video?.warnings ?? [])])];
}

/** Says where the reference lies, if none of it falls within the recording. */
export function overlapWarning(
  { recording: { referenceSpan, durationS } }: RecordingState,
  offsetS: number,
  times: TimeWriter,
): string | null {
  if (!referenceSpan) return null;
  const span = { start: referenceSpan.start + offsetS, end: referenceSpan.end + offsetS };
  if (span.start < durationS && span.end > 0) return null;
  return `The reference (${times.span(span)}) and the recording (${times.span({ start: 0, end: durationS })}) do not overlap, so nothing can be compared.`;
}
