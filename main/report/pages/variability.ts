import { variabilityBehind } from '../../../shared/review/variability.ts';
import { densityPlot, poincarePlot, tachogram } from '../../../shared/review/variability-plots.ts';
import { amountText, figureRows, signedEarlierText, titleOf } from '../../../shared/review/variability-words.ts';
import { timeAxis } from '../../../shared/time/axis.ts';
import { drawPlot } from '../pdf/plot.ts';
import { INK, type Line, type Sheet } from '../pdf/sheet.ts';
import { drawTable, tableHeight } from '../pdf/table.ts';
import type { ReportData, ReportedAnalysis } from '../report-data.ts';
import { MODALITY_NAMES, timesOf } from '../wording.ts';

const HEIGHT = { tachogram: 130, pair: 190 };
const COLOURS = { normal: INK.accent, leftOut: INK.warning, plain: INK.muted };
const TEXT = { size: 8 };
const FIGURES_IN_A_ROW = 3;

export function drawVariability(sheet: Sheet, entry: ReportedAnalysis, data: ReportData): void {
  const { summary, windows, analysis } = entry;
  const { variability } = summary;
  const name = MODALITY_NAMES[analysis.parameters.modality];
  if (!variability) {
    if (!summary.sdnnMs) return;
    sheet.heading(`${name}: variability`, 20);
    sheet.paragraph(signedEarlierText(summary), { ...TEXT, colour: INK.warning });
    return;
  }
  const detail = variabilityBehind(entry, data.recording.gaps);
  const { intervals, density, givesSummary } = detail;
  const { figures, bands, reason, notes } = variability;
  const cells = figureRows(variability).map((row) => [row.name, `${row.value}  (${row.meaning})`]);
  const rows = cells
    .slice(0, cells.length / FIGURES_IN_A_ROW)
    .map((_, row) => cells.filter((_, i) => i % FIGURES_IN_A_ROW === row).flat());
  const lines: Line[] = [
    [reason ? `No figures. ${reason}` : '', { ...TEXT, bold: true }],
    [variability.intervals > 0 ? amountText(variability) : '', TEXT],
    [notes.join(' '), { ...TEXT, colour: INK.warning }],
    [
      givesSummary
        ? ''
        : 'The figures are as signed. This version of Pulsesift sorts the intervals otherwise, so it draws no plots of them.',
      TEXT,
    ],
  ];
  const hasPlots = givesSummary && intervals.length > 0;
  const plotsHeight = hasPlots ? HEIGHT.tachogram + (figures ? HEIGHT.pair : 0) : 0;
  sheet.heading(
    `${name}: ${titleOf(variability).toLowerCase()}`,
    sheet.heightOfLines(lines) + tableHeight(sheet, null, rows) + plotsHeight + 12,
  );
  drawTable(sheet, null, rows);
  sheet.lines(lines);
  if (!hasPlots) return;
  const axis = timeAxis(timesOf(data), { start: windows[0].start, end: windows[windows.length - 1].end }, 8);
  drawPlot(sheet, tachogram(detail, axis, COLOURS), sheet.take(HEIGHT.tachogram)[0]);
  if (!figures) return;
  const [box] = sheet.take(HEIGHT.pair);
  drawPlot(sheet, poincarePlot(intervals, figures, COLOURS), { ...box, width: HEIGHT.pair - 4 });
  const beside = { ...box, x: box.x + HEIGHT.pair + 14, width: box.width - HEIGHT.pair - 14 };
  if (density) drawPlot(sheet, densityPlot(density, bands?.lfMs2 !== null, COLOURS), beside);
}
