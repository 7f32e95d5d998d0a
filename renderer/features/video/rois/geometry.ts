import type { Shape } from '../../../../shared/contract/roi.ts';
import { type Box, boundsOf, type Point } from '../../../../shared/roi/shape.ts';

const SMALLEST_PX = 2;

/** The grips of a rectangle or an ellipse, as shares of its width and height. */
const GRIPS: Point[] = [
  [0, 0],
  [0.5, 0],
  [1, 0],
  [1, 0.5],
  [1, 1],
  [0.5, 1],
  [0, 1],
  [0, 0.5],
];

export function boxBetween([x1, y1]: Point, [x2, y2]: Point): Box {
  return {
    x: Math.min(x1, x2),
    y: Math.min(y1, y2),
    width: Math.max(SMALLEST_PX, Math.abs(x2 - x1)),
    height: Math.max(SMALLEST_PX, Math.abs(y2 - y1)),
  };
}

export function gripsOf(shape: Shape): Point[] {
  return shape.kind === 'polygon'
    ? shape.points
    : GRIPS.map(([u, v]) => [shape.x + u * shape.width, shape.y + v * shape.height]);
}

export function withGripAt(shape: Shape, grip: number, [x, y]: Point): Shape {
  if (shape.kind === 'polygon') return { ...shape, points: shape.points.with(grip, [x, y]) };
  const [u, v] = GRIPS[grip];
  return {
    kind: shape.kind,
    ...boxBetween(
      [u === 0 ? x : shape.x, v === 0 ? y : shape.y],
      [u === 1 ? x : shape.x + shape.width, v === 1 ? y : shape.y + shape.height],
    ),
  };
}

export function moved(shape: Shape, [dx, dy]: Point): Shape {
  return shape.kind === 'polygon'
    ? { ...shape, points: shape.points.map(([x, y]) => [x + dx, y + dy]) }
    : { ...shape, x: shape.x + dx, y: shape.y + dy };
}

/** Grown at its right and lower side. */
export function resized(shape: Shape, [dx, dy]: Point): Shape {
  const box = boundsOf([shape]);
  const [width, height] = [Math.max(SMALLEST_PX, box.width + dx), Math.max(SMALLEST_PX, box.height + dy)];
  if (shape.kind !== 'polygon') return { ...shape, width, height };
  return {
    ...shape,
    points: shape.points.map(([x, y]) => [
      box.x + ((x - box.x) * width) / (box.width || 1),
      box.y + ((y - box.y) * height) / (box.height || 1),
    ]),
  };
}

/** The new corner goes into the side that it lengthens least. */
export function withCorner(shape: Shape, point: Point): Shape {
  if (shape.kind !== 'polygon') return shape;
  const { points } = shape;
  const detours = points.map((from, i) => {
    const to = points[(i + 1) % points.length];
    return distance(from, point) + distance(point, to) - distance(from, to);
  });
  return { ...shape, points: points.toSpliced(detours.indexOf(Math.min(...detours)) + 1, 0, point) };
}

export function withoutCorner(shape: Shape, corner: number): Shape {
  return shape.kind === 'polygon' && shape.points.length > 3
    ? { ...shape, points: shape.points.toSpliced(corner, 1) }
    : shape;
}

export function distance([x1, y1]: Point, [x2, y2]: Point): number {
  return Math.hypot(x2 - x1, y2 - y1);
}

/** What the keyboard places, to be moved and resized afterwards. */
export function starterShape(kind: Shape['kind'], inSight: Box): Shape {
  const [width, height] = [inSight.width / 4, inSight.height / 3].map((size) =>
    Math.max(SMALLEST_PX, Math.round(size)),
  );
  const box: Shape = {
    kind: kind === 'ellipse' ? kind : 'rectangle',
    x: Math.round(inSight.x + 1.5 * width),
    y: Math.round(inSight.y + height),
    width,
    height,
  };
  return kind === 'polygon' ? { kind, points: gripsOf(box) } : box;
}
