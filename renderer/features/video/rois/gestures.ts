import { type DOMAttributes, type KeyboardEvent, type MouseEvent, useEffect, useRef, useState } from 'react';
import type { Roi, Shape } from '../../../../shared/contract/roi.ts';
import { lastKnownShape } from '../../../../shared/roi/keyframes.ts';
import type { Point } from '../../../../shared/roi/shape.ts';
import { useReview } from '../../../state/review/store.ts';
import { deleteRoi, newRoi, putRoi } from '../../../state/rois/actions.ts';
import { selectRoi, useRoiTools } from '../../../state/rois/store.ts';
import type { Viewport } from '../viewport.ts';
import {
  boxBetween,
  distance,
  gripsOf,
  moved,
  resized,
  starterShape,
  withCorner,
  withGripAt,
  withoutCorner,
} from './geometry.ts';
import { reshaped } from './keyframes.ts';

/** In screen pixels: less is a click and not a drag, or a click on the polygon's first corner. */
const DRAG_PX = 4;
const CLOSE_PX = 9;

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

interface Drag {
  from: Point;
  begun: boolean;
  move(to: Point, event: MouseEvent): void;
}

export interface Gestures {
  /** With the change in progress. That is stored when the gesture ends, so one drag is one undo step. */
  rois: Roi[];
  /** The polygon being drawn, ending at the pointer. */
  outline: Point[];
  handlers: DOMAttributes<HTMLElement>;
}

export function useRoiGestures(stored: Roi[], timeS: number, viewport: Viewport, editable: boolean): Gestures {
  const { tool, selectedId, corner } = useRoiTools();
  const [draft, setDraft] = useState<Roi | null>(null);
  const [corners, setCorners] = useState<Point[]>([]);
  const [pointer, setPointer] = useState<Point>([0, 0]);
  const drag = useRef<Drag | null>(null);
  const pressedGrip = useRef<number | null>(null);
  const pressesSinceDrawing = useRef(0);
  const nudged = useRef(false);
  const rois = draft ? [...stored.filter(({ id }) => id !== draft.id), draft] : stored;
  const selected = editable ? rois.find(({ id }) => id === selectedId) : undefined;
  const drawing = editable && tool !== 'select';
  const kind = tool === 'ellipse' || tool === 'polygon' ? tool : 'rectangle';

  useEffect(() => {
    if (tool !== 'polygon') setCorners([]);
  }, [tool]);

  async function commit(roi: Roi): Promise<void> {
    setDraft(roi);
    if (drawing) selectRoi(roi.id);
    await putRoi(roi).finally(() => setDraft((current) => (current === roi ? null : current)));
  }

  function closePolygon(): void {
    if (corners.length >= 3) void commit(newRoi({ kind: 'polygon', points: corners }, false));
  }

  function addCorner(point: Point): void {
    const near = (other: Point | undefined): boolean =>
      other !== undefined && distance(other, point) * viewport.scale < CLOSE_PX;
    if (near(corners[0]) || near(corners.at(-1))) closePolygon();
    else setCorners([...corners, point]);
  }

  function dragFrom(event: MouseEvent, from: Point): Drag['move'] {
    if (drawing && event.button === 0) {
      const roi = newRoi({ kind: 'rectangle', ...boxBetween(from, from) }, tool === 'exclusion');
      return (to) =>
        setDraft(reshaped(roi, 0, { kind: kind === 'ellipse' ? kind : 'rectangle', ...boxBetween(from, to) }));
    }
    const { roi: id, grip } = (event.target as SVGElement).dataset;
    const roi = event.button === 0 ? rois.find((candidate) => candidate.id === id) : undefined;
    pressedGrip.current = grip ? Number(grip) : null;
    if (event.button === 0) selectRoi(roi?.id ?? null);
    if (!roi || !editable) return (_, { movementX, movementY }) => viewport.pan([movementX, movementY]);
    useReview.setState({ playing: false });
    const shape = lastKnownShape(roi, timeS);
    return (to) =>
      setDraft(
        reshaped(
          roi,
          timeS,
          grip ? withGripAt(shape, Number(grip), to) : moved(shape, [to[0] - from[0], to[1] - from[1]]),
        ),
      );
  }

  function nudge(shape: Shape, step: Point, resize: boolean): Shape {
    if (resize) return resized(shape, step);
    if (corner === null || shape.kind !== 'polygon' || corner >= shape.points.length) return moved(shape, step);
    return withGripAt(shape, corner, [shape.points[corner][0] + step[0], shape.points[corner][1] + step[1]]);
  }

  /** Undefined for a key that is left to the application. */
  function actionFor({ key, shiftKey, ctrlKey, metaKey, repeat }: KeyboardEvent): (() => unknown) | undefined {
    if (ctrlKey || metaKey) return;
    if (key === 'Enter' && drawing)
      return corners.length > 0
        ? closePolygon
        : () => commit(newRoi(starterShape(kind, viewport.frame), tool === 'exclusion'));
    if (key === '+' || key === '=' || key === '-') return () => viewport.zoomBy(key === '-' ? 1 / 1.5 : 1.5);
    const arrow = ARROWS[key];
    if (!selected) return arrow && viewport.zoomed ? () => viewport.pan([-30 * arrow[0], -30 * arrow[1]]) : undefined;
    const shape = lastKnownShape(selected, timeS);
    if (key === 'Delete' || key === 'Backspace')
      return () =>
        corner === null ? deleteRoi(selected.id) : commit(reshaped(selected, timeS, withoutCorner(shape, corner)));
    if (key.toLowerCase() === 'w' && shape.kind === 'polygon')
      return () =>
        useRoiTools.setState({ corner: (corner ?? -1) + 1 < gripsOf(shape).length ? (corner ?? -1) + 1 : null });
    if (!arrow) return;
    return () => {
      nudged.current = true;
      const stepPx = repeat ? 4 : 1;
      setDraft(reshaped(selected, timeS, nudge(shape, [arrow[0] * stepPx, arrow[1] * stepPx], shiftKey)));
    };
  }

  const handlers: DOMAttributes<HTMLElement> = {
    onPointerDown(event) {
      const from = viewport.sourcePoint(event);
      pressesSinceDrawing.current = drawing ? 0 : pressesSinceDrawing.current + 1;
      if (drawing && tool === 'polygon' && event.button === 0) return addCorner(from);
      event.currentTarget.setPointerCapture(event.pointerId);
      drag.current = { from, begun: false, move: dragFrom(event, from) };
    },
    onPointerMove(event) {
      const to = viewport.sourcePoint(event);
      if (tool === 'polygon') setPointer(to);
      if (!drag.current) return;
      drag.current.begun ||= distance(drag.current.from, to) * viewport.scale >= DRAG_PX;
      if (drag.current.begun) drag.current.move(to, event);
    },
    onPointerUp() {
      if (drag.current?.begun && draft) void commit(draft);
      drag.current = null;
    },
    onDoubleClick(event) {
      const shape = selected && lastKnownShape(selected, timeS);
      // The double click that closes a polygon adds no corner.
      if (!selected || pressesSinceDrawing.current < 2 || shape?.kind !== 'polygon') return;
      void commit(
        reshaped(
          selected,
          timeS,
          pressedGrip.current === null
            ? withCorner(shape, viewport.sourcePoint(event))
            : withoutCorner(shape, pressedGrip.current),
        ),
      );
    },
    onKeyDown(event) {
      const action = actionFor(event);
      if (action) event.preventDefault();
      action?.();
    },
    onKeyUp() {
      if (nudged.current && draft) void commit(draft);
      nudged.current = false;
    },
  };
  return { rois, outline: corners.length > 0 ? [...corners, pointer] : [], handlers };
}
