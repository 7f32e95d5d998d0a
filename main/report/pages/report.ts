import { studyCodeOf } from '../../../shared/review/study-code.ts';
import { type RenderedPdf, Sheet } from '../pdf/sheet.ts';
import type { ReportData } from '../report-data.ts';
import { drawAgreement } from './agreement.ts';
import { drawAllFindings } from './findings.ts';
import { drawMethods, drawReview } from './record.ts';
import { drawRois } from './rois.ts';
import { drawStrips, illustrations } from './strips.ts';
import { drawSummary } from './summary.ts';
import { drawVariability } from './variability.ts';

export function renderReport(data: ReportData): Promise<RenderedPdf> {
  const sheet = new Sheet('Heart rate report', new Date(data.exportedAt || 0));
  const strips = illustrations(data);
  drawStrips(sheet, strips, drawSummary(sheet, data, strips), data);
  drawAllFindings(sheet, data);
  for (const entry of data.analyses) drawVariability(sheet, entry, data);
  for (const entry of data.analyses) drawAgreement(sheet, entry, data);
  drawRois(sheet, data);
  drawReview(sheet, data);
  drawMethods(sheet, data);
  const failure = data.flaws.length > 0 ? '  Check failed.' : '';
  return sheet.finish(`Version ${data.productVersion}.  ${studyCodeOf(data.recording)}${failure}`);
}
