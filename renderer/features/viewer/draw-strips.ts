import { clipped, lengthOf, merged, overlaps, without } from '../../../shared/beats/spans.ts';
import type { Samples } from '../../../shared/contract/signals.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { type Range, roundBelow } from '../../../shared/signals/scale.ts';
import { clamp } from '../../state/review/windows.ts';
import { significant } from '../../ui/format.ts';
import type { Surface } from '../../ui/plots/Canvas.tsx';
import { type Band, bandFor, drawTicks, drawTrace, shareOf, yOf } from '../../ui/plots/draw.ts';
import { BEATS_PX, type Layout, type Strip } from './layout.ts';
import type { Piece } from './tracks.ts';

/** As on paper, a tall complex may reach into the next lead's lane, by this share of its own. */
const OVERREACH = 0.5;
/** Closer lines would only tint the paper. */
const FINEST_GRID_PX = 2.6;
const HATCH_PX = 7;
const ARROW_PX = 14;
const PADDING_PX = 4;

const extents = new WeakMap<Float32Array, Range & { hasGap: boolean }>();

/** A tile is drawn many times, and searched once. */
function extentOf(trace: Samples): Range & { hasGap: boolean } {
  const known = extents.get(trace.samples);
  if (known) return known;
  const { low, high } = bandFor([trace], 0, 0);
  const extent = { low, high, hasGap: trace.samples.includes(Number.NaN) };
  extents.set(trace.samples, extent);
  return extent;
}

/** Squares of 1 and 5 mm that move with the signal. */
function drawGrid({ context, width, height, palette }: Surface, row: Span, blocks: Span[], mmPx: number): void {
  const shiftPx = (row.start * width) / lengthOf(row);
  const crisp = (px: number): number => Math.round(px * devicePixelRatio) / devicePixelRatio;
  for (const { start: top, end: bottom } of blocks) {
    const [from, to] = [Math.max(0, top), Math.min(height, bottom)];
    for (const mm of mmPx < FINEST_GRID_PX ? [5] : [1, 5]) {
      const stepPx = mm * mmPx;
      context.fillStyle = mm === 5 ? palette.grid : palette['fine-grid'];
      for (let x = -(shiftPx % stepPx); x < width; x += stepPx) context.fillRect(crisp(x), from, 1, to - from);
      for (let y = top; y < to; y += stepPx) context.fillRect(0, crisp(y), width, 1);
    }
  }
}

/** Round values of a lane that is not on the grid. */
function valuesOf(strip: Strip): { value: number; y: number }[] {
  const step = roundBelow((strip.high - strip.low) / Math.max(2, strip.height / 45));
  const first = Math.ceil(strip.low / step);
  return Array.from({ length: Math.floor(strip.high / step) - first + 1 }, (_, i) => (first + i) * step).map(
    (value) => ({ value, y: Math.round(yOf(strip, value)) }),
  );
}

/** Where the samples in sight are too low, too high or missing, as `holds` tells. */
function spansWhere({ trace, ...own }: Piece, row: Span, holds: (value: number) => boolean): Span[] {
  const { startS, fs, samples } = trace;
  const { low, high, hasGap } = extentOf(trace);
  if (!overlaps(own, row) || !(holds(low) || holds(high) || (hasGap && holds(Number.NaN)))) return [];
  const spans: Span[] = [];
  const last = Math.min(samples.length, (row.end - startS) * fs + 1);
  for (let i = Math.max(0, Math.floor((row.start - startS) * fs)); i < last; i++) {
    if (!holds(samples[i])) continue;
    const first = i;
    while (i + 1 < last && holds(samples[i + 1])) i++;
    spans.push({ start: startS + (first - 0.5) / fs, end: startS + (i + 0.5) / fs });
  }
  return clipped(spans, own);
}

/** Until the next `restore`. Edges between pixels would slow down all that is drawn. */
function clipTo(context: Surface['context'], x: number, y: number, width: number, height: number): void {
  context.save();
  context.beginPath();
  context.rect(Math.round(x), Math.round(y), Math.round(width), Math.round(height));
  context.clip();
}

function drawGap({ context, width, palette }: Surface, { row, top, height }: Strip, gap: Span): void {
  const [left, right] = [width * shareOf(row, gap.start), width * shareOf(row, gap.end)];
  if (right - left < 1) return;
  clipTo(context, left, top, right - left, height);
  context.fillStyle = palette.panel;
  context.fillRect(left, top, right - left, height);
  context.beginPath();
  for (let x = left - height; x < right; x += HATCH_PX) {
    context.moveTo(x, top + height);
    context.lineTo(x + height, top);
  }
  context.strokeStyle = palette.edge;
  context.lineWidth = 1;
  context.stroke();
  if (right - left > 60) drawLabel({ context, palette }, 'No data', (left + right) / 2 - 20, top + height / 2);
  context.restore();
}

function drawLabel(
  { context, palette }: Pick<Surface, 'context' | 'palette'>,
  text: string,
  x: number,
  y: number,
): void {
  context.fillStyle = palette.panel;
  context.fillRect(x - 2, y - 6, context.measureText(text).width + 4, 12);
  context.fillStyle = palette.muted;
  context.fillText(text, x, y + 4);
}

/** Without them, a trace that has left its lane would look like no signal. */
function drawArrows({ context, width, palette }: Surface, row: Span, spans: Span[], arrow: string, y: number): void {
  context.fillStyle = palette.warn;
  let x = 0;
  for (const { start, end } of spans)
    for (x = Math.max(x, width * shareOf(row, start)); x <= width * shareOf(row, end); x += ARROW_PX)
      context.fillText(arrow, x - ARROW_PX / 3, y);
}

function bandOf(strip: Strip, piece: Piece): Band {
  if (strip.track.scale) return strip;
  return { top: strip.top + PADDING_PX, height: strip.height - 2 * PADDING_PX, ...extentOf(piece.trace) };
}

function drawCleaned(surface: Surface, strip: Strip): void {
  const { cleaned, pieces } = strip.track;
  if (!cleaned || pieces.length === 0) return;
  const band = bandOf(strip, pieces[0]);
  const { low, high } = extentOf(cleaned.trace);
  const [middle, half] = [(low + high) / 2, (band.high - band.low) / cleaned.magnification / 2];
  drawTrace(
    surface,
    strip.row,
    cleaned.trace,
    { ...band, low: middle - half, high: middle + half },
    surface.palette.accent,
  );
}

function drawStrip(surface: Surface, strip: Strip, bounds: Span, recorded: Span, gaps: Span[]): void {
  const { context, width, palette } = surface;
  const { track, row, top, height } = strip;
  const reachPx = OVERREACH * height;
  const [ceiling, floor] = [Math.max(bounds.start, top - reachPx), Math.min(bounds.end, top + height + reachPx)];
  const [inSight] = clipped([row], recorded);
  if (!inSight) return;
  const where = (holds: (value: number) => boolean): Span[] =>
    clipped(merged(track.pieces.flatMap((piece) => spansWhere(piece, row, holds))), inSight);
  // The recording's gaps may be another signal's, so they count only where this one has nothing to show.
  const unfilled = track.scale ? [] : without(merged(clipped(gaps, inSight)), merged(track.pieces));
  for (const gap of [...where(Number.isNaN), ...unfilled]) drawGap(surface, strip, gap);
  clipTo(context, 0, ceiling, width, floor - ceiling);
  for (const piece of track.pieces)
    for (const part of clipped([piece], row))
      drawTrace(surface, row, piece.trace, bandOf(strip, piece), palette[piece.colour], 1, part);
  drawCleaned(surface, strip);
  context.restore();
  if (track.beats) drawTicks(surface, row, track.beats, top + 1, 4, palette.muted, 2);
  if (!track.scale) return;
  drawArrows(
    surface,
    row,
    where((value) => yOf(strip, value) < ceiling),
    '↑',
    ceiling + 9,
  );
  drawArrows(
    surface,
    row,
    where((value) => yOf(strip, value) > floor),
    '↓',
    floor - 1,
  );
}

interface Scene {
  layout: Layout;
  /** Null on a page, which has no grid. */
  mmPx: number | null;
  durationS: number;
  gaps: Span[];
}

export function drawStrips(surface: Surface, { layout, mmPx, durationS, gaps }: Scene): void {
  const { context, width, height, palette } = surface;
  const { strips } = layout;
  const heightsOf = ({ top, height }: Strip): Span => ({ start: top, end: top + height });
  const blocks = merged(strips.filter(({ track }) => track.lead).map(heightsOf), 1);
  const boundsOf = (strip: Strip): Span =>
    blocks.find(({ start, end }) => strip.track.lead && start <= strip.top && strip.top < end) ?? heightsOf(strip);
  const inSight = strips.filter((strip) => strip.top < height && strip.top + strip.height > (mmPx ? BEATS_PX : 0));
  if (mmPx) drawGrid(surface, layout.rows[0], blocks, mmPx);
  const valued = inSight.filter(({ track }) => track.scale && !track.lead && track.pieces.length > 0);
  context.fillStyle = palette.edge;
  for (const strip of inSight) if (mmPx && !strip.track.lead) context.fillRect(0, Math.round(strip.top), width, 0.5);
  context.fillStyle = palette.line;
  for (const { y } of valued.flatMap(valuesOf)) context.fillRect(0, y, width, 1);
  for (const strip of inSight) drawStrip(surface, strip, boundsOf(strip), { start: 0, end: durationS }, gaps);
  for (const strip of valued)
    for (const { value, y } of valuesOf(strip))
      drawLabel(surface, significant(value, 6), 3, clamp(y, strip.top + 6, strip.top + strip.height - 6));
}
