import type { Shape } from '../contract/roi.ts';

export type Point = [x: number, y: number];

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function boundsOf(shapes: Shape[]): Box {
  let [left, top] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  let [right, bottom] = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const take = (x: number, y: number): void => {
    left = Math.min(left, x);
    right = Math.max(right, x);
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
  };
  for (const shape of shapes) {
    if (shape.kind === 'polygon') for (const point of shape.points) take(point[0], point[1]);
    else {
      take(shape.x, shape.y);
      take(shape.x + shape.width, shape.y + shape.height);
    }
  }
  return { x: left, y: top, width: right - left, height: bottom - top };
}
