import { clipped } from '../../../shared/beats/spans.ts';
import type { BeatKind } from '../../../shared/contract/findings.ts';
import type { Span } from '../../../shared/contract/time.ts';
import type { TimeWriter } from '../../../shared/time/display.ts';
import type { ComponentLane, Piece } from '../strips/component.ts';
import type { Lane } from '../strips/lanes.ts';
import { STRIP_S } from '../strips/plan.ts';
import { drawLine, type Point } from './plot.ts';
import { INK, type Sheet, type TextStyle } from './sheet.ts';

const MM = 72 / 25.4;
export const MM_PER_S = 25;
/** One large square at the left holds the calibration mark. */
const MARK_ROOM_MM = 5;
const WIDTH_MM = MARK_ROOM_MM + STRIP_S * MM_PER_S;
const GRID = { fine: '#fbe6e3', bold: '#efb9b2' };
const RESPONSE_FILL = '#8fbfce';
const SMALL = { size: 6.5, colour: INK.muted };
const HEIGHT = { bar: 5, label: 9, response: 6 * MM, wave: 12 * MM, beats: 8, axis: 9 };
const KIND_LETTERS: Record<BeatKind, string> = { usual: '', ectopic: 'V', paced: 'P' };

/** One row of paper. */
export interface Paper {
  startS: number;
  fs: number;
  lanes: (Omit<Lane, 'rowsMm'> & { mm: Float64Array })[];
  components: ComponentLane[];
  /** It gets a bar along the top. */
  marked: Span & { colour: string };
}

type XOf = (timeS: number) => number;

const isResponse = ({ pieces }: ComponentLane): boolean => pieces.every((piece) => piece.isResponse);
const waveHeight = (lane: ComponentLane): number => (isResponse(lane) ? HEIGHT.response : HEIGHT.wave);
const componentHeight = (lane: ComponentLane): number => HEIGHT.label + waveHeight(lane) + HEIGHT.beats;

export function paperHeight({ lanes, components }: Paper): number {
  const heights = [...lanes.map(({ heightMm }) => heightMm * MM), ...components.map(componentHeight)];
  return heights.reduce((total, height) => total + height, HEIGHT.bar + HEIGHT.axis);
}

function drawGrid(pdf: PDFKit.PDFDocument, left: number, top: number, heightMm: number): void {
  for (const [stepMm, colour] of [
    [1, GRID.fine],
    [5, GRID.bold],
  ] as const) {
    for (let x = 0; x <= WIDTH_MM; x += stepMm)
      pdf.moveTo(left + x * MM, top).lineTo(left + x * MM, top + heightMm * MM);
    for (let y = 0; y <= heightMm; y += stepMm)
      pdf.moveTo(left, top + y * MM).lineTo(left + WIDTH_MM * MM, top + y * MM);
    pdf.lineWidth(0.3).stroke(colour);
  }
}

function drawLabel(sheet: Sheet, text: string, x: number, y: number, style: TextStyle): void {
  const width = sheet.widthOf(text, style);
  sheet.pdf
    .save()
    .fillOpacity(0.7)
    .rect(x - 1, y, width + 2, 8)
    .fill('white')
    .restore();
  sheet.put(text, x, y, width + 4, style);
}

function drawLane(sheet: Sheet, { startS, fs }: Paper, lane: Paper['lanes'][number], top: number, xOf: XOf): void {
  const { pdf, left } = sheet;
  const { heightMm, markMm, mm, label } = lane;
  const yOf = (upMm: number): number => top + (heightMm - upMm) * MM;
  drawGrid(pdf, left, top, heightMm);
  if (markMm !== null) {
    const footMm = Math.max(1, 5 * Math.floor((heightMm - markMm) / 10));
    const corners = [0, 1, 1, 4, 4, 5].map(
      (xMm, i): Point => [left + xMm * MM, yOf(footMm + (i >> 1 === 1 ? markMm : 0))],
    );
    drawLine(pdf, corners, false, INK.text, 0.6);
  }
  const points = Array.from(mm, (upMm, i): Point | null =>
    Number.isFinite(upMm) ? [xOf(startS + i / fs), yOf(Math.max(-1, Math.min(heightMm + 1, upMm)))] : null,
  );
  pdf
    .save()
    .rect(left, top, WIDTH_MM * MM, heightMm * MM)
    .clip();
  drawLine(pdf, points, false, INK.text, 0.55);
  pdf.restore();
  drawLabel(sheet, label, xOf(startS) + 2, top + 1, { size: 6.5 });
}

function drawPiece(sheet: Sheet, piece: Piece, top: number, height: number, xOf: XOf): void {
  const { pdf } = sheet;
  const { firstS, fs, values, warning } = piece;
  const [from, to, bottom] = [xOf(piece.start), xOf(piece.end), top + height];
  const at = (i: number, share: number): Point => [
    xOf(firstS + i / fs),
    bottom - height * Math.max(0, Math.min(1, share)),
  ];
  if (piece.isResponse) {
    pdf.moveTo(from, bottom);
    for (const [i, value] of values.entries()) pdf.lineTo(...at(i, Math.abs(value) || 0));
    pdf.lineTo(to, bottom).fill(warning ? INK.rule : RESPONSE_FILL);
  } else {
    const points = Array.from(values, (value, i) => (Number.isFinite(value) ? at(i, 0.5 + 0.45 * value) : null));
    drawLine(pdf, points, false, warning ? INK.rule : INK.accent, 0.7);
  }
  if (warning && sheet.widthOf(warning, SMALL) < to - from - 4)
    drawLabel(sheet, warning, from + 3, top + height / 2 - 4, SMALL);
}

function captionOf(lane: ComponentLane): string {
  if (lane.isPulse) return "Camera's pulse wave: filtered, and scaled anew in each window.";
  return isResponse(lane)
    ? "Separated component: the beat detector's response, to spikes and noise too. It is no lead, and shows neither shape nor width."
    : 'Separated component: filtered, and scaled anew in each window. Read shape and width from the leads.';
}

function drawComponent(sheet: Sheet, lane: ComponentLane, top: number, xOf: XOf, startS: number): void {
  const [waveTop, height] = [top + HEIGHT.label, waveHeight(lane)];
  sheet.put(captionOf(lane), xOf(startS), top + 1.5, sheet.width, { size: 6, colour: INK.accent });
  for (const [i, piece] of lane.pieces.entries()) {
    drawPiece(sheet, piece, waveTop, height, xOf);
    const x = xOf(piece.start);
    if (i > 0)
      drawLine(
        sheet.pdf,
        [
          [x, waveTop],
          [x, waveTop + height],
        ],
        true,
        INK.reference,
        0.4,
      );
  }
  for (const { timeS, kind } of lane.beats) {
    const [x, y] = [xOf(timeS), waveTop + height + 1];
    if (kind === 'usual') sheet.pdf.circle(x, y + 3, 1.1).fill(INK.accent);
    else
      sheet.put(KIND_LETTERS[kind], x - 10, y - 0.5, 20, {
        size: 6.5,
        bold: true,
        colour: INK.warning,
        align: 'center',
      });
  }
}

/** The leads on a millimetre grid at 25 mm/s, over the components and the time. */
export function drawEcgPaper(sheet: Sheet, paper: Paper, times: TimeWriter): void {
  const { startS, lanes, components, marked } = paper;
  const span = { start: startS, end: startS + STRIP_S };
  const xOf: XOf = (timeS) => sheet.left + (MARK_ROOM_MM + (timeS - startS) * MM_PER_S) * MM;
  let [{ y }] = sheet.take(paperHeight(paper));
  for (const { start, end } of clipped([marked], span))
    sheet.pdf.rect(xOf(start), y, Math.max(1, xOf(end) - xOf(start)), 3).fill(marked.colour);
  y += HEIGHT.bar;
  for (const lane of lanes) {
    drawLane(sheet, paper, lane, y, xOf);
    y += lane.heightMm * MM;
  }
  for (const component of components) {
    drawComponent(sheet, component, y, xOf, startS);
    y += componentHeight(component);
  }
  drawLine(
    sheet.pdf,
    [
      [xOf(span.start), y],
      [xOf(span.end), y],
    ],
    false,
    INK.reference,
    0.4,
  );
  for (const { timeS, text } of times.ticks(span, STRIP_S + 2)) {
    sheet.pdf.rect(xOf(timeS) - 0.2, y, 0.4, 2).fill(INK.muted);
    sheet.put(text, xOf(timeS) - 45, y + 2, 90, { ...SMALL, align: 'center' });
  }
}
