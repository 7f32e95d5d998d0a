import Papa from 'papaparse';
import { overlaps } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { blindingText } from '../../../shared/review/blind.ts';
import { gravestFirst } from '../../../shared/review/finding-words.ts';
import { nearest } from '../../../shared/review/overlap.ts';
import { studyCodeOf } from '../../../shared/review/study-code.ts';
import type { TidyRow } from '../../../shared/study/findings.ts';
import type { ReportData } from '../report-data.ts';
import { standingText } from '../wording.ts';
import { type Annotation, findingAnnotation, markAnnotation } from './annotations.ts';

/** Where the list separator is a semicolon, a spreadsheet cuts a cell at one, quoted or not, and at a line break. */
const INNER_FORMULA = /([;\t\r\n][ "]*)(?=[=+@]|-\S)/g;

function cellOf(cell: TidyRow[string]): TidyRow[string] {
  if (typeof cell === 'number') return Number(cell.toFixed(6));
  return typeof cell === 'string' ? cell.replace(INNER_FORMULA, "$1'") : cell;
}

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvText(rows: TidyRow[], columns: string[] = []): string {
  if (rows.length === 0) return `${columns.join()}\r\n`;
  const cells = rows.map((row) => Object.fromEntries(Object.entries(row).map(([name, cell]) => [name, cellOf(cell)])));
  const quotes = (cell: unknown): boolean => typeof cell === 'string' && /[;\t]/.test(cell);
  return `${Papa.unparse(cells, { quotes, escapeFormulae: /^\s*[=+\-@]|^[\t\r]/ })}\r\n`;
}

/** Each item stands in every window that it overlaps, and in the nearest one if it overlaps none. */
function byWindow<Item extends Span>(windows: Span[], items: Item[]): Item[][] {
  const found: Item[][] = windows.map(() => []);
  for (const item of items) {
    const rows = found.filter((_, i) => overlaps(windows[i], item));
    for (const row of rows.length > 0 ? rows : [found[windows.indexOf(nearest(item, windows) as Span)]])
      row?.push(item);
  }
  return found;
}

function listText(annotations: Annotation[]): string {
  return annotations
    .map(({ title, start, end, text }) => `${title} ${start.toFixed(1)}-${end.toFixed(1)} s: ${text}`)
    .join(' | ');
}

export function windowsCsv(data: ReportData): string {
  const { analyses, review, recording, blinding } = data;
  const [studyCode, standing] = [studyCodeOf(recording), standingText(data)];
  return csvText(
    analyses.flatMap(({ analysis: { parameters }, windows, findings, findingSearch }) => {
      const found = byWindow(windows, gravestFirst(findings).map(findingAnnotation));
      const marks = byWindow(windows, review.intervals.map(markAnnotation));
      return windows.map(({ start, end, final, automatic, decision, notes, caution }, i) => ({
        modality: parameters.modality,
        start_s: start,
        end_s: end,
        heart_rate_bpm: final.heartRate,
        confidence: automatic.confidence,
        reason: automatic.reason,
        decision: decision?.verdict ?? null,
        reviewer: decision?.reviewer ?? null,
        component: final.component,
        automatic_heart_rate_bpm: automatic.heartRate,
        automatic_component: automatic.component,
        snr_db: automatic.snr,
        beats: final.beats.length,
        reference_bpm: automatic.referenceHeartRate,
        error_bpm: final.error,
        acc: final.acc,
        method: parameters.method,
        input_set: parameters.inputSet,
        selector: parameters.selector,
        notes: notes.join('\n'),
        findings_looked_for: String(findingSearch.lookedFor),
        finding_kinds: [...new Set(found[i].flatMap(({ kind }) => kind ?? []))].join(' '),
        findings: listText(found[i]),
        marks: listText(marks[i]),
        decided_at_once: decision ? (decision.together ?? 1) : null,
        caution,
        study_code: studyCode,
        signature: standing,
        rejection_reason: decision?.reason ?? null,
        blinding: blinding ? blindingText(blinding) : null,
      }));
    }),
  );
}
