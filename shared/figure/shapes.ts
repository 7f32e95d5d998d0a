// What a laid-out figure is made of. Lengths are in points, from the top left.

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export type Point = [x: number, y: number];

/** `text`, `muted` and `rule` follow the background. Anything else is a CSS colour. */
export type Ink = 'text' | 'muted' | 'rule' | (string & {});

/** One line. `y` is its middle. An upright one reads from the bottom to the top, and `x` is its middle. */
export interface Text {
  kind: 'text';
  text: string;
  x: number;
  y: number;
  anchor: 'start' | 'middle' | 'end';
  ink: Ink;
  isTitle?: boolean;
  isUpright?: boolean;
}

/** It is filled, unless it has a `stroke`. */
export interface Path {
  kind: 'path';
  /** SVG path data. */
  data: string;
  ink: Ink;
  /** The line's width. Its ends are round. */
  stroke?: number;
  dash?: number[];
  opacity?: number;
}

export interface Group {
  kind: 'group';
  shapes: Shape[];
  down?: number;
  clip?: Box;
}

export type Shape = Text | Path | Group;

/** A stretch of a figure that no page break divides. */
export interface Block {
  height: number;
  shapes: Shape[];
}

export interface Drawing extends Block {
  title: string;
  width: number;
}

export const PAPER_INKS: Record<Ink, string> = { text: '#1b2430', muted: '#5b6675', rule: '#d5dae1' };

/** After Okabe and Ito, for colour-blind readers. Each shows on paper and on a dark screen. */
const PALETTE = ['#1789b5', '#e69f00', '#009e73', '#cc79a7', '#d55e00', '#56b4e9', '#858585', '#b8a800'];
export const PALETTE_SIZE = PALETTE.length;
export const colourAt = (index: number): string => PALETTE[index % PALETTE_SIZE];

export const DASHED = [3, 2.5];

/** Further digits would only swell the file. */
export const rounded = (length: number): number => Math.round(100 * length) / 100;

export function traced(points: Point[]): string {
  return points.map(([x, y], i) => `${i === 0 ? 'M' : 'L'}${rounded(x)} ${rounded(y)}`).join('');
}

export function line(points: Point[], ink: Ink, stroke = 0.8, dash?: number[]): Path {
  return { kind: 'path', data: traced(points), ink, stroke, dash };
}

export function rectangle({ x, y, width, height }: Box, ink: Ink, style: Pick<Path, 'stroke' | 'opacity'> = {}): Path {
  return {
    kind: 'path',
    data: `${traced([[x, y]])}h${rounded(width)}v${rounded(height)}h${rounded(-width)}Z`,
    ink,
    ...style,
  };
}

export type MarkKind = 'dots' | 'rings' | 'crosses';

/** A dot is a line with round ends and almost no length. */
export function marks(kind: MarkKind, points: Point[], ink: Ink, dotSize = 3): Path {
  const outline = {
    dots: 'h0.01',
    rings: 'm-2.4 0a2.4 2.4 0 1 0 4.8 0a2.4 2.4 0 1 0 -4.8 0',
    crosses: 'm-2.2 -2.2l4.4 4.4m0 -4.4l-4.4 4.4',
  }[kind];
  const data = [...new Set(points.map((point) => traced([point]) + outline))].join('');
  return { kind: 'path', data, ink, stroke: kind === 'dots' ? dotSize : 1 };
}

export function stacked(blocks: Block[]): Block {
  let height = 0;
  const shapes = blocks.map((block): Group => {
    height += block.height;
    return { kind: 'group', shapes: block.shapes, down: height - block.height };
  });
  return { height, shapes };
}

/** Neighbours together, as far as their sizes fit the room. One that is too large stands alone. */
export function packed<Item>(items: Item[], sizeOf: (item: Item) => number, room: number): Item[][] {
  const packs: Item[][] = [];
  let left = Number.NEGATIVE_INFINITY;
  for (const item of items) {
    if (sizeOf(item) > left) {
      packs.push([]);
      left = room;
    }
    packs[packs.length - 1].push(item);
    left -= sizeOf(item);
  }
  return packs;
}
