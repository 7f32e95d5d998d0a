import fc from 'fast-check';
import { expect, test } from 'vitest';
import { beatsWithin, rateFromBeats, withinIec } from '../../shared/beats/rate.ts';
import { joinWindows, ownSpan } from '../../shared/beats/series.ts';
import {
  clipped,
  firstEndingAfter,
  merged,
  overlaps,
  overlapTest,
  shifted,
  without,
} from '../../shared/beats/spans.ts';
import type { Span } from '../../shared/contract/time.ts';

const SECONDS = [...Array(16).keys()];
const span = fc
  .tuple(fc.nat(11), fc.integer({ min: 1, max: 4 }))
  .map(([start, length]): Span => ({ start, end: start + length }));
const spans = fc.array(span, { maxLength: 4 });
const holds = (all: Span[], second: number): boolean => all.some(({ start, end }) => start <= second && second < end);

/** The runs of whole seconds that pass. */
function runsWhere(passes: (second: number) => boolean): Span[] {
  return SECONDS.filter((s) => passes(s) && !passes(s - 1)).map((start) => ({
    start,
    end: SECONDS.find((s) => s > start && !passes(s)),
  }));
}

test('spans behave as the sets of seconds that they hold', () => {
  const property = fc.property(spans, spans, span, (some, others, one) => {
    const [a, b] = [merged(some), merged(others)];
    expect(a).toEqual(runsWhere((s) => holds(some, s)));
    expect(without(a, b)).toEqual(runsWhere((s) => holds(a, s) && !holds(b, s)));
    expect(clipped(a, one)).toEqual(runsWhere((s) => holds(a, s) && holds([one], s)));
    expect(a.map(overlapTest(b))).toEqual(a.map((own) => b.some((other) => overlaps(own, other))));
    expect(firstEndingAfter(a, one.start)).toBe(a.filter(({ end }) => end <= one.start).length);
    expect([shifted(one, 1)]).toEqual(runsWhere((s) => holds([one], s - 1)));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('a rate is right within 5 bpm or a tenth, whichever is more', () => {
  expect([34.9, 35, 45, 45.1].map((bpm) => withinIec(bpm, 40))).toEqual([false, true, true, false]);
  expect([107.9, 108, 132, 132.1].map((bpm) => withinIec(bpm, 120))).toEqual([false, true, true, false]);
});

test('the rate is the mean one, from two beats on', () => {
  expect([[], [3], [3, 3], [3, 3.5], [10, 10.5, 12, 12.5, 14]].map(rateFromBeats)).toEqual([null, null, null, 120, 60]);
  expect(beatsWithin([0.9, 1, 1.5, 2], { start: 1, end: 2 })).toEqual([1, 1.5]);
});

test('overlapping windows each speak for their own middle', () => {
  const windows = [
    { start: 0, end: 10, beats: [6, 9] },
    { start: 4, end: 14, beats: [5, 8] },
    { start: 20, end: 30, beats: [21] },
  ];
  expect(windows.map((_, i) => Object.values(ownSpan(windows, i)))).toEqual([
    [0, 7],
    [7, 14],
    [20, 30],
  ]);
  expect(joinWindows(windows).beats.map(({ timeS }) => timeS)).toEqual([6, 8, 21]);
});
