import { Check, Layers } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import type { WindowDetail } from '../../../shared/contract/analysis.ts';
import type { Span, Trace } from '../../../shared/contract/time.ts';
import { type Query, useQuery } from '../../service/query.ts';
import { seek } from '../../state/review/navigation.ts';
import { useReview } from '../../state/review/store.ts';
import { currentWindow, isPreviewing, usedComponentId, viewedComponent } from '../../state/review/windows.ts';
import { useTraces } from '../../state/traces/store.ts';
import { Badge, Pending } from '../../ui/controls/Notice.tsx';
import { fixed, significant } from '../../ui/format.ts';
import { Canvas, type Surface } from '../../ui/plots/Canvas.tsx';
import { bandFor, drawTicks, drawTrace, peakToPeak, timeAt, timeTicks } from '../../ui/plots/draw.ts';
import { CommandButton } from '../common/CommandButton.tsx';
import { Cursor, TimeAxis, TimeUnit } from '../common/TimeAxis.tsx';
import { BeatLane } from './BeatLane.tsx';
import { FindingShade } from './FindingShade.tsx';
import './traces.css';

/** As in traces.css. */
const LEAST_LANE_PX = 24;

interface LaneProps {
  name: string;
  span: Span;
  trace: Trace | null;
  cleaned?: Trace;
  cleanedGain?: number;
  /** Given for the reference only. */
  beats?: number[];
}

function Lane({ name, span, trace, cleaned, cleanedGain = 1, beats }: LaneProps): ReactNode {
  const extent = bandFor(trace ? [trace] : [], 0, 0);
  function draw(surface: Surface): void {
    const { width, height, palette } = surface;
    const band = { ...extent, top: 3, height: height - 6 };
    drawTicks(surface, span, timeTicks(span, width), 0, height, palette.line);
    if (beats) drawTicks(surface, span, beats, trace ? 0 : height / 2 - 7, trace ? 5 : 14, palette.reference, 2);
    if (trace)
      drawTrace(surface, span, trace, band, beats ? palette.reference : cleaned ? palette.edge : palette.trace);
    if (!cleaned) return;
    const { low, high } = bandFor([cleaned], 0, 0);
    const [middle, half] = [(low + high) / 2, (band.high - band.low) / cleanedGain / 2];
    drawTrace(surface, span, cleaned, { ...band, low: middle - half, high: middle + half }, palette.accent);
  }
  return (
    <div className="lane">
      <span className="lane-name" title={name}>
        <span>{name}</span>
        {trace && (
          <span className="muted clip">
            {significant(peakToPeak(trace), 2)} {trace.unit || 'a.u.'} p-p
          </span>
        )}
      </span>
      <Canvas label={name} draw={draw} />
    </div>
  );
}

/** One component can be a tiny part of a noisy lead. All leads share the factor, so their sizes stay comparable. */
function magnification(inputs: Trace[], cleaned: Trace[]): number {
  const factors = cleaned
    .map((trace, i) => peakToPeak(inputs[i]) / peakToPeak(trace))
    .filter((factor) => factor > 0 && Number.isFinite(factor));
  return factors.length > 0 ? Math.max(1, Math.floor(Math.min(...factors))) : 1;
}

function cleaningText({ value, problem }: Query<Trace[]>, gain: number): string {
  if (!value) return problem?.cause ?? 'Rebuilding…';
  return value.length > 0
    ? `Raw in grey; rebuilt from this component in colour${gain > 1 ? `, magnified ×${gain}` : ''}`
    : 'This component has no mixing model to rebuild them from';
}

function Inputs({ detail, componentId }: { detail: WindowDetail; componentId?: string }): ReactNode {
  const wanted = useTraces((store) => store.cleaned);
  const analysisId = useReview((store) => (isPreviewing(store) || store.loading ? undefined : store.view?.analysis.id));
  const window = useReview((store) => store.windowIndex);
  const previewing = useReview(isPreviewing);
  const cleaning = useQuery(
    'backProject',
    wanted && analysisId && componentId ? { analysisId, window, components: [componentId] } : null,
  );
  const gain = magnification(detail.inputs, cleaning.value ?? []);
  return (
    <>
      <div className="panel-bar inputs-bar">
        <h3>Inputs</h3>
        <span className="muted small grow clip">
          {wanted && (previewing ? 'Analyse first to see them cleaned' : cleaningText(cleaning, gain))}
        </span>
        <CommandButton name="cleaned" variant="quiet" icon={Layers} aria-pressed={wanted}>
          Cleaned
        </CommandButton>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="inputs" tabIndex={0} style={{ flexBasis: Math.min(detail.inputs.length, 8) * LEAST_LANE_PX }}>
        {[...detail.inputs.entries()].map(([i, trace]) => (
          <Lane
            key={i}
            name={trace.name}
            span={detail.estimate}
            trace={trace}
            cleaned={cleaning.value?.[i]}
            cleanedGain={gain}
          />
        ))}
      </div>
    </>
  );
}

/** The current window's signals on one time axis. */
export function Traces(): ReactNode {
  const detail = useReview((store) => store.detail);
  const loading = useReview((store) => store.loading);
  const problem = useReview((store) => store.problem);
  const component = useReview(viewedComponent);
  const inUse = useReview(
    (store) =>
      usedComponentId(store) === component?.id &&
      (currentWindow(store)?.final ?? store.detail?.estimate)?.heartRate !== null,
  );
  const previewing = useReview(isPreviewing);
  if (!detail) return <Pending problem={problem}>Separating this window…</Pending>;
  const span = detail.estimate;

  function seekTo({ target, clientX }: MouseEvent): void {
    const lane = (target as Element).closest('.lane');
    if (lane) seek(Math.min(span.end - 0.001, timeAt(span, { clientX, currentTarget: lane })));
  }

  return (
    <div
      className={`traces ${loading ? 'outdated' : ''}`}
      aria-busy={loading}
      data-start={span.start}
      onPointerDown={seekTo}
    >
      {component && (
        <>
          <div className="panel-bar">
            <h3 className="clip">{component.label}</h3>
            <span className="muted numeric">{!inUse && fixed(component.heartRate, 0, 'bpm')}</span>
            {inUse && (
              <Badge tone="accent" icon={Check}>
                In use
              </Badge>
            )}
            <span className="grow" />
            {!inUse && !previewing && <CommandButton name="choose">Use this component</CommandButton>}
          </div>
          <BeatLane component={component} detail={detail} />
        </>
      )}
      {(detail.reference || detail.referenceBeats.length > 0) && (
        <Lane name="Reference" span={span} trace={detail.reference} beats={detail.referenceBeats} />
      )}
      <Inputs detail={detail} componentId={component?.id} />
      <div className="lane axis">
        <span className="lane-name muted">
          <TimeUnit />
        </span>
        <TimeAxis span={span} />
      </div>
      <div className="traces-cursor">
        <FindingShade span={span} />
        <Cursor span={span} />
      </div>
    </div>
  );
}
