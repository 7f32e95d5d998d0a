import { type ScaleLinear, scaleLinear } from 'd3-scale';
import { clipped } from '../../../shared/beats/spans.ts';
import type { Plot, Series } from '../../../shared/contract/plot.ts';
import { type Box, INK, type Sheet } from './sheet.ts';
import { drawTracks, TRACK_NAME_WIDTH, tracksHeight } from './tracks.ts';

export type Point = [x: number, y: number];
type Scale = ScaleLinear<number, number>;

/** After Okabe and Ito, so that colour-blind readers can tell them apart. */
const PALETTE = [INK.accent, '#e69f00', '#009e73', '#cc79a7', '#d55e00', '#56b4e9', '#555555', '#b8a800'];
const BAND_COLOUR = '#fbe9d0';
/** Marks that lie closer together than this many points cover each other. */
const MARK_CELL = 0.5;
const SMALL = { size: 6.5, colour: INK.muted };

function scaleOver(values: (number | null)[], fixed: [number, number] | undefined, range: [number, number]): Scale {
  if (fixed) return scaleLinear(fixed, range);
  const finite = values.filter((value): value is number => Number.isFinite(value)).sort((a, b) => a - b);
  const [low = 0, high = 1] = [finite[0], finite.at(-1)];
  const margin = 0.05 * (high - low) || 1;
  return scaleLinear([low === 0 ? 0 : low - margin, high + margin], range).nice(5);
}

function drawMark(
  pdf: PDFKit.PDFDocument,
  kind: Series['kind'],
  x: number,
  y: number,
  radius: number,
  colour: string,
): void {
  pdf.lineWidth(Math.min(0.7, radius / 2));
  if (kind === 'dots') pdf.circle(x, y, radius).fill(colour);
  else if (kind === 'rings') pdf.circle(x, y, 1.4 * radius).stroke(colour);
  else
    pdf
      .moveTo(x - 2, y - 2)
      .lineTo(x + 2, y + 2)
      .moveTo(x - 2, y + 2)
      .lineTo(x + 2, y - 2)
      .stroke(colour);
}

export function drawLine(
  pdf: PDFKit.PDFDocument,
  points: (Point | null)[],
  isDashed: boolean,
  colour: string,
  width = 0.8,
): void {
  if (points.every((point) => !point)) return;
  pdf.save().lineWidth(width).lineJoin('round').lineCap('round');
  if (isDashed) pdf.dash(2.5, { space: 2 });
  for (const [i, point] of points.entries()) {
    if (!point) continue;
    // Further digits would only swell the file.
    const [x, y] = [Math.round(100 * point[0]) / 100, Math.round(100 * point[1]) / 100];
    if (points[i - 1]) pdf.lineTo(x, y);
    else pdf.moveTo(x, y).lineTo(x + 0.01, y);
  }
  pdf.stroke(colour).restore();
}

function drawSeries({ pdf }: Sheet, plot: Plot, x: Scale, y: Scale): void {
  const crowded = plot.series.some((series) => series.x.length > 300);
  for (const [index, series] of plot.series.entries()) {
    const colour = series.colour ?? PALETTE[index % PALETTE.length];
    const points = series.y.map((value, i): Point | null =>
      value !== null && Number.isFinite(value) ? [x(series.x[i]), y(value)] : null,
    );
    if (series.kind === 'line' || series.kind === 'dashed') {
      drawLine(pdf, points, series.kind === 'dashed', colour);
      continue;
    }
    const present = points.filter((point) => point !== null);
    if (series.kind === 'area') {
      const feet = [present[present.length - 1], present[0]].map(([px]): Point => [px, y(0)]);
      pdf
        .save()
        .fillOpacity(0.55)
        .polygon(...present, ...feet)
        .fill(colour)
        .restore();
      continue;
    }
    const apart = new Map(present.map((point) => [point.map((value) => Math.round(value / MARK_CELL)).join(), point]));
    for (const [px, py] of apart.values()) drawMark(pdf, series.kind, px, py, crowded ? 0.6 : 1.5, colour);
  }
}

function drawAxes(sheet: Sheet, plot: Plot, area: Box, x: Scale, y: Scale): void {
  const { pdf } = sheet;
  const bottom = area.y + area.height;
  const yTicks = Math.max(2, Math.round(area.height / 26));
  for (const tick of y.ticks(yTicks)) {
    pdf
      .moveTo(area.x, y(tick))
      .lineTo(area.x + area.width, y(tick))
      .lineWidth(0.3)
      .stroke(INK.rule);
    sheet.put(y.tickFormat(yTicks)(tick), area.x - 33, y(tick) - 3.5, 30, { ...SMALL, align: 'right' });
  }
  const xTicks = Math.round(area.width / 55);
  const labels = plot.xTicks ?? x.ticks(xTicks).map((tick): [number, string] => [tick, x.tickFormat(xTicks)(tick)]);
  for (const [tick, label] of labels) sheet.put(label, x(tick) - 45, bottom + 3, 90, { ...SMALL, align: 'center' });
  pdf
    .moveTo(area.x, bottom)
    .lineTo(area.x + area.width, bottom)
    .lineWidth(0.5)
    .stroke(INK.muted);
  sheet.put(plot.xLabel, area.x, bottom + 12, area.width, { ...SMALL, align: 'center' });
  const middle = area.y + area.height / 2;
  pdf.save().rotate(-90, { origin: [area.x - 36, middle] });
  sheet.put(plot.yLabel, area.x - 36 - 80, middle, 160, { ...SMALL, align: 'center' });
  pdf.restore();
}

/** Returns the height that it took. */
function drawLegend(sheet: Sheet, plot: Plot, box: Box): number {
  const entries = plot.series
    .map((series, i) => ({ ...series, colour: series.colour ?? PALETTE[i % PALETTE.length] }))
    .filter(({ name, y }) => name && y.some((value) => value !== null));
  if (plot.bands?.spans.length)
    entries.push({ name: plot.bands.name, kind: 'bars', x: [], y: [], colour: BAND_COLOUR });
  let [x, y] = [box.x, box.y];
  for (const { name, kind, colour } of entries) {
    const width = sheet.widthOf(name, SMALL) + 24;
    if (x + width > box.x + box.width && x > box.x) [x, y] = [box.x, y + 9];
    if (kind === 'bars' || kind === 'area') sheet.pdf.rect(x + 1, y + 1, 9, 6).fill(colour);
    else if (kind === 'line' || kind === 'dashed')
      drawLine(
        sheet.pdf,
        [
          [x, y + 4],
          [x + 11, y + 4],
        ],
        kind === 'dashed',
        colour,
      );
    else drawMark(sheet.pdf, kind, x + 6, y + 4, 1.5, colour);
    sheet.put(name, x + 14, y, width, SMALL);
    x += width;
  }
  return entries.length > 0 ? y + 11 - box.y : 0;
}

/** Draws in vectors, inside the box. */
export function drawPlot(sheet: Sheet, plot: Plot, box: Box): void {
  const left = plot.tracks ? TRACK_NAME_WIDTH : 38;
  const { pdf } = sheet;
  const titleStyle = { size: 8, bold: true };
  sheet.put(plot.title, box.x, box.y, box.width, titleStyle);
  const titleHeight = sheet.heightOf(plot.title, box.width, titleStyle) + 1;
  const top =
    titleHeight +
    4 +
    tracksHeight(plot) +
    drawLegend(sheet, plot, { ...box, x: box.x + left, width: box.width - left, y: box.y + titleHeight });
  const area = {
    x: box.x + left,
    y: box.y + top,
    width: box.width - left - 4,
    height: box.height - top - 21,
  };
  const x = scaleOver(
    plot.series.flatMap((series) => series.x),
    plot.xRange,
    [area.x, area.x + area.width],
  );
  const y = scaleOver(
    [...plot.series.flatMap((series) => series.y), ...(plot.levels ?? []).map((level) => level.y)],
    plot.yRange,
    [area.y + area.height, area.y],
  );

  for (const { start, end } of clipped(plot.bands?.spans ?? [], { start: x.domain()[0], end: x.domain()[1] }))
    pdf.rect(x(start), area.y, Math.max(0.4, x(end) - x(start)), area.height).fill(BAND_COLOUR);
  drawTracks(sheet, plot, area, x);
  drawAxes(sheet, plot, area, x, y);
  pdf
    .save()
    .rect(area.x - 3, area.y - 3, area.width + 6, area.height + 6)
    .clip();
  drawSeries(sheet, plot, x, y);
  pdf.restore();
  for (const level of plot.levels ?? []) {
    drawLine(
      pdf,
      [
        [area.x, y(level.y)],
        [area.x + area.width, y(level.y)],
      ],
      true,
      INK.muted,
    );
    sheet.put(level.label, area.x, y(level.y) - 8, area.width, { ...SMALL, align: 'right' });
  }
}
