import { Check } from 'lucide-react';
import { type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import type { Component, WindowDetail } from '../../../shared/contract/analysis.ts';
import { useApp } from '../../state/app.ts';
import { useReview } from '../../state/review/store.ts';
import { currentWindow } from '../../state/review/windows.ts';
import { Badge } from '../../ui/controls/Notice.tsx';
import { useSize } from '../../ui/controls/size.ts';
import { fixed } from '../../ui/format.ts';
import { Canvas } from '../../ui/plots/Canvas.tsx';
import { bandFor, drawTicks, drawTrace } from '../../ui/plots/draw.ts';
import { entryLabel, NO_RATE_YET } from '../../ui/words.ts';
import { spectrumOf } from './spectrum.ts';

const ROW_PX = 54;

function selectorsOf({ picks }: WindowDetail, { id }: Component): string[] {
  return Object.keys(picks).filter((name) => name !== 'auto' && picks[name] === id);
}

function Row({ detail, rank, viewed }: { detail: WindowDetail; rank: number; viewed: boolean }): ReactNode {
  const component = detail.components[rank];
  const span = detail.estimate;
  const modality = useReview((store) => store.modality);
  const chosen = useReview(
    (store) =>
      currentWindow(store)?.decision?.verdict === 'overruled' && currentWindow(store)?.final.component === component.id,
  );
  const trace = { startS: span.start, fs: detail.fs, samples: component.samples };
  const entries = useApp((app) => app.catalogue.selectors);
  const selectors = selectorsOf(detail, component)
    .map((name) => entryLabel(entries, name))
    .join(', ');
  return (
    <button
      type="button"
      className="component"
      style={{ top: rank * ROW_PX, height: ROW_PX }}
      aria-current={viewed}
      onClick={() => useReview.setState({ viewedId: component.id })}
    >
      <span className="row small">
        <span className="muted numeric">{rank + 1}</span>
        <strong className="clip">{component.label}</strong>
        {component.id === span.component &&
          !chosen &&
          (span.heartRate === null ? (
            <Badge>{detail.provisional ? NO_RATE_YET.label : 'Rate withheld'}</Badge>
          ) : (
            <Badge tone="accent">Automatic</Badge>
          ))}
        {chosen && (
          <Badge tone="good" icon={Check}>
            Chosen
          </Badge>
        )}
        <span className="muted clip grow" title={selectors}>
          {selectors}
        </span>
        <span className="numeric">{fixed(component.heartRate, 0, 'bpm')}</span>
      </span>
      <span className="component-plots">
        <Canvas
          draw={(surface) => {
            drawTicks(surface, span, component.beats, 0, 3, surface.palette.text, 2);
            drawTrace(
              surface,
              span,
              trace,
              bandFor([trace], 4, surface.height - 5),
              viewed ? surface.palette.accent : surface.palette.trace,
            );
          }}
        />
        <Canvas
          draw={(surface) => {
            const spectrum = { startS: 0, fs: 1, samples: spectrumOf(component, detail, modality).power };
            drawTrace(
              surface,
              { start: 0, end: spectrum.samples.length },
              spectrum,
              bandFor([spectrum], 4, surface.height - 5),
              surface.palette.muted,
            );
          }}
        />
      </span>
    </button>
  );
}

/** Only the rows in sight are drawn, so 77 components cost no more than 7. */
export function ComponentList({ detail, viewed }: { detail: WindowDetail; viewed: Component }): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const { height } = useSize(list);
  const [scrollTop, setScrollTop] = useState(0);
  const viewedRank = detail.components.indexOf(viewed);

  // A new window brings its component into sight, at any rank.
  useLayoutEffect(() => {
    if (!list.current || height === 0) return;
    const top = Math.min(viewedRank * ROW_PX, Math.max(list.current.scrollTop, (viewedRank + 1) * ROW_PX - height));
    list.current.scrollTop = top;
    setScrollTop(top);
  }, [viewedRank, detail, height]);

  const ranks = [...detail.components.keys()].slice(
    Math.max(0, Math.floor(scrollTop / ROW_PX) - 1),
    Math.ceil((scrollTop + height) / ROW_PX) + 1,
  );
  return (
    <div ref={list} className="component-list" onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}>
      <div style={{ height: detail.components.length * ROW_PX }}>
        {ranks.map((rank) => (
          <Row key={rank} detail={detail} rank={rank} viewed={rank === viewedRank} />
        ))}
      </div>
    </div>
  );
}
