import type { ReactNode } from 'react';
import type { Roi, Shape } from '../../../../shared/contract/roi.ts';
import { lastKnownShape, shapeAt } from '../../../../shared/roi/keyframes.ts';
import { boundsOf, type Point } from '../../../../shared/roi/shape.ts';
import { useRoiTools } from '../../../state/rois/store.ts';
import { gripsOf } from './geometry.ts';
import './rois.css';

/** With more ROIs than this, their names would cover the face. */
const MOST_NAMED = 3;

function Outline({ shape, id }: { shape: Shape; id: string }): ReactNode {
  if (shape.kind === 'polygon') return <polygon data-roi={id} points={shape.points.join(' ')} />;
  const { x, y, width, height } = shape;
  if (shape.kind === 'rectangle') return <rect data-roi={id} x={x} y={y} width={width} height={height} />;
  return <ellipse data-roi={id} cx={x + width / 2} cy={y + height / 2} rx={width / 2} ry={height / 2} />;
}

interface RoiLayerProps {
  rois: Roi[];
  timeS: number;
  /** Screen pixels for each source pixel. */
  scale: number;
  outline: Point[];
  editable: boolean;
}

/** SVG content in source pixels. Small ROIs lie on top, so that each can be picked. */
export function RoiLayer({ rois, timeS, scale, outline, editable }: RoiLayerProps): ReactNode {
  const { selectedId, corner } = useRoiTools();
  const shown = rois
    .filter(({ hidden }) => !hidden)
    .map((roi) => ({ roi, shape: lastKnownShape(roi, timeS), lost: !shapeAt(roi, timeS) }))
    .map((entry) => ({ ...entry, box: boundsOf([entry.shape]) }))
    .sort((a, b) => b.box.width * b.box.height - a.box.width * a.box.height);
  const selected = shown.find(({ roi }) => roi.id === selectedId);
  const grips = editable && selected ? [...gripsOf(selected.shape).entries()] : [];
  return (
    <>
      {shown.map(({ roi, shape, lost, box }) => (
        <g key={roi.id} className={`roi ${roi.role} ${lost ? 'lost' : ''} ${roi.id === selectedId ? 'selected' : ''}`}>
          <Outline shape={shape} id={roi.id} />
          {(shown.length <= MOST_NAMED || roi.id === selectedId) && (
            <text x={box.x} y={box.y - 7 / scale} fontSize={11 / scale}>
              {roi.name}
              {lost && ' (track lost)'}
            </text>
          )}
        </g>
      ))}
      {grips.map(([grip, [x, y]]) => (
        <circle
          key={grip}
          className={`grip ${grip === corner ? 'active' : ''}`}
          data-roi={selectedId}
          data-grip={grip}
          cx={x}
          cy={y}
          r={(grips.length > 24 ? 2.5 : 4) / scale}
        />
      ))}
      {outline.length > 0 && (
        <g className="roi">
          <polyline points={outline.join(' ')} />
          <circle className="grip" cx={outline[0][0]} cy={outline[0][1]} r={5 / scale} />
        </g>
      )}
    </>
  );
}
