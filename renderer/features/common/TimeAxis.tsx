import type { ReactNode } from 'react';
import type { Span } from '../../../shared/contract/time.ts';
import { useReview } from '../../state/review/store.ts';
import { clock } from '../../ui/format.ts';
import { Canvas } from '../../ui/plots/Canvas.tsx';
import { shareOf, timeTicks } from '../../ui/plots/draw.ts';

export function timeUnit({ end }: Span): string {
  return end >= 3600 ? 'h:min:s' : 'min:s';
}

export function TimeAxis({ span }: { span: Span }): ReactNode {
  return (
    <Canvas
      draw={({ context, width, palette }) => {
        const ticks = timeTicks(span, width);
        context.fillStyle = palette.muted;
        for (const timeS of ticks) {
          const text = clock(timeS, ticks.every(Number.isInteger) ? 0 : 1);
          const textPx = context.measureText(text).width;
          context.fillText(text, Math.max(0, Math.min(width - textPx, width * shareOf(span, timeS) - textPx / 2)), 13);
        }
      }}
    />
  );
}

/** The shared cursor, over a positioned parent that is as wide as the span. */
export function Cursor({ span }: { span: Span }): ReactNode {
  const share = shareOf(
    span,
    useReview((store) => store.cursorS),
  );
  return share >= 0 && share <= 1 && <div className="cursor" style={{ left: `${100 * share}%` }} />;
}
