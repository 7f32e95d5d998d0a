import { createHash } from 'node:crypto';
import type { AuditEvent } from '../../shared/contract/review.ts';

export type EventContent = Omit<AuditEvent, 'sequence' | 'previousHash' | 'hash'>;

const FIRST_LINK = '0'.repeat(64);

function sortKeys(_key: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** JSON with sorted keys and no spaces. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, sortKeys);
}

export function textDigest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

export function digest(value: unknown): string {
  return textDigest(canonical(value));
}

export function link(
  previous: AuditEvent | undefined,
  { at, reviewer, action, summary, changes }: EventContent,
): AuditEvent {
  const sequence = (previous?.sequence ?? 0) + 1;
  const body = { sequence, at, reviewer, action, summary, changes, previousHash: previous?.hash ?? FIRST_LINK };
  return { ...body, hash: digest(body) };
}

/** Sequence number of the first event that was altered, or that follows a removed one. */
export function brokenAt(events: AuditEvent[]): number | null {
  const broken = events.find((event, i) => {
    const expected = link(events[i - 1], event);
    return (
      expected.hash !== event.hash ||
      expected.sequence !== event.sequence ||
      expected.previousHash !== event.previousHash
    );
  });
  return broken?.sequence ?? null;
}
