import { type ReactNode, useLayoutEffect, useRef } from 'react';
import type { WindowMaps } from '../../../shared/contract/analysis.ts';
import { type Query, useQuery } from '../../service/query.ts';
import { recordingOf, useReview } from '../../state/review/store.ts';
import { currentWindow, viewedComponent, windowSpan } from '../../state/review/windows.ts';
import { counted } from '../../ui/format.ts';
import { MAPS, type MapKind, mapColour, type Overlay, paintCells, paintMap } from './maps.ts';

type Shown = Exclude<Overlay, 'none'>;

export function useMaps(wanted: boolean): Query<WindowMaps> {
  const recordingId = useReview((store) => recordingOf(store).recording.id);
  const rois = useReview((store) => recordingOf(store).review.rois);
  const start = useReview((store) => windowSpan(store).start);
  const end = useReview((store) => windowSpan(store).end);
  const bpm = useReview((store) => (currentWindow(store)?.final ?? store.detail?.estimate)?.heartRate ?? null);
  return useQuery('getMaps', wanted ? { recordingId, span: { start, end }, bpm } : null, rois);
}

export function MapLayer({ maps, overlay, scale }: { maps: WindowMaps; overlay: Shown; scale: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const cells = useReview((store) => viewedComponent(store)?.cells);
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context) return;
    context.reset();
    if (overlay !== 'cells') paintMap(context, maps, MAPS[overlay]);
    else if (cells?.length) paintCells(context, maps, cells);
  }, [maps, overlay, cells]);
  const stepPx = (maps.cellPx / 2) * scale;
  return (
    <canvas
      ref={canvas}
      className="map"
      width={maps.columns}
      height={maps.rows}
      style={{ left: stepPx / 2, top: stepPx / 2, width: maps.columns * stepPx, height: maps.rows * stepPx }}
    />
  );
}

export function MapKey({ overlay, maps }: { overlay: Shown; maps: Query<WindowMaps> }): ReactNode {
  const component = useReview(viewedComponent);
  if (!maps.value) return maps.problem?.cause ?? 'Working out the map…';
  if (overlay === 'cells')
    return component?.cells.length
      ? `${counted(component.cells.length, 'cell')} behind ${component.label}`
      : 'This component does not come from grid cells';
  const { ends, cyclic }: MapKind = MAPS[overlay];
  const colours = Array.from({ length: 9 }, (_, i) => mapColour(i / 8, cyclic));
  return (
    <>
      {ends[0]}
      <span
        className="colour-bar"
        role="img"
        aria-label={`${MAPS[overlay].label} scale`}
        style={{ background: `linear-gradient(to right, ${colours.join()})` }}
      />
      {ends[1]}
    </>
  );
}
