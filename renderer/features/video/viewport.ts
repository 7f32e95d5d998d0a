import { type RefObject, useState } from 'react';
import type { Point } from '../../../shared/roi/shape.ts';
import { clamp } from '../../state/review/windows.ts';
import { type Size, useSize } from '../../ui/controls/size.ts';

const MOST_ZOOM = 16;

type Pointer = { clientX: number; clientY: number };

/** Where the picture lies on its stage. */
export interface Viewport {
  frame: Size;
  /** Screen pixels for each source pixel. */
  scale: number;
  left: number;
  top: number;
  zoomed: boolean;
  /** The nearest corner of a source pixel, within the frame. */
  sourcePoint(pointer: Pointer): Point;
  /** In screen pixels. */
  pan(by: Point): void;
  /** What is under the pointer stays there. */
  zoomBy(factor: number, pointer?: Pointer): void;
}

export function useViewport(stage: RefObject<HTMLElement | null>, frame: Size): Viewport {
  const size = useSize(stage);
  const [view, setView] = useState({ zoom: 1, x: frame.width / 2, y: frame.height / 2 });
  const fitScale = Math.min(size.width / frame.width, size.height / frame.height) || 1;
  const scale = fitScale * view.zoom;
  const left = size.width / 2 - view.x * scale;
  const top = size.height / 2 - view.y * scale;

  /** The picture may not leave the stage. */
  function bounded(zoom: number, x: number, y: number): typeof view {
    const within = (centre: number, stagePx: number, framePx: number): number => {
      const half = Math.min(framePx, stagePx / (fitScale * zoom)) / 2;
      return clamp(centre, half, framePx - half);
    };
    return { zoom, x: within(x, size.width, frame.width), y: within(y, size.height, frame.height) };
  }

  function sourcePoint({ clientX, clientY }: Pointer): Point {
    const { x = 0, y = 0 } = stage.current?.getBoundingClientRect() ?? {};
    return [
      Math.round(clamp((clientX - x - left) / scale, 0, frame.width)),
      Math.round(clamp((clientY - y - top) / scale, 0, frame.height)),
    ];
  }

  return {
    frame,
    scale,
    left,
    top,
    zoomed: view.zoom > 1,
    sourcePoint,
    pan: ([dx, dy]) => setView(({ zoom, x, y }) => bounded(zoom, x - dx / scale, y - dy / scale)),
    zoomBy(factor, pointer) {
      const [fixedX, fixedY] = pointer ? sourcePoint(pointer) : [view.x, view.y];
      setView(({ zoom, x, y }) => {
        const next = clamp(zoom * factor, 1, MOST_ZOOM);
        return bounded(next, fixedX + ((x - fixedX) * zoom) / next, fixedY + ((y - fixedY) * zoom) / next);
      });
    },
  };
}
