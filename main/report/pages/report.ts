import { type RenderedPdf, Sheet } from '../pdf/sheet.ts';
import type { ReportData } from '../report-data.ts';
import { drawAllFindings, drawStrips } from './findings.ts';
import { drawMethods, drawReview } from './record.ts';
import { drawRois } from './rois.ts';
import { drawSignals } from './signals.ts';
import { drawSummary } from './summary.ts';

export function renderReport(data: ReportData): Promise<RenderedPdf> {
  const sheet = new Sheet('Heart rate report', new Date(data.exportedAt || 0));
  const stripsLeft = drawSummary(sheet, data);
  sheet.newPage();
  drawStrips(sheet, stripsLeft);
  drawRois(sheet, data);
  for (const analysis of data.analyses) drawSignals(sheet, analysis);
  drawAllFindings(sheet, data);
  drawReview(sheet, data);
  drawMethods(sheet, data);
  return sheet.finish(`Version ${data.productVersion}.`);
}
