import { merged } from '../../../shared/beats/spans.ts';
import type { FindingKind } from '../../../shared/contract/findings.ts';
import type { Interval, ReviewedFinding, ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { isStanding, statusText } from '../../../shared/review/finding-words.ts';

/** A finding or a reviewer's mark, as the data formats carry it. */
export interface Annotation extends Span {
  /** Such as "Finding pause (confirmed)" or "Mark". */
  title: string;
  text: string;
  /** Of a finding that was not dismissed. */
  kind: FindingKind | null;
}

export function findingAnnotation(finding: ReviewedFinding): Annotation {
  const { kind, start, end, text } = finding;
  return {
    start,
    end,
    title: `Finding ${kind} (${statusText(finding)})`,
    text,
    kind: isStanding(finding) ? kind : null,
  };
}

export function markAnnotation({ start, end, label }: Interval): Annotation {
  return { start, end, title: 'Mark', text: label, kind: null };
}

export function lossAnnotation({ start, end }: Span): Annotation {
  return { start, end, title: 'Track lost', text: 'The ROI gives no signal.', kind: null };
}

/** Neighbouring windows that were rejected for one reason. A rejection without one is only missing signal. */
export function rejectionAnnotations(windows: ReviewedWindow[]): Annotation[] {
  const reasons = new Set(windows.flatMap(({ decision }) => decision?.reason ?? []));
  return [...reasons].flatMap((text) =>
    merged(windows.filter(({ decision }) => decision?.reason === text)).map((span) => ({
      ...span,
      title: 'Rejected',
      text,
      kind: null,
    })),
  );
}

/** Control characters are the formats' own separators. */
export const oneLine = (text: string): string => text.replace(/\p{Cc}+/gu, ' ');
