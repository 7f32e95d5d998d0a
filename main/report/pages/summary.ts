import { sum } from '../../../shared/dsp/statistics.ts';
import { blindingText } from '../../../shared/review/blind.ts';
import { isStanding } from '../../../shared/review/finding-words.ts';
import { analysedText, decisionsText, isPartial } from '../../../shared/review/progress.ts';
import { studyCodeOf } from '../../../shared/review/study-code.ts';
import { basisText } from '../../../shared/review/variability-words.ts';
import { counted, fixed, percent } from '../../../shared/text/format.ts';
import { elapsed } from '../../../shared/time/display.ts';
import { clockOf, startText } from '../../../shared/time/start.ts';
import { OF_DIFFERENT_PATIENTS } from '../../recording/patients.ts';
import { lossesIn, lossesText, reasonCounts } from '../lost-track.ts';
import { drawPlot } from '../pdf/plot.ts';
import { BLOCK_GAP, type Box, HEADING_HEIGHT, INK, type Line, type Sheet } from '../pdf/sheet.ts';
import { tracksHeight } from '../pdf/tracks.ts';
import type { ReportData, ReportedAnalysis } from '../report-data.ts';
import { dateText, flawsText, GAP_REASONS, MODALITY_NAMES, signOffText, timesOf } from '../wording.ts';
import { findingsBlock } from './findings.ts';
import { drawIllustration, type Illustration, illustrationHeight, keyTo, stripsWithin } from './strips.ts';
import { trendOf } from './trend.ts';

const STATEMENT_CHARACTERS = 240;
const TREND_HEIGHT = { squeezed: 76, least: 92, usual: 125, most: 260 };
const TILE_HEIGHT = 42;
const TREND_KEY =
  'Over the trend, a filled bar is a finding that the reviewer stands by, and an open one awaits review.';

function drawTile(sheet: Sheet, box: Box, [label, value, detail]: string[]): void {
  sheet.pdf.roundedRect(box.x, box.y, box.width, box.height, 4).fill(INK.panel);
  sheet.put(label, box.x + 8, box.y + 4, box.width - 10, { size: 7, colour: INK.muted });
  sheet.put(value, box.x + 8, box.y + 13.5, box.width - 10, { size: 13, bold: true });
  sheet.put(detail, box.x + 8, box.y + 30, box.width - 10, { size: 6.5, colour: INK.muted });
}

function tiles({ summary, analysis }: ReportedAnalysis): string[][] {
  const { meanBpm, minBpm, maxBpm, coverage, windows, sdnnMs, rmssdMs } = summary;
  const behind = meanBpm
    ? `from ${meanBpm.count} of ${counted(windows, 'window')}, ${elapsed(meanBpm.seconds)}`
    : 'no reliable window';
  return [
    [
      `${MODALITY_NAMES[analysis.parameters.modality]}: mean rate`,
      meanBpm ? `${fixed(meanBpm.value, 0)} bpm` : 'none',
      behind,
    ],
    ['Range of the windows', minBpm ? `${fixed(minBpm.value, 0)}–${fixed(maxBpm?.value, 0)} bpm` : 'none', behind],
    ['Coverage', percent(coverage), `${Math.round(coverage * windows)} of ${counted(windows, 'analysed window')}`],
    [
      `${analysis.parameters.modality === 'camera' ? 'Pulse ' : ''}SDNN / RMSSD`,
      sdnnMs ? `${fixed(sdnnMs.value, 0)} / ${fixed(rmssdMs?.value, 0)} ms` : 'none',
      basisText(summary),
    ],
  ];
}

function remarks(entry: ReportedAnalysis, data: ReportData): Line[] {
  const { analysis, windows } = entry;
  const gaps = Object.entries(reasonCounts(entry, data.recording.gaps)).sort(([, a], [, b]) => b - a);
  const lost = lossesIn(analysis, windows);
  const doubtful = windows.filter(({ decision, automatic }) => !decision && automatic.confidence === 'doubtful');
  const doubtfulBpm = doubtful.flatMap(({ final }) => final.heartRate ?? []).sort((a, b) => a - b);
  const doubtfulRange = [...new Set([doubtfulBpm[0], doubtfulBpm.at(-1)].map((bpm) => fixed(bpm, 0)))].join('–');
  const thin = windows.filter(({ caution, final }) => caution && final.heartRate !== null).length;
  const { durationS } = data.recording;
  const [analysed, isPart] = [analysedText(entry, durationS, timesOf(data)), isPartial(entry, durationS)];
  const warnings = [
    windows.some(({ automatic }) => automatic.confidence === 'unchecked') &&
      'These rates are not quality-checked: a published method gives a rate for every window, right or wrong.',
    thin > 0 &&
      `The rate of ${counted(thin, 'window')} rests on a few of the reviewer's beats, and is left out of mean and range.`,
    analysis.stale && 'The ROIs or channel roles were changed after this analysis.',
    doubtful.length > 0 &&
      `${counted(doubtful.length, 'doubtful window')} not reviewed, and left out of mean and range: ${doubtfulRange} bpm.`,
  ];
  const facts = [
    !isPart && analysed,
    gaps.length > 0 &&
      `No rate: ${gaps.map(([reason, count]) => `${GAP_REASONS[reason]} (${counted(count, 'window')})`).join(', ')}.`,
    lost.length > 0 && lossesText(lost, timesOf(data).span),
    decisionsText(entry),
  ];
  return [
    [isPart ? analysed : '', { size: 8, bold: true, colour: INK.warning }],
    [warnings.filter(Boolean).join(' '), { size: 8, colour: INK.warning }],
    [facts.filter(Boolean).join(' '), { size: 7.5 }],
  ];
}

function drawHeader(sheet: Sheet, data: ReportData): void {
  const { recording, review, exportedAt, flaws } = data;
  const clock = clockOf(recording);
  sheet.paragraph('Heart rate report', { size: 19, bold: true });
  const facts = [
    review.details.name,
    review.details.patient && `Patient: ${review.details.patient}`,
    `Study code ${studyCodeOf(recording)}`,
    `Recording of ${elapsed(recording.durationS)}`,
    clock && `Started ${startText(clock)}`,
    exportedAt && `Exported ${dateText(exportedAt)}`,
  ];
  sheet.paragraph(facts.filter(Boolean).join('   ·   '), { size: 8, colour: INK.muted });
  if (recording.synthetic)
    sheet.paragraph('Synthetic demo recording: no real patient.', { bold: true, colour: INK.warning });
  const mixedUp = recording.warnings.find((warning) => OF_DIFFERENT_PATIENTS.test(warning));
  if (mixedUp) sheet.paragraph(mixedUp, { bold: true, colour: INK.grave });
  if (flaws.length > 0) sheet.paragraph(flawsText(data), { bold: true, colour: INK.grave });
  sheet.rule(sheet.y, INK.accent);
  sheet.y += BLOCK_GAP;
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
  return [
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
}

/**
 * The page that a physician reads: the trends, the findings, the figures and the sign-off. The first strips take the
 * room that is left. Returns those that it has drawn.
 */
export function drawSummary(sheet: Sheet, data: ReportData, strips: Illustration[]): Illustration[] {
  drawHeader(sheet, data);
  const { analyses } = data;
  const trends = analyses.map((entry) => trendOf(entry, data));
  const hasFindings = analyses.some(({ findings }) => findings.some(isStanding));
  const trendKey: Line[] = [[hasFindings ? TREND_KEY : '', { size: 7, colour: INK.muted }]];
  const notes = analyses.map((entry) => remarks(entry, data));
  const fixedHeight =
    sheet.heightOfLines([...trendKey, ...notes.flat(), ...comparison(data), ...signOff(data)]) +
    HEADING_HEIGHT +
    sum(trends.map(tracksHeight)) +
    analyses.length * (TILE_HEIGHT + 2 * BLOCK_GAP);
  const withTrends = (height: number): number => sheet.room - fixedHeight - analyses.length * height;
  const findings = findingsBlock(
    sheet,
    data,
    withTrends(analyses.length > 1 ? TREND_HEIGHT.least : TREND_HEIGHT.usual),
  );

  const left = withTrends(TREND_HEIGHT.least) - findings.height;
  const shown = stripsWithin(sheet, strips, left - sheet.heightOfLines([keyTo(strips)]));
  const stripKey = [keyTo(shown)];
  const spare = left - sum(shown.map((strip) => illustrationHeight(sheet, strip))) - sheet.heightOfLines(stripKey);
  const trendHeight = Math.max(
    TREND_HEIGHT.squeezed,
    Math.min(TREND_HEIGHT.most, TREND_HEIGHT.least + spare / analyses.length),
  );

  for (const trend of trends) drawPlot(sheet, trend, sheet.take(trendHeight + tracksHeight(trend))[0]);
  sheet.lines(trendKey);
  findings.draw();
  for (const strip of shown) drawIllustration(sheet, strip, data);
  sheet.lines(stripKey);
  for (const [i, entry] of analyses.entries()) {
    const contents = tiles(entry);
    for (const [t, box] of sheet.take(TILE_HEIGHT, contents.length, 8).entries()) drawTile(sheet, box, contents[t]);
    sheet.lines(notes[i]);
  }
  sheet.lines(comparison(data));
  sheet.heading('Sign-off', 0);
  sheet.lines(signOff(data));
  if (sheet.pdf.bufferedPageRange().count === 1) sheet.newPage();
  return shown;
}
