import type { Modality } from '../../../shared/contract/analysis.ts';
import type { ReviewedFinding } from '../../../shared/contract/review.ts';
import {
  eachKindFirst,
  FINDING_KINDS,
  FINDING_NAMES,
  FINDINGS_NOTICE,
  isGrave,
  isStanding,
  isUndecided,
  statusText,
} from '../../../shared/review/finding-words.ts';
import { findingsText } from '../../../shared/review/progress.ts';
import { HEADING_HEIGHT, INK, type Line, type Sheet } from '../pdf/sheet.ts';
import { drawTable, tableHeight } from '../pdf/table.ts';
import type { ReportData } from '../report-data.ts';
import { MODALITY_NAMES, timesOf } from '../wording.ts';

const HEADER = ['Time', 'Finding', 'What was seen', 'Review'];
/** The first page names so many findings, even if it then runs over. */
const FEWEST_ROWS = 3;
const MOST_ROWS = 25;

type Listed = ReviewedFinding & { modality: Modality };

/** The gravest kind first, and in time order within a kind. Dismissed ones come last. */
export function rankedFindings({ analyses }: ReportData): Listed[] {
  const rank = (finding: Listed): number =>
    FINDING_KINDS.indexOf(finding.kind) + (isStanding(finding) ? 0 : FINDING_KINDS.length);
  return analyses
    .flatMap(({ findings, analysis }) =>
      findings.map((finding) => ({ ...finding, modality: analysis.parameters.modality })),
    )
    .sort((a, b) => rank(a) - rank(b) || a.start - b.start);
}

function rowsOf(findings: Listed[], data: ReportData, withReviewer: boolean): string[][] {
  const times = timesOf(data);
  return findings.map((finding) => [
    times.span(finding),
    `${FINDING_NAMES[finding.kind]} (${MODALITY_NAMES[finding.modality]})`,
    finding.text,
    statusText(finding) + (withReviewer && finding.decision ? ` (${finding.decision.reviewer})` : ''),
  ]);
}

function countLines({ analyses }: ReportData): Line[] {
  return analyses.map((entry): Line => {
    const isAlarming = entry.findings.some((finding) => isStanding(finding) && isGrave(finding));
    const colour = isAlarming ? INK.grave : entry.findingSearch.lookedFor ? INK.text : INK.warning;
    return [`${MODALITY_NAMES[entry.analysis.parameters.modality]}: ${findingsText(entry)}`, { size: 8, colour }];
  });
}

/** The counts, and as many findings as fit in `room`: the gravest of each kind, then the confirmed, then the others. */
export function findingsBlock(sheet: Sheet, data: ReportData, room: number): { height: number; draw(): void } {
  const ranked = rankedFindings(data);
  const standing = eachKindFirst(ranked.filter(isStanding));
  const kinds = new Set(standing.map(({ kind }) => kind)).size;
  const wanted = [
    ...new Set([...standing.slice(0, kinds), ...standing.filter((one) => !isUndecided(one)), ...standing, ...ranked]),
  ];
  const above = countLines(data);
  for (let count = Math.min(MOST_ROWS, wanted.length); ; count--) {
    const shown = new Set(wanted.slice(0, count));
    const rows = rowsOf(
      ranked.filter((one) => shown.has(one)),
      data,
      false,
    );
    const more =
      count < ranked.length
        ? `${count} of ${ranked.length} are shown, the gravest of each kind first; all are listed later. `
        : '';
    const below: Line[] = [[more + FINDINGS_NOTICE, { size: 7.5, colour: INK.muted }]];
    const height = HEADING_HEIGHT + sheet.heightOfLines([...above, ...below]) + tableHeight(sheet, HEADER, rows);
    if (height > room && count > FEWEST_ROWS) continue;
    return {
      height,
      draw() {
        sheet.heading('Findings', 0);
        sheet.lines(above);
        drawTable(sheet, HEADER, rows);
        sheet.lines(below);
      },
    };
  }
}

/** Every finding, dismissed ones too. */
export function drawAllFindings(sheet: Sheet, data: ReportData): void {
  const findings = rankedFindings(data);
  if (findings.length > 0) sheet.heading('All findings, gravest kind first');
  drawTable(sheet, HEADER, rowsOf(findings, data, true));
}
