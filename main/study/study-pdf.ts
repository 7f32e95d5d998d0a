import type { StudyResult, StudySection } from '../../shared/contract/study.ts';
import { FULL_WIDTH, HALF_WIDTH, layOut } from '../../shared/figure/layout.ts';
import { type Drawing, packed } from '../../shared/figure/shapes.ts';
import { productVersion } from '../paths.ts';
import { INK, Sheet } from '../report/pdf/sheet.ts';
import { drawTable } from '../report/pdf/table.ts';
import { drawFigure } from './draw-figure.ts';

/** Leaves room on the page for a heading and its notes. */
const TALLEST_FIGURE = 660;
const NOTE = { size: 8, colour: INK.muted };

const heightOf = (row: Drawing[]): number => Math.max(...row.map(({ height }) => height)) + 6;

function drawSection(sheet: Sheet, { title, notes, table, plots = [] }: StudySection): void {
  const rows = packed(
    plots.flatMap((plot) => layOut(plot, TALLEST_FIGURE)),
    ({ width }) => width,
    FULL_WIDTH,
  );
  const notesHeight = sheet.heightOfLines(notes.map((note) => [note, NOTE]));
  sheet.heading(title, table ? notesHeight + 45 : rows.length > 0 ? notesHeight + heightOf(rows[0]) : 20);
  for (const note of notes) sheet.paragraph(note, NOTE);
  if (table) drawTable(sheet, table[0], table.slice(1));
  for (const row of rows) {
    const [{ x, y }] = sheet.take(heightOf(row));
    for (const [i, drawing] of row.entries()) drawFigure(sheet, drawing, x + i * (FULL_WIDTH - HALF_WIDTH), y);
  }
}

export async function studyPdf({ title, sections, failures }: StudyResult, subtitle: string): Promise<Uint8Array> {
  const sheet = new Sheet(title, new Date(0));
  sheet.paragraph(title, { size: 16, bold: true });
  sheet.paragraph(subtitle, { colour: INK.muted });
  if (failures.length > 0) sheet.heading('Recordings that are in no figure');
  drawTable(
    sheet,
    ['Subject', 'Problem'],
    failures.map(({ subject, problem }) => [subject, problem]),
  );
  for (const section of sections) drawSection(sheet, section);
  return (await sheet.finish(`Version ${productVersion}.`)).bytes;
}
