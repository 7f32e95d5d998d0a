import { type PointerEvent, type ReactNode, useRef, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { ReviewedFinding, ReviewedWindow } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { extentOf } from '../../../shared/review/episodes.ts';
import { lostStretches } from '../../../shared/roi/losses.ts';
import type { TimeWriter } from '../../../shared/time/display.ts';
import { sheetOf } from '../../state/queue/select.ts';
import { goToFinding, seek } from '../../state/review/navigation.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { indexAt, windowSpan } from '../../state/review/windows.ts';
import { useTimes } from '../../state/time.ts';
import { panTimeline, zoomTimeline } from '../../state/timeline.ts';
import { fixed } from '../../ui/format.ts';
import { placeOver, shareOf, timeAt } from '../../ui/plots/draw.ts';
import { ATTENTIONS, CONFIDENCES, VERDICTS } from '../../ui/words.ts';
import { Cursor } from '../common/TimeAxis.tsx';
import { findingAt } from './FindingStrip.tsx';

const DRAG_PX = 5;
/** The findings' strip, from the overlay's bottom edge, as in timeline.css. */
const FINDINGS_PX = { from: 28, to: 46 };

function findingUnder(span: Span, event: PointerEvent): ReviewedFinding | undefined {
  const { bottom, width } = event.currentTarget.getBoundingClientRect();
  const heightPx = bottom - event.clientY;
  if (heightPx < FINDINGS_PX.from || heightPx > FINDINGS_PX.to) return undefined;
  return findingAt(timeAt(span, event), (DRAG_PX * (span.end - span.start)) / width);
}

function describe({ automatic, final, decision, attention, ...span }: ReviewedWindow, times: TimeWriter): string {
  const states = new Set([
    CONFIDENCES[automatic.confidence].label,
    decision && VERDICTS[decision.verdict].label,
    decision?.reason,
    ...attention.map((reason) => ATTENTIONS[reason]),
  ]);
  return [times.span(span), final.heartRate && fixed(final.heartRate, 0, 'bpm'), ...states].filter(Boolean).join(' · ');
}

/** Everything on the timeline that moves or is pointed at. The plot under it stays still. */
export function Overlay({ span }: { span: Span }): ReactNode {
  const times = useTimes();
  const { recording, review } = useRecording();
  const current = useReview(useShallow((store) => windowSpan(store)));
  const range = useReview((store) => store.range);
  const sheet = useReview(sheetOf);
  const windows = useReview((store) => store.view?.windows);
  const [hoverS, setHoverS] = useState<number | null>(null);
  const [hoveredText, setHoveredText] = useState<string>();
  const pressed = useRef<{ timeS: number; px: number } | null>(null);
  const hoveredIndex = hoverS === null ? null : indexAt(useReview.getState(), hoverS);
  const hovered = windows?.find(({ index }) => index === hoveredIndex);
  const hoverShare = shareOf(span, hoverS ?? 0);

  const labelled = [
    ...recording.gaps.map((gap) => ({ ...gap, id: `gap ${gap.start}`, label: 'Gap', kind: 'gap' })),
    ...lostStretches(review.rois).map((lost) => ({
      ...lost,
      id: `lost ${lost.start}`,
      label: 'Track lost',
      kind: 'gap',
    })),
    ...review.intervals.map((interval) => ({ ...interval, kind: 'interval' })),
  ];

  return (
    <div
      className="timeline-overlay"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        pressed.current = { timeS: timeAt(span, event), px: event.clientX };
        useReview.setState({ range: null });
        const finding = findingUnder(span, event);
        if (finding) goToFinding(finding);
        else seek(pressed.current.timeS);
      }}
      onPointerMove={(event) => {
        const timeS = timeAt(span, event);
        const from = pressed.current;
        setHoverS(timeS);
        setHoveredText(findingUnder(span, event)?.text);
        if (from)
          useReview.setState({
            range:
              Math.abs(event.clientX - from.px) < DRAG_PX
                ? null
                : { start: Math.min(from.timeS, timeS), end: Math.max(from.timeS, timeS) },
          });
      }}
      onPointerUp={() => {
        pressed.current = null;
      }}
      onPointerLeave={() => setHoverS(null)}
      onWheel={(event) => {
        const { deltaX, deltaY, shiftKey } = event;
        if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) panTimeline((deltaX || deltaY) / 1000);
        else zoomTimeline(Math.exp(deltaY / 500), timeAt(span, event));
      }}
    >
      {labelled.map((stretch) => (
        <div key={stretch.id} className={`stretch clip small ${stretch.kind}`} style={placeOver(span, stretch)}>
          {stretch.label}
        </div>
      ))}
      {sheet?.stretches.map((stretch) => (
        <div key={stretch[0].index} className="stretch range" style={placeOver(span, extentOf(stretch))} />
      ))}
      <div className="stretch current" style={placeOver(span, current)} />
      {range && <div className="stretch range" style={placeOver(span, range)} />}
      <Cursor span={span} />
      {hovered && (
        <div className="tooltip numeric" style={{ left: `${100 * hoverShare}%`, translate: `${-100 * hoverShare}%` }}>
          {range ? times.span(range) : (hoveredText ?? describe(hovered, times))}
        </div>
      )}
    </div>
  );
}
