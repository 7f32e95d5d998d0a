import type { AuditEvent, AuditTrail, Change, Review } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { type Stamp, UNNAMED } from '../../shared/review/decide.ts';
import { changesTo, type ReviewValues, replay, reviewOf } from '../../shared/review/state.ts';
import { brokenAt, link } from '../store/audit-chain.ts';
import { eventsOf, getRecording, insertEvent, lastEvent } from '../store/recordings.ts';
import { readSettings } from '../store/settings.ts';
import type { Context } from './context.ts';

export function valuesOf({ database }: Context, recordingId: string): ReviewValues {
  getRecording(database, recordingId);
  return replay(eventsOf(database, recordingId));
}

export function currentReview(context: Context, recordingId: string): Review {
  return reviewOf(valuesOf(context, recordingId));
}

export function unlockedReview(context: Context, recordingId: string): Review {
  const review = currentReview(context, recordingId);
  if (review.signature)
    throw new InputError({
      cause: 'This review is signed and locked.',
      remedy: 'Reopen it, with a reason, to change it.',
    });
  return review;
}

export function auditTrail({ database }: Context, recordingId: string): AuditTrail {
  const events = eventsOf(database, recordingId);
  return { events, brokenAt: brokenAt(events) };
}

/** The window asks for a name before the first decision. A program that has declared none is credited to nobody. */
export function stampNow({ database }: Context): Stamp {
  return { reviewer: readSettings(database).reviewer.trim() || UNNAMED, at: new Date().toISOString() };
}

export function appendEvent(
  context: Context,
  recordingId: string,
  action: AuditEvent['action'],
  summary: string,
  changes: Change[],
): void {
  const event = link(lastEvent(context.database, recordingId), { ...stampNow(context), action, summary, changes });
  insertEvent(context.database, recordingId, event);
  queueMicrotask(() => context.emit({ kind: 'changed', recordingId }));
}

/** Sets these values in one audit event, or in none if nothing would change. */
export function setValues(
  context: Context,
  recordingId: string,
  action: AuditEvent['action'],
  summary: string,
  wanted: [string, unknown][],
): void {
  const changes = changesTo(valuesOf(context, recordingId), wanted);
  if (changes.length > 0) appendEvent(context, recordingId, action, summary, changes);
}
