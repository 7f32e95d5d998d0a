import type { Figure } from '../contract/plot.ts';
import { matrixBlocks } from './matrix.ts';
import { planeBlocks } from './plane.ts';
import { rowBlocks } from './rows.ts';
import { type Block, type Drawing, packed, stacked } from './shapes.ts';
import { paragraph, widest } from './text.ts';

/** In points: the text of an A4 page, and each of two figures side by side on it. */
export const FULL_WIDTH = 507;
export const HALF_WIDTH = 246;

/** A figure with longer names, or more to set side by side, takes the full width. */
const HALF_HOLDS = { nameWidth: 100, groups: 1, columns: 3, series: 8 };

function widthOf({ matrix, categories = matrix?.rows ?? [], boxes = [], intervals = [], series }: Figure): number {
  const fitsHalf =
    widest(categories) <= HALF_HOLDS.nameWidth &&
    boxes.length + intervals.length <= HALF_HOLDS.groups &&
    (matrix?.columns.length ?? 0) <= HALF_HOLDS.columns &&
    series.filter(({ name }) => name).length <= HALF_HOLDS.series;
  return fitsHalf ? HALF_WIDTH : FULL_WIDTH;
}

function bodyOf(figure: Figure, width: number, room: number): Block[] {
  if (figure.matrix) return matrixBlocks(figure.matrix, width, room);
  return figure.categories ? rowBlocks(figure, figure.categories, width, room) : planeBlocks(figure, width);
}

/** A figure is as tall as its contents need. It comes in several drawings only where that exceeds `pageHeight`. */
export function layOut(figure: Figure, pageHeight = Number.POSITIVE_INFINITY): Drawing[] {
  const width = widthOf(figure);
  const heading = (title: string): Block =>
    stacked([paragraph(title, 0, width, { isTitle: true, ink: 'text' }), paragraph(figure.caption ?? '', 0, width)]);
  const [first, further] = [figure.title, `${figure.title} (continued)`].map(heading);
  const room = pageHeight - further.height;
  const pages = packed(bodyOf(figure, width, room), ({ height }) => height, room);
  return (pages.length > 0 ? pages : [[]]).map((page, i) => ({
    ...stacked([i === 0 ? first : further, ...page]),
    title: figure.title,
    width,
  }));
}
