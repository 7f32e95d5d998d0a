import type { ReactNode } from 'react';
import type { Span } from '../../../shared/contract/time.ts';
import { useReview } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { Canvas } from '../../ui/plots/Canvas.tsx';
import { axisTicks, shareOf } from '../../ui/plots/draw.ts';

/** The unit of a `TimeAxis` beside it. */
export function TimeUnit(): ReactNode {
  return useTimes().unit;
}

export function TimeAxis({ span }: { span: Span }): ReactNode {
  const times = useTimes();
  return (
    <Canvas
      draw={({ context, width, palette }) => {
        context.fillStyle = palette.muted;
        for (const { timeS, text } of axisTicks(times, span, width)) {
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
