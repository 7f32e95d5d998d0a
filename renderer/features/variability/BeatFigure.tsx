import { type KeyboardEvent, type PointerEvent, type ReactNode, useMemo, useRef, useState } from 'react';
import type { Span } from '../../../shared/contract/time.ts';
import type { BeatInterval } from '../../../shared/contract/variability.ts';
import type { BeatPlot } from '../../../shared/review/variability-plots.ts';
import { EXCLUSIONS } from '../../../shared/review/variability-words.ts';
import { useTimes } from '../../state/time.ts';
import { useSize } from '../../ui/controls/size.ts';
import { Canvas } from '../../ui/plots/Canvas.tsx';
import { type BeatPoint, drawBeatPlot, MARGIN, pointsOf, scalesOf } from './draw.ts';

/** How near the pointer a point is meant, and how far it must move to drag. */
const REACH_PX = { point: 14, drag: 5 };
const KEY_STEPS: Record<string, number> = { ArrowRight: 1, ArrowLeft: -1, PageDown: 50, PageUp: -50 };

interface BeatFigureProps {
  plot: BeatPlot;
  className: string;
  /** Without it, the plot has no points to go to. */
  onPick?(interval: BeatInterval): void;
  /** Of x, by a drag. */
  onSelect?(span: Span): void;
}

function Key({ plot: { series, bands } }: { plot: BeatPlot }): ReactNode {
  const entries = [
    ...series.filter(({ name, x }) => name && x.length > 0),
    ...(bands?.spans.length ? [{ name: bands.name, kind: 'band', colour: 'var(--bad)' }] : []),
  ];
  return entries.map(({ name, kind, colour }) => (
    <span key={name} className="row muted small">
      <span className={`series-mark ${kind}`} style={{ color: colour }} />
      {name}
    </span>
  ));
}

/** A plot whose points lead to their beats, by mouse or by the arrow keys and Enter. */
export function BeatFigure({ plot, className, onPick, onSelect }: BeatFigureProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const { x, y } = scalesOf(plot, useSize(frame));
  const times = useTimes();
  const points = useMemo(() => pointsOf(plot), [plot]);
  const canvas = useMemo(() => <Canvas label={plot.title} draw={(surface) => drawBeatPlot(surface, plot)} />, [plot]);
  const [pointed, setPointed] = useState<{ plot: BeatPlot; index: number } | null>(null);
  const [drag, setDrag] = useState<[from: number, to: number] | null>(null);
  const index = pointed?.plot === plot ? pointed.index : -1;
  const point: BeatPoint | undefined = points[index];
  const dragged = drag && onSelect && Math.abs(drag[1] - drag[0]) > REACH_PX.drag ? drag : null;

  function move({ clientX, clientY, currentTarget }: PointerEvent): number {
    const box = currentTarget.getBoundingClientRect();
    const [px, py] = [clientX - box.x, clientY - box.y];
    let [nearest, leastPx] = [-1, REACH_PX.point];
    for (const [i, one] of points.entries()) {
      const distancePx = Math.hypot(x(one.x) - px, y(one.y) - py);
      if (distancePx < leastPx) [nearest, leastPx] = [i, distancePx];
    }
    setPointed({ plot, index: nearest });
    setDrag((held) => held && [held[0], px]);
    return px;
  }

  function press(event: PointerEvent): void {
    if (event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const px = move(event);
    setDrag([px, px]);
  }

  function release(): void {
    if (dragged) onSelect?.({ start: x.invert(Math.min(...dragged)), end: x.invert(Math.max(...dragged)) });
    else if (drag && point) onPick?.(point.interval);
    setDrag(null);
  }

  function step(event: KeyboardEvent): void {
    if (event.key === 'Enter' && point) onPick?.(point.interval);
    else if (event.key in KEY_STEPS)
      setPointed({ plot, index: Math.max(0, Math.min(points.length - 1, index + KEY_STEPS[event.key])) });
    else return;
    event.preventDefault();
  }

  const reading =
    point &&
    `${times.time(point.interval.timeS, 1)}, ${point.interval.ms.toFixed(0)} ms${point.interval.leftOut ? `: ${EXCLUSIONS[point.interval.leftOut]}` : ''}`;
  const handlers = onPick && {
    ...{
      role: 'application',
      tabIndex: 0,
      'aria-label': `${plot.title}: arrow keys choose a beat, and Enter goes there`,
    },
    ...{ onPointerDown: press, onPointerMove: move, onPointerUp: release, onKeyDown: step },
    onPointerLeave: () => setPointed(null),
    onPointerCancel: () => setDrag(null),
    style: { cursor: point ? 'pointer' : onSelect && 'crosshair' },
  };
  return (
    <figure className={`beat-figure ${className}`}>
      <figcaption className="row">
        <strong>{plot.title}</strong>
        {!reading && <Key plot={plot} />}
        <span className="small clip" aria-live="polite">
          {reading}
        </span>
      </figcaption>
      <div ref={frame} className="beat-frame" {...handlers}>
        {canvas}
        {point && <span className="beat-ring" style={{ left: x(point.x), top: y(point.y) }} />}
        {dragged && (
          <span
            className="beat-selection"
            style={{ left: Math.min(...dragged), width: Math.abs(dragged[1] - dragged[0]), bottom: MARGIN.bottom }}
          />
        )}
      </div>
    </figure>
  );
}
