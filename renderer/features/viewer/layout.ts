import { clipped, lengthOf } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { median } from '../../../shared/dsp/statistics.ts';
import { following } from '../../../shared/signals/scale.ts';
import { clamp } from '../../state/review/windows.ts';
import { isWithin } from '../../state/viewer/beats.ts';
import { rowCount, rowLengthS, type ViewerStore } from '../../state/viewer/store.ts';
import type { Band } from '../../ui/plots/draw.ts';
import type { Track } from './tracks.ts';

/** The beats' own strip, above the lanes. */
export const BEATS_PX = 22;
const LEVEL_PROBES = 96;
/** Spare height goes mostly to what has a true scale. */
const GROWTH = { scaled: 1, rescaled: 0.4 };

/** One pass from the left edge to the right: the whole paper, or a row of a page. */
export interface Row extends Span {
  top: number;
  height: number;
}

/** One track in one row. Without a scale of its own, its values mean nothing. */
export interface Strip extends Band {
  track: Track;
  row: Row;
}

export interface Layout {
  rows: Row[];
  strips: Strip[];
  /** More than the paper's where the lanes scroll. */
  fullHeight: number;
}

/** NaN where the track has no sample. */
export function valueAt({ pieces }: Track, timeS: number): number {
  const trace = pieces.find((piece) => isWithin(timeS, piece))?.trace;
  return trace?.samples[Math.round((timeS - trace.startS) * trace.fs)] ?? Number.NaN;
}

function levelIn(track: Track, span: Span): number {
  const probes = Array.from({ length: LEVEL_PROBES }, (_, i) =>
    valueAt(track, span.start + (i * lengthOf(span)) / LEVEL_PROBES),
  );
  return median(probes.filter(Number.isFinite));
}

function stripOf(track: Track, row: Row, top: number, height: number): Strip {
  const { scale } = track;
  const range = scale ? following(scale.rangeIn(height), levelIn(track, row), scale.margin) : { low: 0, high: 1 };
  return { track, row, top, height, ...range };
}

export function layOut(view: ViewerStore, tracks: Track[], scrollTop: number): Layout {
  const [count, lengthS] = [rowCount(view), rowLengthS(view)];
  const height = view.size.height / count;
  const rows = Array.from({ length: count }, (_, i) => {
    const start = view.startS + i * lengthS;
    return { start, end: start + lengthS, top: i * height, height };
  });
  if (view.page) {
    const strips = rows.flatMap((row) => tracks.map((track) => stripOf(track, row, row.top, height)));
    return { rows, strips, fullHeight: view.size.height };
  }
  const hasScaled = tracks.some(({ lead }) => lead);
  const growthOf = ({ leastPx, scale }: Track): number => leastPx * GROWTH[scale || !hasScaled ? 'scaled' : 'rescaled'];
  const leastPx = tracks.reduce((sum, track) => sum + track.leastPx, BEATS_PX);
  const sparePx = Math.max(0, height - leastPx) / tracks.reduce((sum, track) => sum + growthOf(track), 0);
  let top = BEATS_PX - scrollTop;
  const strips = tracks.map((track) => {
    const heightPx = track.leastPx + sparePx * growthOf(track);
    top += heightPx;
    return stripOf(track, rows[0], top - heightPx, heightPx);
  });
  return { rows, strips, fullHeight: Math.max(height, leastPx) };
}

/** The strip at that height, or the nearest. */
export function stripAt({ strips }: Layout, y: number): Strip | undefined {
  return strips.findLast(({ top }) => top <= y) ?? strips.at(0);
}

export function timeAtPoint({ rows }: Layout, share: number, y: number): number {
  const row = rows.findLast(({ top }) => top <= y) ?? rows[0];
  return row.start + clamp(share, 0, 1) * lengthOf(row);
}

/** Where a stretch lies on the paper: one box for each row that it touches. */
export function boxesOf(
  { rows }: Layout,
  stretch: Span,
): { left: string; width: string; top: number; height: number }[] {
  // A moment has a box too.
  const span = { start: stretch.start, end: Math.max(stretch.end, stretch.start + 1e-6) };
  return rows.flatMap((row) =>
    clipped([span], row).map((part) => ({
      left: `${(100 * (part.start - row.start)) / lengthOf(row)}%`,
      width: `${(100 * lengthOf(part)) / lengthOf(row)}%`,
      top: row.top,
      height: row.height,
    })),
  );
}
