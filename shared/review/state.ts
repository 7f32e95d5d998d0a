import type { Modality } from '../contract/analysis.ts';
import type {
  AuditEvent,
  Change,
  Decision,
  Details,
  FindingDecision,
  Interval,
  Note,
  Pin,
  Review,
  Signature,
} from '../contract/review.ts';
import type { Roi } from '../contract/roi.ts';
import type { Span } from '../contract/time.ts';
import type { Roles } from './roles.ts';

/** A review is a set of values by key, and an audit event changes some of them. Null is a removed value. */
export type ReviewValues = Map<string, unknown>;

export const keyOf = {
  roi: (id: string): string => `roi/${id}`,
  interval: (id: string): string => `interval/${id}`,
  pin: (id: string): string => `pin/${id}`,
  decision: (analysisId: string, window: number): string => `decision/${analysisId}/${window}`,
  finding: (id: string): string => `finding/${id}`,
  note: (modality: Modality, span: Span): string => `note/${modality}/${span.start}-${span.end}`,
  /** A hash of the analysis's windows, set by signing. */
  results: (analysisId: string): string => `results/${analysisId}`,
  analysis: (id: string): string => `analysis/${id}`,
  source: (index: number): string => `source/${index}`,
};

/** A trail that has lost its first event must still open, so that it can say so. */
const LOST_DETAILS: Details = { name: 'Recording with a damaged audit trail', patient: '' };

export function replay(events: AuditEvent[]): ReviewValues {
  const values: ReviewValues = new Map();
  for (const { action, changes } of events) {
    // In format 1, only the event tells that windows were decided at once.
    const isRange = action === 'decide' && changes.length > 1 && changes.every(({ after }) => after !== null);
    for (const { key, after } of changes)
      values.set(key, isRange ? { together: changes.length, ...(after as Decision) } : after);
  }
  return values;
}

/** The changes that bring these keys to these values, leaving out those that are there already. */
export function changesTo(values: ReviewValues, wanted: [key: string, value: unknown][]): Change[] {
  return wanted
    .map(([key, after]) => ({ key, before: values.get(key) ?? null, after }))
    .filter(({ before, after }) => JSON.stringify(before) !== JSON.stringify(after));
}

function listOf<Value>(values: ReviewValues, kind: string): Value[] {
  return [...values].flatMap(([key, value]) => (value !== null && key.startsWith(`${kind}/`) ? [value as Value] : []));
}

export function reviewOf(values: ReviewValues): Review {
  return {
    details: (values.get('details') ?? LOST_DETAILS) as Details,
    roles: (values.get('roles') ?? {}) as Roles,
    referenceOffsetS: (values.get('referenceOffsetS') ?? 0) as number,
    ...(values.get('blind') === true && { blind: true }),
    rois: listOf<Roi>(values, 'roi'),
    intervals: listOf<Interval>(values, 'interval'),
    pins: listOf<Pin>(values, 'pin'),
    decisions: listOf<Decision>(values, 'decision'),
    findingDecisions: listOf<FindingDecision>(values, 'finding'),
    notes: listOf<Note>(values, 'note'),
    version: (values.get('version') ?? 1) as number,
    signature: (values.get('signature') ?? null) as Signature | null,
  };
}
