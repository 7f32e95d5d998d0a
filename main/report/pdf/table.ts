import { INK, type Sheet, type TextStyle } from './sheet.ts';

const PADDING = 2.5;
const GAP = 8;
/** A longer cell continues in the next row, so that no row is taller than a page. */
const CELL_LINES = /(?:[^\n]{1,300}(?:\n|\s|$)|[^\n]{1,300}|\n){1,4}/g;

/** Columns get their natural width. Where that is too much, the widest ones share what the others leave. */
function columnWidths(sheet: Sheet, rows: string[][], style: TextStyle): number[] {
  const natural = rows[0].map(
    (_, column) =>
      rows.reduce((width, row, i) => Math.max(width, sheet.widthOf(row[column], { ...style, bold: i === 0 })), 0) +
      GAP +
      1,
  );
  const spare = sheet.width - natural.reduce((total, width) => total + width, 0);
  if (spare >= 0) return natural.map((width) => width + Math.min(spare / natural.length, 30));
  let left = sheet.width;
  let cap = 0;
  for (const [i, width] of [...natural].sort((a, b) => a - b).entries()) {
    cap = left / (natural.length - i);
    if (width > cap) break;
    left -= width;
  }
  return natural.map((width) => Math.min(width, cap));
}

function continued(row: string[]): string[][] {
  const parts = row.map((cell) => cell.match(CELL_LINES) ?? []);
  return Array.from({ length: Math.max(1, ...parts.map((part) => part.length)) }, (_, i) =>
    parts.map((part) => part[i]?.trimEnd() ?? ''),
  );
}

interface Layout {
  size: number;
  widths: number[];
  heightOf(row: string[], bold: boolean): number;
}

function layoutOf(sheet: Sheet, header: string[] | null, rows: string[][]): Layout {
  const size = (header?.length ?? 0) > 8 ? 6.5 : 7.5;
  const widths = columnWidths(sheet, [header ?? rows[0], ...rows], { size });
  const heightOf = (row: string[], bold: boolean): number =>
    Math.max(...row.map((cell, i) => sheet.heightOf(cell || ' ', widths[i] - GAP, { size, bold }))) + 2 * PADDING - 1;
  return { size, widths, heightOf };
}

/** What `drawTable` takes where it fits on the page. */
export function tableHeight(sheet: Sheet, header: string[] | null, rows: string[][]): number {
  if (rows.length === 0) return 0;
  const { heightOf } = layoutOf(sheet, header, rows);
  return rows
    .flatMap(continued)
    .reduce((height, row) => height + heightOf(row, false), GAP + (header ? heightOf(header, true) : 0));
}

/** The header repeats on each page. Without one, every other column holds labels. */
export function drawTable(sheet: Sheet, header: string[] | null, rows: string[][]): void {
  if (rows.length === 0) return;
  const { size, widths, heightOf } = layoutOf(sheet, header, rows);
  const draw = (row: string[], bold: boolean): void => {
    let x = sheet.left;
    for (const [i, cell] of row.entries()) {
      sheet.put(cell, x, sheet.y + PADDING, widths[i] - GAP, {
        size,
        bold,
        colour: !header && i % 2 === 0 ? INK.muted : INK.text,
      });
      x += widths[i];
    }
    sheet.y += heightOf(row, bold);
    sheet.rule(sheet.y, bold ? INK.muted : INK.rule);
  };
  for (const [i, row] of rows.flatMap(continued).entries()) {
    const startsPage = sheet.need(heightOf(row, false) + (i === 0 && header ? heightOf(header, true) : 0));
    if (header && (startsPage || i === 0)) draw(header, true);
    draw(row, false);
  }
  sheet.y += GAP;
}
