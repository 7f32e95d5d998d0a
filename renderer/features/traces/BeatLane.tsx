import { type ReactNode, useState } from 'react';
import type { Component, WindowDetail } from '../../../shared/contract/analysis.ts';
import type { BeatKind } from '../../../shared/contract/findings.ts';
import { kindsOf } from '../../../shared/review/beats.ts';
import { useReview } from '../../state/review/store.ts';
import { beatNear, canEditBeats, replaceBeat, shownBeats, toggleBeat } from '../../state/traces/beats.ts';
import { useTraces } from '../../state/traces/store.ts';
import { counted } from '../../ui/format.ts';
import { Canvas, type Surface } from '../../ui/plots/Canvas.tsx';
import { bandFor, drawTicks, drawTrace, shareOf, timeAt, timeTicks } from '../../ui/plots/draw.ts';
import type { Palette } from '../../ui/theme/palette.ts';

/** A shorter drag is the tremor of a click. */
const LEAST_MOVE_PX = 3;

const KINDS: Record<BeatKind, { colour: keyof Palette; letter: string }> = {
  usual: { colour: 'text', letter: '' },
  ectopic: { colour: 'warn', letter: 'V' },
  paced: { colour: 'reference', letter: 'P' },
};

/** The component on screen, with beats that can be added, moved and deleted. */
export function BeatLane({ component, detail }: { component: Component; detail: WindowDetail }): ReactNode {
  useTraces((store) => store.unsavedBeats);
  const stored = useReview(shownBeats);
  const editable = useReview(canEditBeats);
  const [drag, setDrag] = useState<{ fromS: number; toS: number; fromPx: number } | null>(null);
  const [overBeat, setOverBeat] = useState(false);
  const span = detail.estimate;
  const beats = drag ? stored.map((beat) => (beat === drag.fromS ? drag.toS : beat)) : stored;
  const kinds = kindsOf(stored, detail.estimate);
  const tallies = (['ectopic', 'paced'] as const).flatMap((kind) => {
    const count = kinds?.filter((one) => one === kind).length;
    return count ? `${count} ${kind} (${KINDS[kind].letter})` : [];
  });
  if (span.signs?.spikes.length) tallies.push(counted(span.signs.spikes.length, 'spike'));

  function draw(surface: Surface): void {
    const { context, width, height, palette } = surface;
    const trace = { startS: span.start, fs: detail.fs, samples: component.samples };
    drawTicks(surface, span, timeTicks(span, width), 0, height, palette.line);
    drawTicks(surface, span, beats, 6, height - 6, palette.edge);
    drawTicks(surface, span, component.peaks, height - 5, 5, palette.muted, 2);
    drawTrace(surface, span, trace, bandFor([trace], 16, height - 26), palette.accent, 1.5);
    drawTicks(surface, span, span.signs?.spikes ?? [], height - 12, 12, palette.reference, 2);
    for (const [i, beat] of beats.entries()) {
      const { colour, letter } = KINDS[kinds?.[i] ?? 'usual'];
      const x = width * shareOf(span, beat);
      context.fillStyle = palette[colour];
      context.fill(new Path2D(`M${x - 4.5} 3h9l-4.5 8z`));
      context.fillText(letter, x + 5, 11);
    }
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys J, K and B do the same
    <div
      className={`lane beat-lane ${overBeat ? 'over-beat' : ''}`}
      onPointerDown={(event) => {
        const beat = editable ? beatNear(timeAt(span, event)) : undefined;
        if (beat === undefined) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ fromS: beat, toS: beat, fromPx: event.clientX });
      }}
      onPointerMove={(event) => {
        setOverBeat(editable && (drag !== null || beatNear(timeAt(span, event)) !== undefined));
        if (drag)
          setDrag({
            ...drag,
            toS: Math.abs(event.clientX - drag.fromPx) < LEAST_MOVE_PX ? drag.fromS : timeAt(span, event),
          });
      }}
      onPointerUp={() => {
        if (drag && drag.toS !== drag.fromS) void replaceBeat(drag.fromS, drag.toS);
        setDrag(null);
      }}
      onDoubleClick={(event) => editable && toggleBeat(timeAt(span, event))}
    >
      <span className="lane-name">
        {counted(beats.length, 'beat')}
        {tallies.map((tally) => (
          <span key={tally}>{tally}</span>
        ))}
        <span className="muted">a.u.</span>
      </span>
      <Canvas label={`${component.label} with ${counted(beats.length, 'beat')}`} draw={draw} />
    </div>
  );
}
