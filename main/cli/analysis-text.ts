import type { ScoredWindow } from '../../shared/contract/analysis.ts';
import type { Figure, Summary } from '../../shared/contract/review.ts';
import type { Variability } from '../../shared/contract/variability.ts';
import { FINDINGS_NOTICE, gravestFirst } from '../../shared/review/finding-words.ts';
import { amountText, figureRows, titleOf } from '../../shared/review/variability-words.ts';
import { fixed, percent } from '../../shared/text/format.ts';
import type { AnalysisOutput, AnalyzeResult } from '../batch/result.ts';
import { table } from './terminal.ts';

function windowTable(windows: ScoredWindow[]): string {
  const columns: [string, (window: ScoredWindow) => string][] = [
    ['window (s)', ({ start, end }) => `${start}-${end}`],
    ['bpm', ({ heartRate }) => fixed(heartRate, 1)],
    ['SNR (dB)', ({ snr }) => fixed(snr, 1)],
    ['reference', ({ referenceHeartRate }) => fixed(referenceHeartRate, 1)],
    ['ACC', ({ acc }) => fixed(acc, 2)],
    [
      'quality',
      ({ confidence, reason }) =>
        confidence === 'unchecked' ? 'not quality-checked' : reason ? `${confidence}: ${reason}` : confidence,
    ],
  ];
  const shown = columns.filter(([title, cell]) => title === 'bpm' || windows.some((window) => cell(window) !== '-'));
  return table([shown.map(([title]) => title), ...windows.map((window) => shown.map(([, cell]) => cell(window)))]);
}

function variabilityLines(variability: Variability): string[] {
  const figures = figureRows(variability).filter(({ value }) => value !== 'none');
  if (variability.reason) return [`${titleOf(variability)}: none. ${variability.reason}`];
  return [
    `${titleOf(variability)}: ${figures.map(({ name, value }) => `${name} ${value}`).join(', ')}.`,
    amountText(variability),
    ...variability.notes,
  ];
}

function summaryLines({
  windows,
  coverage,
  meanBpm,
  minBpm,
  maxBpm,
  variability,
  agreement,
  meanAcc,
}: Summary): string[] {
  const behind = (figure: Figure, noun: string): string =>
    `from ${figure.count} ${noun} (${Math.round(figure.seconds)} s)`;
  return [
    `A rate in ${percent(coverage)} of ${windows} windows.`,
    meanBpm &&
      `Mean ${fixed(meanBpm.value, 1)} bpm, range ${fixed(minBpm?.value, 1)}-${fixed(maxBpm?.value, 1)}, ${behind(meanBpm, 'windows')}.`,
    ...(variability ? variabilityLines(variability) : []),
    agreement &&
      `Against the reference: MAE ${fixed(agreement.maeBpm, 1)} bpm, ${percent(agreement.withinIec)} within max(5 bpm, 10%).`,
    meanAcc === null ? null : `Mean ACC ${fixed(meanAcc, 3)}.`,
  ].filter((line) => line !== null);
}

function findingLines({ findings, findingsLookedFor, findingsNote }: AnalysisOutput): string[] {
  if (findings.length === 0) return [findingsLookedFor ? `No findings. ${findingsNote}` : findingsNote];
  const rows = gravestFirst(findings).map(({ kind, start, end, text }) => [
    kind,
    `${fixed(start, 1)}-${fixed(end, 1)}`,
    text,
  ]);
  return ['', table([['finding', 'time (s)', ''], ...rows]), `${findingsNote} ${FINDINGS_NOTICE}`];
}

function analysisText(analysis: AnalysisOutput): string {
  const { modality, method, inputSet, selector, windows, summary } = analysis;
  const heading = modality === 'ecg' ? `ECG: method ${method}` : `Camera: method ${method}, input set ${inputSet}`;
  return [
    `${heading}, selector ${selector}`,
    windowTable(windows),
    ...summaryLines(summary),
    ...findingLines(analysis),
  ].join('\n');
}

export function resultText({ analyses, combined, alignment, reference }: AnalyzeResult): string {
  const parts = analyses.map(analysisText);
  if (combined) {
    const rows = combined.map(({ start, end, heartRate, disagree }) => [
      `${start}-${end}`,
      disagree ? 'camera and ECG disagree' : fixed(heartRate, 1),
    ]);
    parts.push(`Combined\n${table([['window (s)', 'bpm'], ...rows])}`);
  }
  const sources = [...(reference ? [`Reference: ${reference}.`] : []), ...alignment];
  return [...parts, ...(sources.length > 0 ? [sources.join('\n')] : [])].join('\n\n');
}
