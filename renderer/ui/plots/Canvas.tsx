import { type ReactNode, useLayoutEffect, useRef } from 'react';
import { type Size, useSize } from '../controls/size.ts';
import { FONT_FAMILY, type Palette, usePalette } from '../theme/palette.ts';
import './plots.css';

/** Sizes are in CSS pixels. */
export interface Surface extends Size {
  context: CanvasRenderingContext2D;
  palette: Palette;
}

/** Fills its parent, and is drawn afresh on every render. Without a label it is decoration. */
export function Canvas({ label, draw }: { label?: string; draw(surface: Surface): void }): ReactNode {
  const frame = useRef<HTMLSpanElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const { width, height } = useSize(frame);
  const palette = usePalette();

  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || width === 0) return;
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `11px ${FONT_FAMILY}`;
    context.lineJoin = 'round';
    draw({ context, width, height, palette });
  });

  return (
    <span ref={frame} className="plot" style={{ display: 'block' }}>
      <canvas
        ref={canvas}
        width={Math.round(width * devicePixelRatio)}
        height={Math.round(height * devicePixelRatio)}
        role="img"
        aria-label={label}
        aria-hidden={!label}
      />
    </span>
  );
}
