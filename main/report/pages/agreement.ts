import type { Plot } from '../../../shared/contract/plot.ts';
import { blandAltmanPlot } from '../../../shared/review/agreement-plots.ts';
import { referenceText } from '../../../shared/review/reference.ts';
import { ratePairs } from '../../../shared/review/summary.ts';
import { fixed, percent } from '../../../shared/text/format.ts';
import { timeAxis } from '../../../shared/time/axis.ts';
import { drawPlot } from '../pdf/plot.ts';
import type { Sheet } from '../pdf/sheet.ts';
import { drawTable } from '../pdf/table.ts';
import type { ReportData, ReportedAnalysis } from '../report-data.ts';
import { MODALITY_NAMES, timesOf } from '../wording.ts';

const PLOT_HEIGHT = 165;

export function drawAgreement(
  sheet: Sheet,
  { windows, summary: { agreement, meanAcc }, analysis }: ReportedAnalysis,
  data: ReportData,
): void {
  if (!agreement) return;
  sheet.heading(`${MODALITY_NAMES[analysis.parameters.modality]}: agreement with the reference`, PLOT_HEIGHT + 55);
  sheet.paragraph(`The reference: ${referenceText(data.recording, data.review.roles)}.`, { size: 8 });
  const { maeBpm, rmseBpm, biasBpm, withinIec } = agreement;
  drawTable(
    sheet,
    ['Windows', 'MAE (bpm)', 'RMSE (bpm)', 'Bias (bpm)', 'Within IEC tolerance (5 bpm or 10%)', 'Beat ACC'],
    [
      [
        String(agreement.windows),
        fixed(maeBpm, 1),
        fixed(rmseBpm, 1),
        fixed(biasBpm, 1),
        percent(withinIec),
        fixed(meanAcc, 3),
      ],
    ],
  );
  const [left, right] = sheet.take(PLOT_HEIGHT, 2);
  drawPlot(sheet, blandAltmanPlot('Bland-Altman', ratePairs(windows)), left);
  const x = windows.map(({ start, end }) => (start + end) / 2);
  const axis = timeAxis(timesOf(data), { start: windows[0].start, end: windows[windows.length - 1].end }, 4);
  const overTime: Plot =
    meanAcc === null
      ? {
          title: 'Absolute error',
          ...axis,
          yLabel: 'bpm',
          series: [{ name: '', kind: 'dots', x, y: windows.map(({ final }) => final.error && Math.abs(final.error)) }],
        }
      : {
          title: 'Beat detection',
          ...axis,
          yLabel: 'ACC (0 to 1)',
          yRange: [0, 1],
          series: [{ name: '', kind: 'dots', x, y: windows.map(({ final }) => final.acc) }],
        };
  drawPlot(sheet, overTime, right);
}
