import { create } from 'zustand';
import type { OperationName, Request, Response } from '../../../shared/contract/api.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { Problem } from '../../../shared/errors.ts';
import { call, problemOf } from '../../service/call.ts';

// What the viewer has fetched, in pieces that stay the same while it scrolls.

/** A tile of one channel takes 16 kB, and 64 kB on a page. */
const MOST_KEPT = 160;
/** Requests cannot be called back, so a fast scroll may have only this many at once. */
const MOST_UNDERWAY = 3;

export interface Need<Value = unknown> {
  key: string;
  /** A new one asks again, and the last answer is shown meanwhile. */
  revision: string;
  fetch(): Promise<Value>;
}

interface Answer<Value = unknown> {
  revision: string;
  value?: Value;
  problem?: Problem;
}

const answers = new Map<string, Answer>();
const underway = new Set<string>();
let inSight: Need[] = [];
let nearby: Need[] = [];
let isAnnounced = false;

/** Counts up, once a frame at most, when something in sight has come. */
export const useArrivals = create<number>(() => 0);

/** `basis` is whatever else the answer depends on. */
export function need<Name extends OperationName>(
  name: Name,
  request: Request<Name>,
  basis: unknown,
  revision = '',
): Need<Response<Name>> {
  return { key: JSON.stringify([name, request, basis]), revision, fetch: () => call(name, request) };
}

export function answerTo<Value>({ key }: Need<Value>): Answer<Value> | undefined {
  return answers.get(key) as Answer<Value> | undefined;
}

/** Their length is a power of two seconds, and gives each pixel two to four bins. */
export function tilesOver({ start, end }: Span, bins: number, pxPerS: number, durationS: number): Span[] {
  const lengthS = 2 ** Math.floor(Math.log2(bins / 2 / pxPerS));
  const first = Math.floor(Math.max(0, start) / lengthS);
  const count = Math.ceil(Math.min(end, durationS) / lengthS) - first;
  return Array.from({ length: count }, (_, i) => ({ start: (first + i) * lengthS, end: (first + i + 1) * lengthS }));
}

function announce(): void {
  if (isAnnounced) return;
  isAnnounced = true;
  requestAnimationFrame(() => {
    isAnnounced = false;
    useArrivals.setState((count) => count + 1);
  });
}

function keep(key: string, answer: Answer): void {
  answers.delete(key);
  answers.set(key, answer);
  for (const [oldest] of answers) {
    if (answers.size <= MOST_KEPT) break;
    answers.delete(oldest);
  }
}

async function fetchOne({ key, revision, fetch }: Need): Promise<void> {
  underway.add(key);
  const answer = await fetch().then(
    (value) => ({ value }),
    (error) => ({ problem: problemOf(error) }),
  );
  keep(key, { ...answer, revision });
  underway.delete(key);
  if (inSight.some((one) => one.key === key)) announce();
  fetchNext();
}

function fetchNext(): void {
  const isLacking = ({ key, revision }: Need): boolean => answers.get(key)?.revision !== revision;
  for (const one of inSight.some(isLacking) ? inSight : nearby)
    if (underway.size < MOST_UNDERWAY && isLacking(one) && !underway.has(one.key)) void fetchOne(one);
}

/** Replaces what was wanted before. What is only near is fetched once everything in sight has come. */
export function want(now: Need[], soon: Need[]): void {
  [inSight, nearby] = [now, soon];
  const keys = new Set([...now, ...soon].map(({ key }) => key));
  for (const [key, answer] of [...answers]) {
    if (keys.has(key)) keep(key, answer);
    // What failed is tried again when the reviewer comes back to it.
    else if (answer.problem) answers.delete(key);
  }
  fetchNext();
}
