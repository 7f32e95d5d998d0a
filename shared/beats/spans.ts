import type { Span } from '../contract/time.ts';
import { firstWhere } from '../dsp/search.ts';

export const lengthOf = ({ start, end }: Span): number => end - start;

export const shifted = ({ start, end }: Span, byS: number): Span => ({ start: start + byS, end: end + byS });

export const overlaps = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

/** The index of the first of these, which are in time order, that ends after this time. */
export const firstEndingAfter = (spans: readonly Span[], timeS: number): number =>
  firstWhere(spans.length, (i) => spans[i].end > timeS);

/** In time order, with those that overlap or lie within `bridgeS` of each other made one. */
export function merged(spans: readonly Span[], bridgeS = 0): Span[] {
  const result: Span[] = [];
  for (const { start, end } of [...spans].sort((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && start <= last.end + bridgeS) last.end = Math.max(last.end, end);
    else result.push({ start, end });
  }
  return result;
}

/** The parts that lie inside `bounds`. */
export function clipped(spans: readonly Span[], bounds: Span): Span[] {
  return spans
    .filter((span) => overlaps(span, bounds))
    .map(({ start, end }) => ({ start: Math.max(start, bounds.start), end: Math.min(end, bounds.end) }));
}

/** What is left of `spans` outside `holes`. Both are in time order, with no overlaps of their own. */
export function without(spans: readonly Span[], holes: readonly Span[]): Span[] {
  const result: Span[] = [];
  let first = 0;
  for (const span of spans) {
    while (holes[first]?.end <= span.start) first++;
    let { start } = span;
    for (let h = first; holes[h]?.start < span.end; h++) {
      if (holes[h].start > start) result.push({ start, end: holes[h].start });
      start = holes[h].end;
    }
    if (start < span.end) result.push({ start, end: span.end });
  }
  return result;
}

/** Whether a span overlaps any of these. Both they and the questions come in time order. */
export function overlapTest(spans: readonly Span[]): (span: Span) => boolean {
  let next = 0;
  return ({ start, end }) => {
    while (spans[next]?.end <= start) next++;
    return spans[next]?.start < end;
  };
}
