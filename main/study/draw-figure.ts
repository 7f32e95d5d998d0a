import { type Drawing, PAPER_INKS, type Path, type Shape, type Text } from '../../shared/figure/shapes.ts';
import { BASELINE, TEXT_SIZE, TITLE_SIZE } from '../../shared/figure/text.ts';
import type { Sheet } from '../report/pdf/sheet.ts';

/** From the top of a line of the sheet's font down to its baseline, as a share of the size. */
const ASCENT = 0.928;
const ANCHORS = { start: 0, middle: 0.5, end: 1 };

function drawPath(pdf: PDFKit.PDFDocument, { data, stroke, dash, opacity }: Path, colour: string): void {
  if (!data) return;
  if (opacity) pdf.opacity(opacity);
  // PDFKit passes a list of lengths on as it is, which its types do not know.
  if (dash) pdf.dash(dash as unknown as number, {});
  if (stroke) pdf.lineWidth(stroke).lineCap('round').lineJoin('round').strokeColor(colour).path(data).stroke();
  else pdf.fillColor(colour).path(data).fill();
}

function drawText(sheet: Sheet, { text, x, y, anchor, isTitle, isUpright }: Text, colour: string): void {
  const style = { size: isTitle ? TITLE_SIZE : TEXT_SIZE, bold: isTitle, colour };
  if (isUpright) sheet.pdf.rotate(-90, { origin: [x, y] });
  const left = x - ANCHORS[anchor] * sheet.widthOf(text, style);
  sheet.put(text, left, y + (BASELINE - ASCENT) * style.size, 2 * sheet.width, style);
}

function drawShape(sheet: Sheet, shape: Shape): void {
  const { pdf } = sheet;
  pdf.save();
  if (shape.kind === 'group') {
    const { down, clip, shapes } = shape;
    if (down) pdf.translate(0, down);
    if (clip) pdf.rect(clip.x, clip.y, clip.width, clip.height).clip();
    for (const one of shapes) drawShape(sheet, one);
  } else {
    const colour = PAPER_INKS[shape.ink] ?? shape.ink;
    if (shape.kind === 'path') drawPath(pdf, shape, colour);
    else drawText(sheet, shape, colour);
  }
  pdf.restore();
}

export function drawFigure(sheet: Sheet, { shapes }: Drawing, x: number, y: number): void {
  sheet.pdf.save().translate(x, y);
  drawShape(sheet, { kind: 'group', shapes });
  sheet.pdf.restore();
}
