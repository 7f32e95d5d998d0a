import type { AuditEvent } from '../contract/review.ts';

export interface History {
  undo: AuditEvent | null;
  redo: AuditEvent | null;
}

/** Undo and redo are events like any other, so the two stacks follow from the trail and outlive a restart. */
export function historyOf(events: AuditEvent[]): History {
  let done: AuditEvent[] = [];
  let undone: AuditEvent[] = [];
  for (const event of events) {
    switch (event.action) {
      case 'undo':
        undone.push(...done.splice(-1));
        break;
      case 'redo':
        done.push(...undone.splice(-1));
        break;
      case 'import':
      case 'sign':
      case 'reopen':
        done = [];
        undone = [];
        break;
      // One undo too many must not give the reference away.
      case 'blind':
      case 'analyse':
      case 'relink':
      case 'restore':
        break;
      default:
        done.push(event);
        undone = [];
    }
  }
  return { undo: done.at(-1) ?? null, redo: undone.at(-1) ?? null };
}

/** The analyses that were decided on or signed, the latest first. */
export function reviewedAnalysisIds(events: AuditEvent[]): string[] {
  const ids = events.flatMap(({ changes }) =>
    changes.flatMap(({ after }) => {
      const { analysisId, analysisIds } = (after ?? {}) as { analysisId?: string; analysisIds?: string[] };
      return analysisIds ?? analysisId ?? [];
    }),
  );
  return [...new Set(ids.reverse())];
}
