import type { Modality } from '../../../shared/contract/analysis.ts';
import type { Interval, ReviewedFinding } from '../../../shared/contract/review.ts';
import {
  FINDING_NAMES,
  FINDINGS_NOTICE,
  gravestFirst,
  isGrave,
  isStanding,
  statusText,
} from '../../../shared/review/finding-words.ts';
import { findingsText } from '../../../shared/review/progress.ts';
import { drawEcgPaper, paperHeight } from '../pdf/ecg-paper.ts';
import { INK, type Sheet } from '../pdf/sheet.ts';
import { drawTable } from '../pdf/table.ts';
import type { FindingStrip, ReportData } from '../report-data.ts';
import { MODALITY_NAMES, spanText } from '../wording.ts';

/** So many fit on the first page, beside one analysis and beside two. */
const FIRST_PAGE_ROWS = [5, 4];
const FIRST_PAGE_MARKS = 3;
const LABEL_CHARACTERS = 30;

type Listed = ReviewedFinding & { modality: Modality };

function listed({ analyses }: ReportData): Listed[] {
  return gravestFirst(
    analyses.flatMap(({ findings, analysis }) =>
      findings.map((finding) => ({ ...finding, modality: analysis.parameters.modality })),
    ),
  );
}

function drawRows(sheet: Sheet, findings: Listed[], withReviewer: boolean): void {
  const rows = findings.map((finding) => [
    spanText(finding),
    `${FINDING_NAMES[finding.kind]} (${MODALITY_NAMES[finding.modality]})`,
    finding.text,
    statusText(finding) + (withReviewer && finding.decision ? ` (${finding.decision.reviewer})` : ''),
  ]);
  drawTable(sheet, ['Time', 'Finding', 'What was seen', 'Review'], rows);
}

function marksText(intervals: Interval[]): string {
  const shown = [...intervals].sort((a, b) => a.start - b.start).slice(0, FIRST_PAGE_MARKS);
  const short = (label: string): string =>
    label.length > LABEL_CHARACTERS ? `${label.slice(0, LABEL_CHARACTERS)}…` : label;
  const more = intervals.length > shown.length ? `; ${intervals.length - shown.length} more under Review` : '';
  return `Marked by the reviewer: ${shown.map((mark) => `${short(mark.label)} ${spanText(mark)}`).join('; ')}${more}.`;
}

/** The head of the first page: the counts, the gravest findings and the reviewer's marks. */
export function drawGravestFindings(sheet: Sheet, data: ReportData): void {
  sheet.heading('Findings');
  for (const entry of data.analyses) {
    const isAlarming = entry.findings.some((finding) => isStanding(finding) && isGrave(finding));
    const colour = isAlarming ? INK.grave : entry.findingSearch.lookedFor ? INK.text : INK.warning;
    sheet.paragraph(`${MODALITY_NAMES[entry.analysis.parameters.modality]}: ${findingsText(entry)}`, {
      size: 8,
      colour,
    });
  }
  const standing = listed(data).filter(isStanding);
  const shown = standing.slice(0, FIRST_PAGE_ROWS[data.analyses.length > 1 ? 1 : 0]);
  drawRows(sheet, shown, false);
  if (data.review.intervals.length > 0) sheet.paragraph(marksText(data.review.intervals), { size: 8 });
  const more = standing.length > shown.length ? `The ${shown.length} gravest are shown; all are listed later. ` : '';
  sheet.paragraph(more + FINDINGS_NOTICE, { size: 7.5, colour: INK.muted });
}

interface Illustration {
  finding: ReviewedFinding;
  strip: FindingStrip;
  /** With its title. */
  height: number;
}

/** Gravest first. */
export function illustrations({ analyses }: ReportData): Illustration[] {
  return analyses.flatMap(({ findings, strips }) =>
    strips.flatMap((strip) => {
      const finding = findings.find(({ id }) => id === strip.findingId);
      return finding ? { finding, strip, height: paperHeight(strip) + 22 } : [];
    }),
  );
}

export function drawIllustration(sheet: Sheet, { finding, strip, height }: Illustration): void {
  sheet.need(height);
  const title = `${FINDING_NAMES[finding.kind]} at ${spanText(finding)}, ${statusText(finding)}`;
  sheet.paragraph(title, { size: 8, bold: true });
  drawEcgPaper(sheet, strip, finding);
}

export function drawStrips(sheet: Sheet, strips: Illustration[]): void {
  if (strips.length > 0) sheet.heading('Findings: the leads', strips[0].height);
  for (const strip of strips) drawIllustration(sheet, strip);
}

/** Every finding, dismissed ones too. */
export function drawAllFindings(sheet: Sheet, data: ReportData): void {
  const findings = listed(data);
  if (findings.length > 0) sheet.heading('All findings, gravest first');
  drawRows(sheet, findings, true);
}
