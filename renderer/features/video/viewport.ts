import { type RefObject, useState } from 'react';
import type { Box, Point } from '../../../shared/roi/shape.ts';
import { clamp } from '../../state/review/windows.ts';
import { type Size, useSize } from '../../ui/controls/size.ts';

const MOST_ZOOM = 16;
export const ZOOM_STEP = 1.5;

type Pointer = { clientX: number; clientY: number };

/** Where the picture lies on its stage. */
export interface Viewport {
  /** In source pixels. */
  inSight: Box;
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
  const [wanted, setView] = useState({ zoom: 1, x: frame.width / 2, y: frame.height / 2 });
  const fitScale = Math.min(size.width / frame.width, size.height / frame.height) || 1;
  // The stage may have changed its size since.
  const view = bounded(wanted.zoom, wanted.x, wanted.y);
  const scale = fitScale * view.zoom;
  const left = size.width / 2 - view.x * scale;
  const top = size.height / 2 - view.y * scale;

  /** The picture may not leave the stage. */
  function bounded(zoom: number, x: number, y: number): typeof wanted {
    const within = (centre: number, stagePx: number, framePx: number): number => {
      const half = Math.min(framePx, stagePx / (fitScale * zoom)) / 2;
      return clamp(centre, half, framePx - half);
    };
    return { zoom, x: within(x, size.width, frame.width), y: within(y, size.height, frame.height) };
  }

  function moveView(move: (from: typeof wanted) => typeof wanted): void {
    setView(({ zoom, x, y }) => move(bounded(zoom, x, y)));
  }

  function sourcePoint({ clientX, clientY }: Pointer): Point {
    const { x = 0, y = 0 } = stage.current?.getBoundingClientRect() ?? {};
    return [
      Math.round(clamp((clientX - x - left) / scale, 0, frame.width)),
      Math.round(clamp((clientY - y - top) / scale, 0, frame.height)),
    ];
  }

  const [width, height] = [Math.min(frame.width, size.width / scale), Math.min(frame.height, size.height / scale)];
  return {
    inSight: { x: view.x - width / 2, y: view.y - height / 2, width, height },
    scale,
    left,
    top,
    zoomed: view.zoom > 1,
    sourcePoint,
    pan: ([dx, dy]) => moveView(({ zoom, x, y }) => bounded(zoom, x - dx / scale, y - dy / scale)),
    zoomBy(factor, pointer) {
      const [fixedX, fixedY] = pointer ? sourcePoint(pointer) : [view.x, view.y];
      moveView(({ zoom, x, y }) => {
        const next = clamp(zoom * factor, 1, MOST_ZOOM);
        return bounded(next, fixedX + ((x - fixedX) * zoom) / next, fixedY + ((y - fixedY) * zoom) / next);
      });
    },
  };
}
