import { type ReactNode, useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { Channel } from '../../../shared/contract/recording.ts';
import type { ChannelLevels, ChosenPiece, Samples } from '../../../shared/contract/signals.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { median } from '../../../shared/dsp/statistics.ts';
import { inputChannels } from '../../../shared/review/roles.ts';
import { useQuery } from '../../service/query.ts';
import { markSeen } from '../../state/queue/seen.ts';
import { type ReviewStore, recordingOf, useReview } from '../../state/review/store.ts';
import { Canvas, type Surface } from '../../ui/plots/Canvas.tsx';
import { bandFor, drawTicks, drawTrace, shareOf } from '../../ui/plots/draw.ts';
import './common.css';

const BINS = 1024;
const IN_SIGHT = 0.9;
const MARKS_PX = 6;

interface StripProps {
  span: Span;
  /** Marked as seen once it is drawn and in sight. */
  seenAs: string;
  /** Left out: those of the windows that it spans. */
  beats?: number[];
  shaded?: Span;
}

function leadOf(store: ReviewStore): Channel | undefined {
  const roles = store.modality === 'ecg' && store.view?.analysis.roles;
  return roles ? inputChannels(recordingOf(store).recording.channels, roles, 'ecg').at(0) : undefined;
}

/** What the strips show, to be said once beside them. */
export function StripCaption(): ReactNode {
  const lead = useReview(leadOf);
  return `Each strip has the chosen component and its beats${lead ? `, over ${lead.name} with its baseline filtered` : ''}.`;
}

/** One scale for the whole recording, so that a flat line looks flat. */
function drawLead(surface: Surface, span: Span, lead: Samples, { below, above }: ChannelLevels, top: number): void {
  const level = median(lead.samples.filter(Number.isFinite));
  const band = { top, height: surface.height - top, low: level - below, high: level + above };
  const samples = lead.samples.map((value) => Math.max(band.low, Math.min(band.high, value)));
  drawTrace(surface, span, { ...lead, samples }, band, surface.palette.trace);
}

function drawChosen(surface: Surface, span: Span, pieces: ChosenPiece[], height: number): void {
  const { palette } = surface;
  for (const { trace, hasRate } of pieces)
    drawTrace(
      surface,
      span,
      trace,
      bandFor([trace], MARKS_PX, height - MARKS_PX),
      hasRate ? palette.accent : palette.muted,
    );
}

function Drawn({ span, seenAs, beats, shaded, isInSight }: StripProps & { isInSight: boolean }): ReactNode {
  const analysis = useReview((store) => store.view?.analysis);
  const recordingId = useReview((store) => recordingOf(store).recording.id);
  const leadId = useReview((store) => leadOf(store)?.id);
  const asked = leadId ? { recordingId, channelIds: [leadId] } : null;
  const chosen = useQuery('getChosenSignal', analysis ? { analysisId: analysis.id, span, bins: BINS } : null);
  const signals = useQuery('getSignals', asked && { ...asked, span, bins: BINS, filters: { baseline: true } });
  const levels = useQuery('getChannelLevels', asked);
  const [lead, scale] = [signals.value?.channels[0], levels.value?.[0]];
  const isLoaded = (asked ? [chosen, signals, levels] : [chosen]).every(({ value, problem }) => value ?? problem);
  const hasSignal = Boolean(chosen.value?.length || (lead && scale));
  useLayoutEffect(() => {
    if (isLoaded && hasSignal && isInSight) markSeen(seenAs);
  }, [isLoaded, hasSignal, isInSight, seenAs]);

  function draw(surface: Surface): void {
    const { context, width, height, palette } = surface;
    const seconds = Array.from({ length: Math.ceil(span.end - span.start) }, (_, i) => span.start + i);
    drawTicks(surface, span, seconds, 0, height, palette.line);
    if (shaded) {
      const [left, right] = [shaded.start, shaded.end].map((timeS) => width * shareOf(span, timeS));
      context.fillStyle = palette.warn;
      context.fillRect(left, height - 2, right - left, 2);
    }
    const split = lead && scale ? 0.45 * height : height;
    drawChosen(surface, span, chosen.value ?? [], split);
    if (lead && scale) drawLead(surface, span, lead, scale, split + 2);
    drawTicks(
      surface,
      span,
      beats ?? chosen.value?.flatMap((piece) => piece.beats) ?? [],
      0,
      MARKS_PX - 2,
      palette.text,
      2,
    );
  }

  if (!isLoaded) return null;
  if (!hasSignal) return <span className="placeholder small">There is no signal to draw.</span>;
  return <Canvas draw={draw} />;
}

/** The chosen component with its beats, over the first ECG lead. It is fetched when it comes into sight. */
export function SignalStrip(props: StripProps): ReactNode {
  const frame = useRef<HTMLSpanElement>(null);
  const [sight, setSight] = useState({ ever: false, now: false });
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => {
        const { intersectionRatio } = entries[entries.length - 1];
        setSight(({ ever }) => ({ ever: ever || intersectionRatio > 0, now: intersectionRatio >= IN_SIGHT }));
      },
      { threshold: [0.01, IN_SIGHT] },
    );
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  return (
    <span ref={frame} className="signal-strip">
      {sight.ever && <Drawn {...props} isInSight={sight.now} />}
    </span>
  );
}
