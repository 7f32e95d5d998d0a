import { merged } from '../../../shared/beats/spans.ts';
import type { Plot, Series } from '../../../shared/contract/plot.ts';
import type { ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { blindingText } from '../../../shared/review/blind.ts';
import { isGrave, isStanding } from '../../../shared/review/finding-words.ts';
import { analysedText, decisionsText, isPartial } from '../../../shared/review/progress.ts';
import { studyCodeOf } from '../../../shared/review/study-code.ts';
import { basisText } from '../../../shared/review/variability-words.ts';
import { counted, fixed, percent } from '../../../shared/text/format.ts';
import { elapsed } from '../../../shared/time/display.ts';
import { drawPlot } from '../pdf/plot.ts';
import { type Box, INK, type Sheet, type TextStyle } from '../pdf/sheet.ts';
import type { ReportData, ReportedAnalysis } from '../report-data.ts';
import { dateText, flawsText, GAP_REASONS, MODALITY_NAMES, signOffText } from '../wording.ts';
import { drawGravestFindings, drawIllustration, drawStrips, illustrations } from './findings.ts';

/** A narrower axis would make an even rate look restless. */
const LEAST_AXIS_BPM = 30;
const STATEMENT_CHARACTERS = 240;
const TREND_HEIGHT = { least: 105, later: 170, most: 280 };
const TILE_HEIGHT = 45;
/** A heading, and the space under each block. */
const SPACING = { heading: 27, block: 6 };

type Line = [text: string, style: TextStyle];

function trend({ analysis, windows, findings }: ReportedAnalysis): Plot {
  const [startS, endS] = [windows.at(0)?.start ?? 0, windows.at(-1)?.end ?? 1];
  const [unit, unitS] = endS > 3 * 3600 ? ['h', 3600] : endS > 180 ? ['min', 60] : ['s', 1];
  const x = windows.map(({ start, end }) => (start + end) / 2 / unitS);
  const rates = (shown: (window: ReviewedWindow) => boolean): Series['y'] =>
    windows.map((window) => (shown(window) ? window.final.heartRate : null));
  const isDoubtful = ({ decision, automatic, caution }: ReviewedWindow): boolean =>
    decision ? caution !== null : automatic.confidence === 'doubtful';
  const sure = rates((window) => !isDoubtful(window));
  const reference = windows.map(({ automatic }) => automatic.referenceHeartRate);
  const all = [...rates(() => true), ...reference].filter((bpm) => bpm !== null).sort((a, b) => a - b);
  const [low = 60, high = 100] = [all[0], all.at(-1)];
  const margin = Math.max(5, (LEAST_AXIS_BPM - high + low) / 2);
  const gaps = merged(windows.filter(({ final }) => final.heartRate === null));
  const standing = findings.filter(isStanding);
  const inUnits = (spans: Span[]): Span[] =>
    spans.map(({ start, end }) => ({ start: start / unitS, end: end / unitS }));
  return {
    title: `${MODALITY_NAMES[analysis.parameters.modality]}: heart rate`,
    xLabel: `Time (${unit})`,
    yLabel: 'bpm',
    xRange: [startS / unitS, endS / unitS],
    yRange: [low - margin, high + margin],
    bands: { name: 'No rate', spans: inUnits(gaps) },
    flags: [
      { name: 'Finding', colour: INK.mild, spans: inUnits(standing.filter((finding) => !isGrave(finding))) },
      { name: 'Grave finding', colour: INK.grave, spans: inUnits(standing.filter(isGrave)) },
    ],
    series: [
      { name: 'Reference', kind: windows.length > 1 ? 'dashed' : 'rings', x, y: reference, colour: INK.reference },
      { name: 'Measured', kind: 'line', x, y: sure, colour: INK.accent },
      {
        name: '',
        kind: 'dots',
        x,
        y: sure.map((bpm, i) => (windows.length <= 200 || !(sure[i - 1] || sure[i + 1]) ? bpm : null)),
        colour: INK.accent,
      },
      { name: 'Doubtful', kind: 'rings', x, y: rates(isDoubtful), colour: INK.warning },
      {
        name: 'Set by the reviewer',
        kind: 'crosses',
        x,
        y: rates(({ decision }) => decision?.verdict === 'overruled'),
        colour: INK.text,
      },
    ],
  };
}

function drawTile(sheet: Sheet, box: Box, [label, value, detail]: string[]): void {
  sheet.pdf.roundedRect(box.x, box.y, box.width, box.height, 4).fill(INK.panel);
  sheet.put(label, box.x + 8, box.y + 5, box.width - 10, { size: 7, colour: INK.muted });
  sheet.put(value, box.x + 8, box.y + 15, box.width - 10, { size: 13, bold: true });
  sheet.put(detail, box.x + 8, box.y + 32, box.width - 10, { size: 6.5, colour: INK.muted });
}

function tiles({ summary }: ReportedAnalysis): string[][] {
  const { meanBpm, minBpm, maxBpm, coverage, windows, sdnnMs, rmssdMs } = summary;
  const behind = meanBpm
    ? `${counted(meanBpm.count, 'window')}, ${elapsed(meanBpm.seconds)} of data`
    : 'no reliable window';
  return [
    ['Mean rate', meanBpm ? `${fixed(meanBpm.value, 0)} bpm` : 'none', behind],
    ['Range', minBpm ? `${fixed(minBpm.value, 0)}–${fixed(maxBpm?.value, 0)} bpm` : 'none', behind],
    ['Coverage', percent(coverage), `${Math.round(coverage * windows)} of ${counted(windows, 'analysed window')}`],
    [
      'SDNN / RMSSD',
      sdnnMs ? `${fixed(sdnnMs.value, 0)} / ${fixed(rmssdMs?.value, 0)} ms` : 'none',
      basisText(summary),
    ],
  ];
}

function remarks(entry: ReportedAnalysis): Line[] {
  const { analysis, summary, windows } = entry;
  const gaps = Object.entries(summary.gapReasons).sort(([, a], [, b]) => b - a);
  const doubtful = windows.filter(({ decision, automatic }) => !decision && automatic.confidence === 'doubtful').length;
  const thin = windows.filter(({ caution, final }) => caution && final.heartRate !== null).length;
  const lines: [string | false, boolean][] = [
    [
      windows.some(({ automatic }) => automatic.confidence === 'unchecked') &&
        'These rates are not quality-checked: a published method gives a rate for every window, right or wrong.',
      true,
    ],
    [
      thin > 0 &&
        `The rate of ${counted(thin, 'window')} rests on a few of the reviewer's beats, and is left out of mean and range.`,
      true,
    ],
    [analysis.stale && 'The ROIs or channel roles were changed after this analysis.', true],
    [
      gaps.length > 0 &&
        `No rate: ${gaps.map(([reason, count]) => `${GAP_REASONS[reason]} (${counted(count, 'window')})`).join(', ')}.`,
      false,
    ],
    [
      `${decisionsText(entry)}${doubtful ? ` ${counted(doubtful, 'doubtful window')} not reviewed, and left out of mean and range.` : ''}`,
      false,
    ],
  ];
  return lines.flatMap(([text, isWarning]): Line[] =>
    text ? [[text, { size: 8, colour: isWarning ? INK.warning : INK.text }]] : [],
  );
}

function drawHeader(sheet: Sheet, data: ReportData): void {
  const { recording, review, exportedAt, flaws } = data;
  sheet.paragraph('Heart rate report', { size: 19, bold: true });
  const facts = [
    review.details.name,
    review.details.patient && `Patient: ${review.details.patient}`,
    `Study code ${studyCodeOf(recording)}`,
    `Recording of ${elapsed(recording.durationS)}`,
    recording.startUnixS !== null && `Recorded ${dateText(new Date(1000 * recording.startUnixS).toISOString())}`,
    exportedAt && `Exported ${dateText(exportedAt)}`,
  ];
  sheet.paragraph(facts.filter(Boolean).join('   ·   '), { colour: INK.muted });
  if (recording.synthetic)
    sheet.paragraph('Synthetic demo recording: no real patient.', { bold: true, colour: INK.warning });
  if (flaws.length > 0) sheet.paragraph(flawsText(data), { bold: true, colour: INK.grave });
  sheet.rule(sheet.y, INK.accent);
}

function analysed(entry: ReportedAnalysis, { recording: { durationS } }: ReportData): Line {
  const style = isPartial(entry, durationS) ? { bold: true, colour: INK.warning } : { colour: INK.muted };
  return [analysedText(entry, durationS), { size: 8, ...style }];
}

function comparison({ analyses }: ReportData): Line[] {
  const compared = analyses[0].combined?.filter(({ cameraBpm, ecgBpm }) => cameraBpm !== null && ecgBpm !== null) ?? [];
  if (compared.length === 0) return [];
  const differing = compared.filter((window) => window.disagree).length;
  const verdict = differing ? `disagree in ${differing} of the` : 'agree in all';
  const text = `Camera and ECG ${verdict} ${counted(compared.length, 'window')} in which both have a rate.`;
  return [[text, { size: 8, bold: true, colour: differing ? INK.warning : INK.text }]];
}

function signOff(data: ReportData): Line[] {
  const { signature } = data.review;
  const statement = signature?.statement.replace(/\s+/g, ' ') ?? '';
  const lines: Line[] = [
    [signOffText(data), { bold: true, colour: signature ? INK.text : INK.warning }],
    [
      statement.length > STATEMENT_CHARACTERS
        ? `${statement.slice(0, STATEMENT_CHARACTERS)}… (continued under Review)`
        : statement,
      {},
    ],
    [data.blinding ? blindingText(data.blinding) : '', {}],
    [signature ? "The reviewer's name is declared, not authenticated." : '', { size: 7.5, colour: INK.muted }],
  ];
  return lines.filter(([text]) => text);
}

/** The page that a physician reads. The trends and the gravest strip take the room that is left, or follow overleaf. */
export function drawSummary(sheet: Sheet, data: ReportData): void {
  const drawLines = (lines: Line[]): void => {
    for (const line of lines) sheet.paragraph(...line);
  };
  drawHeader(sheet, data);
  drawGravestFindings(sheet, data);

  const { length: count } = data.analyses;
  const reserved = [
    ...data.analyses.flatMap((entry) => [analysed(entry, data), ...remarks(entry)]),
    ...comparison(data),
    ...signOff(data),
  ].reduce(
    (height, [text, style]) => height + sheet.heightOf(text, sheet.width, style) + SPACING.block - 2,
    (count + 1) * SPACING.heading + count * (TILE_HEIGHT + 2 * SPACING.block),
  );
  const strips = illustrations(data);
  const hasTrends = sheet.room - reserved >= count * TREND_HEIGHT.least;
  const hasStrip = sheet.room - reserved - strips[0]?.height >= (hasTrends ? count * TREND_HEIGHT.least : 0);
  if (hasStrip) drawIllustration(sheet, strips[0]);
  const trendHeight = Math.min(TREND_HEIGHT.most, (sheet.room - reserved) / count);

  for (const entry of data.analyses) {
    sheet.heading(MODALITY_NAMES[entry.analysis.parameters.modality]);
    drawLines([analysed(entry, data)]);
    const contents = tiles(entry);
    for (const [i, box] of sheet.take(TILE_HEIGHT, contents.length, 8).entries()) drawTile(sheet, box, contents[i]);
    if (hasTrends) drawPlot(sheet, trend(entry), sheet.take(trendHeight)[0]);
    drawLines(remarks(entry));
  }
  drawLines(comparison(data));
  sheet.heading('Sign-off', 0);
  drawLines(signOff(data));

  sheet.newPage();
  for (const entry of hasTrends ? [] : data.analyses) drawPlot(sheet, trend(entry), sheet.take(TREND_HEIGHT.later)[0]);
  drawStrips(sheet, strips.slice(hasStrip ? 1 : 0));
}
