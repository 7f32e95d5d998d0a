import type { Span } from '../../../shared/contract/time.ts';
import { median } from '../../../shared/dsp/statistics.ts';
import { elapsed } from '../../../shared/time/display.ts';
import { STRIP_S } from '../finding-strips.ts';
import type { FindingStrip } from '../report-data.ts';
import { drawLine } from './plot.ts';
import { INK, type Sheet } from './sheet.ts';

const MM = 72 / 25.4;
const MM_PER_S = 25;
const LANE_MM = 20;
/** In mm/mV: the standard, and its half for a lead that would not fit. */
const GAINS = [10, 5];
const MV_PER_UNIT: Record<string, number> = { V: 1000, mV: 1, uV: 0.001, µV: 0.001, μV: 0.001 };
const GRID = { fine: '#fbe6e3', bold: '#efb9b2' };
const SMALL = { size: 6.5, colour: INK.muted };
const CAPTION = 10;

type Lead = FindingStrip['leads'][number];

export const paperHeight = ({ leads }: FindingStrip): number => leads.length * LANE_MM * MM + CAPTION;

function scaleOf({ samples, unit }: Lead): { middle: number; mmPerUnit: number; text: string } {
  const values = samples.filter((value) => value !== null).sort((a, b) => a - b);
  if (values.length === 0) return { middle: 0, mmPerUnit: 1, text: 'no valid sample' };
  // A pacing spike may run off the lane: it must not shrink the beats.
  const [low, high] = [0.002, 0.998].map((share) => values[Math.round(share * (values.length - 1))]);
  const middle = (low + high + median(values)) / 3;
  const reach = 2 * Math.max(high - middle, middle - low);
  const mvPerUnit = MV_PER_UNIT[unit];
  const gain = GAINS.find((mmPerMv) => reach * mvPerUnit * mmPerMv <= 1.15 * LANE_MM);
  if (gain) return { middle, mmPerUnit: gain * mvPerUnit, text: `at ${gain} mm/mV` };
  const mmPerUnit = Number(((0.9 * LANE_MM) / (reach || 1)).toPrecision(2));
  return { middle, mmPerUnit, text: unit ? `at ${mmPerUnit} mm/${unit}` : 'not calibrated' };
}

function drawGrid(pdf: PDFKit.PDFDocument, left: number, top: number, widthMm: number, heightMm: number): void {
  for (const [stepMm, colour] of [
    [1, GRID.fine],
    [5, GRID.bold],
  ] as const) {
    for (let x = 0; x <= widthMm; x += stepMm)
      pdf.moveTo(left + x * MM, top).lineTo(left + x * MM, top + heightMm * MM);
    for (let y = 0; y <= heightMm; y += stepMm)
      pdf.moveTo(left, top + y * MM).lineTo(left + widthMm * MM, top + y * MM);
    pdf.lineWidth(0.3).stroke(colour);
  }
}

/** The leads on a millimetre grid at 25 mm/s, with a bar over `marked`. */
export function drawEcgPaper(sheet: Sheet, strip: FindingStrip, marked: Span): void {
  const { pdf } = sheet;
  const { startS, fs, leads } = strip;
  const [{ x: left, y: top }] = sheet.take(paperHeight(strip));
  const [width, height] = [STRIP_S * MM_PER_S * MM, leads.length * LANE_MM * MM];
  const xOf = (timeS: number): number => left + Math.max(0, Math.min(STRIP_S, timeS - startS)) * MM_PER_S * MM;
  drawGrid(pdf, left, top, STRIP_S * MM_PER_S, leads.length * LANE_MM);
  pdf.rect(xOf(marked.start), top - 1, xOf(marked.end) - xOf(marked.start), 2.5).fill(INK.warning);
  const scales: string[] = [];
  pdf.save().rect(left, top, width, height).clip();
  for (const [lane, lead] of leads.entries()) {
    const { middle, mmPerUnit, text } = scaleOf(lead);
    const laneTop = top + lane * LANE_MM * MM;
    const yOf = (value: number): number => laneTop + (LANE_MM / 2 - (value - middle) * mmPerUnit) * MM;
    const points = lead.samples.map((value, i): [number, number] | null =>
      value === null ? null : [xOf(startS + i / fs), yOf(value)],
    );
    drawLine(pdf, points, false, INK.text, 0.5);
    scales.push(`${lead.name.slice(0, 16)} ${text}`);
  }
  pdf.restore();
  sheet.put(elapsed(startS), left, top + height + 2, width, SMALL);
  const caption = `As recorded, 25 mm/s. From the top: ${scales.join('; ')}.`;
  sheet.put(caption, left, top + height + 2, width, { ...SMALL, align: 'center' });
  sheet.put(elapsed(startS + STRIP_S), left, top + height + 2, width, { ...SMALL, align: 'right' });
}
