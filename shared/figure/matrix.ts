import type { Figure } from '../contract/plot.ts';
import { fixed } from '../text/format.ts';
import { isNumber } from './axes.ts';
import { shadesOf } from './shades.ts';
import { type Block, packed, rectangle, stacked } from './shapes.ts';
import { LINE, label, textWidth, widest, wrapped } from './text.ts';

const NAME_SHARE = 0.41;
const WIDEST_CELL = 70;
const LONGEST_UPRIGHT = 100;
const PAD = 3;

/** A table of shaded cells. Columns that do not fit continue below. */
export function matrixBlocks(matrix: NonNullable<Figure['matrix']>, width: number, room: number): Block[] {
  const textOf = (value: number | null): string => (isNumber(value) ? fixed(value, matrix.digits) : '-');
  const shades = shadesOf(matrix.label, matrix.values, textOf, width);
  const rows = matrix.rows.map((name, row) => {
    const lines = wrapped(name, NAME_SHARE * width);
    return { lines, values: matrix.values[row], height: Math.max(1, lines.length) * LINE + 2 * PAD };
  });
  const left = widest(rows.flatMap(({ lines }) => lines)) + PAD;
  const evenWidth = Math.min(WIDEST_CELL, (width - left) / matrix.columns.length - 1e-6);
  const isUpright = matrix.columns.some((name) => name.split(' ').some((word) => textWidth(word) > evenWidth - PAD));
  const names = matrix.columns.map((name) => wrapped(name, isUpright ? LONGEST_UPRIGHT : evenWidth - PAD));
  const depth = LINE * Math.max(...names.map((lines) => lines.length));
  const cellWidth = Math.max(evenWidth, widest(matrix.values.flat().map(textOf)) + PAD, isUpright ? depth + PAD : 0);
  const top = (isUpright ? widest(names.flat()) : depth) + 2 * PAD;
  const middleOf = (place: number): number => left + (place + 0.5) * cellWidth;

  const header = (columns: number[]): Block => ({
    height: top,
    shapes: columns.flatMap((column, place) =>
      isUpright
        ? label(names[column], middleOf(place), top - PAD, { isUpright, ink: 'text' })
        : label(names[column], middleOf(place), top - PAD - (names[column].length * LINE) / 2, {
            anchor: 'middle',
            ink: 'text',
          }),
    ),
  });
  const cells = ({ lines, values, height }: (typeof rows)[number], columns: number[]): Block => ({
    height,
    shapes: [
      ...label(lines, left - PAD, height / 2, { anchor: 'end', ink: 'text' }),
      ...columns.flatMap((column, place) => {
        const value = values[column];
        const ink = isNumber(value) ? shades.ink(value) : 'muted';
        const text = label([textOf(value)], middleOf(place), height / 2, { anchor: 'middle', ink });
        const box = { x: left + place * cellWidth, y: 0, width: cellWidth - 0.6, height: height - 0.6 };
        return isNumber(value) ? [rectangle(box, shades.fill(value)), ...text] : text;
      }),
    ],
  });
  const pages = packed(rows, ({ height }) => height, room - top - shades.key.height);
  return [
    shades.key,
    ...packed([...names.keys()], () => cellWidth, width - left).flatMap((columns) =>
      pages.map((page) => stacked([header(columns), ...page.map((row) => cells(row, columns))])),
    ),
  ];
}
