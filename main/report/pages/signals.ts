import type { Plot } from '../../../shared/contract/plot.ts';
import type { ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Trace } from '../../../shared/contract/time.ts';
import { blandAltmanPlot } from '../../../shared/review/agreement-plots.ts';
import { ratePairs } from '../../../shared/review/summary.ts';
import { fixed, percent } from '../../../shared/text/format.ts';
import { drawPlot } from '../pdf/plot.ts';
import { INK, type Sheet } from '../pdf/sheet.ts';
import { drawTable } from '../pdf/table.ts';
import type { ReportedAnalysis } from '../report-data.ts';
import { MODALITY_NAMES, spanText, statusOf } from '../wording.ts';

const STRIP_HEIGHT = 96;
const PLOT_HEIGHT = 165;
const MAX_STRIP_POINTS = 5000;

/** Chosen by rate alone, so that the examples are not the best-looking ones. */
function examples(windows: ReviewedWindow[]): Map<ReviewedWindow, string> {
  const rated = windows
    .filter(({ final, caution }) => final.heartRate !== null && !caution)
    .sort((a, b) => (a.final.heartRate ?? 0) - (b.final.heartRate ?? 0));
  const chosen = new Map<ReviewedWindow, string>();
  for (const [label, window] of [
    ['Median rate', rated[(rated.length - 1) >> 1]],
    ['Highest rate', rated.at(-1)],
    ['Lowest rate', rated[0]],
  ] as const) {
    if (window && !chosen.has(window)) chosen.set(window, label);
  }
  return chosen;
}

function strip(label: string, window: ReviewedWindow, { samples, fs, startS }: Trace): Plot {
  const every = Math.ceil(samples.length / MAX_STRIP_POINTS);
  const indices = Array.from({ length: Math.floor(samples.length / every) }, (_, i) => i * every);
  const { beats, heartRate } = window.final;
  const markY = 1.15 * samples.reduce((peak, value) => Math.max(peak, value || 0), 0);
  return {
    title: `${label}: ${fixed(heartRate, 0)} bpm at ${spanText(window)}, ${statusOf(window)}`,
    xLabel: 'Time (s)',
    yLabel: 'a.u.',
    xRange: [window.start, window.end],
    series: [
      { name: '', kind: 'line', x: indices.map((i) => startS + i / fs), y: indices.map((i) => samples[i]) },
      { name: 'Beats', kind: 'dots', x: beats, y: beats.map(() => markY), colour: INK.warning },
    ],
  };
}

function drawAgreement(sheet: Sheet, { windows, summary: { agreement, meanAcc }, analysis }: ReportedAnalysis): void {
  if (!agreement) return;
  sheet.heading(`${MODALITY_NAMES[analysis.parameters.modality]}: agreement with the reference`, PLOT_HEIGHT + 40);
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
  const overTime: Plot =
    meanAcc === null
      ? {
          title: 'Absolute error',
          xLabel: 'Time (s)',
          yLabel: 'bpm',
          series: [{ name: '', kind: 'dots', x, y: windows.map(({ final }) => final.error && Math.abs(final.error)) }],
        }
      : {
          title: 'Beat detection',
          xLabel: 'Time (s)',
          yLabel: 'ACC (0 to 1)',
          yRange: [0, 1],
          series: [{ name: '', kind: 'dots', x, y: windows.map(({ final }) => final.acc) }],
        };
  drawPlot(sheet, overTime, right);
}

export function drawSignals(sheet: Sheet, entry: ReportedAnalysis): void {
  const strips = [...examples(entry.windows)].flatMap(([window, label]) => {
    const waveform = entry.waveform(window.index);
    return waveform ? [strip(label, window, waveform)] : [];
  });
  if (strips.length > 0)
    sheet.heading(`${MODALITY_NAMES[entry.analysis.parameters.modality]}: examples of the chosen signal`, STRIP_HEIGHT);
  for (const plot of strips) drawPlot(sheet, plot, sheet.take(STRIP_HEIGHT)[0]);
  drawAgreement(sheet, entry);
}
