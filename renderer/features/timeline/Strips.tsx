import type { ReactNode } from 'react';
import type { ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { useReview } from '../../state/review/store.ts';
import { parametersOf } from '../../state/review/windows.ts';
import { Canvas, type Surface } from '../../ui/plots/Canvas.tsx';
import { shareOf } from '../../ui/plots/draw.ts';
import { middleOf } from '../../ui/plots/rate-series.ts';
import type { Palette } from '../../ui/theme/palette.ts';

const STRIP_PX = 14;

/** Height and sign say the same as the colour. */
interface Mark {
  colour: keyof Palette;
  heightPx: number;
  /** An SVG path around the cell's centre, drawn where the cell is wide enough. */
  sign?: string;
}

const QUALITY: Record<ReviewedWindow['automatic']['confidence'], Mark> = {
  good: { colour: 'good', heightPx: 3 },
  unchecked: { colour: 'edge', heightPx: 3 },
  doubtful: { colour: 'warn', heightPx: 7, sign: 'M0-3.5l4 7h-8z' },
  withheld: { colour: 'bad', heightPx: 12, sign: 'M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0m1 3l6-6' },
};

const REVIEW = {
  accepted: { colour: 'accent', heightPx: 3, sign: 'M-4 0l3 3 5-6' },
  overruled: { colour: 'accent', heightPx: 12, sign: 'M-4 4l1-3 5-5 2 2-5 5z' },
  rejected: { colour: 'bad', heightPx: 12, sign: 'M-3-3l6 6m0-6l-6 6' },
  waiting: { colour: 'warn', heightPx: 7, sign: 'M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0' },
  unreviewed: { colour: 'line', heightPx: 1 },
} satisfies Record<string, Mark>;

export function Strips({ windows, span }: { windows: ReviewedWindow[]; span: Span }): ReactNode {
  const cellS = useReview((store) => Math.min(parametersOf(store).stepS, parametersOf(store).windowS));
  function draw({ context, width, palette }: Surface): void {
    const cellPx = (width * cellS) / (span.end - span.start);
    const gapPx = cellPx > 4 ? 1 : 0;
    context.lineWidth = 1.3;
    for (const window of windows) {
      const x = width * shareOf(span, middleOf(window));
      const marks: Mark[] = [
        QUALITY[window.automatic.confidence],
        REVIEW[window.decision?.verdict ?? (window.attention.length > 0 ? 'waiting' : 'unreviewed')],
      ];
      for (const [row, { colour, heightPx, sign }] of marks.entries()) {
        const signed = sign && cellPx >= 14;
        const barPx = signed ? STRIP_PX - 2 : heightPx;
        context.fillStyle = palette[colour];
        context.globalAlpha = signed ? 0.2 : 1;
        context.fillRect(x - cellPx / 2, STRIP_PX * (row + 0.5) - barPx / 2, Math.max(1, cellPx - gapPx), barPx);
        context.globalAlpha = 1;
        if (!signed) continue;
        context.save();
        context.translate(x, STRIP_PX * (row + 0.5));
        context.strokeStyle = palette[colour];
        context.stroke(new Path2D(sign));
        context.restore();
      }
    }
  }
  return <Canvas label="Quality and review state of each window" draw={draw} />;
}
