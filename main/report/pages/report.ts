import { studyCodeOf } from '../../../shared/review/study-code.ts';
import { type RenderedPdf, Sheet } from '../pdf/sheet.ts';
import type { ReportData } from '../report-data.ts';
import { drawAllFindings } from './findings.ts';
import { drawMethods, drawReview } from './record.ts';
import { drawRois } from './rois.ts';
import { drawSignals } from './signals.ts';
import { drawSummary } from './summary.ts';

export function renderReport(data: ReportData): Promise<RenderedPdf> {
  const sheet = new Sheet('Heart rate report', new Date(data.exportedAt || 0));
  drawSummary(sheet, data);
  drawRois(sheet, data);
  for (const analysis of data.analyses) drawSignals(sheet, analysis);
  drawAllFindings(sheet, data);
  drawReview(sheet, data);
  drawMethods(sheet, data);
  const failure = data.flaws.length > 0 ? '  Check failed.' : '';
  return sheet.finish(`Version ${data.productVersion}.  ${studyCodeOf(data.recording)}${failure}`);
}
