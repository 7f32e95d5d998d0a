import { type DOMAttributes, type KeyboardEvent, type MouseEvent, useEffect, useMemo, useRef, useState } from 'react';
import type { Roi, Shape } from '../../../../shared/contract/roi.ts';
import { lastKnownShape } from '../../../../shared/roi/keyframes.ts';
import type { Point } from '../../../../shared/roi/shape.ts';
import { useReview } from '../../../state/review/store.ts';
import { deleteRoi, newRoi, putRoi } from '../../../state/rois/actions.ts';
import { releaseArrows, selectRoi, takeArrows, useRoiTools } from '../../../state/rois/store.ts';
import { type Viewport, ZOOM_STEP } from '../viewport.ts';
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

const pans = ({ button, shiftKey }: MouseEvent): boolean => button !== 0 || shiftKey;

interface Drag {
  from: Point;
  begun: boolean;
  move(to: Point, event: MouseEvent): void;
}

export interface Gestures {
  /** With the change in progress. That is stored when the gesture ends, so one drag is one undo step. */
  rois: Roi[];
  /** The one that is being changed. */
  draft: Roi | null;
  /** The polygon being drawn, ending at the pointer. */
  outline: Point[];
  handlers: DOMAttributes<HTMLElement>;
}

export function useRoiGestures(stored: Roi[], timeS: number, viewport: Viewport, editable: boolean): Gestures {
  const { tool, selectedId, corner, hasArrows } = useRoiTools();
  const [draft, setDraft] = useState<Roi | null>(null);
  const [corners, setCorners] = useState<Point[]>([]);
  const [pointer, setPointer] = useState<Point>([0, 0]);
  const drag = useRef<Drag | null>(null);
  const pressedGrip = useRef<number | null>(null);
  const pressesSinceDrawing = useRef(0);
  const nudged = useRef(false);
  const rois = useMemo(
    () => (draft ? [...stored.filter(({ id }) => id !== draft.id), draft] : stored),
    [stored, draft],
  );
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

  /** It is of no use where it lands, so the arrows are at hand to move it. */
  function placeByKeyboard(): void {
    void commit(newRoi(starterShape(kind, viewport.inSight), tool === 'exclusion'));
    takeArrows();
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
    const pan: Drag['move'] = (_, { movementX, movementY }) => viewport.pan([movementX, movementY]);
    if (pans(event)) return pan;
    if (drawing) {
      const roi = newRoi({ kind: 'rectangle', ...boxBetween(from, from) }, tool === 'exclusion');
      return (to) =>
        setDraft(reshaped(roi, 0, { kind: kind === 'ellipse' ? kind : 'rectangle', ...boxBetween(from, to) }));
    }
    const { roi: id, grip } = (event.target as SVGElement).dataset;
    const roi = rois.find((candidate) => candidate.id === id);
    pressedGrip.current = grip ? Number(grip) : null;
    selectRoi(roi?.id ?? null);
    if (!roi || !editable) return pan;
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

  function endNudge(): void {
    if (nudged.current && draft) void commit(draft);
    nudged.current = false;
  }

  /** Undefined for a key that is left to the application. */
  function actionFor({ key, shiftKey, ctrlKey, metaKey, repeat }: KeyboardEvent): (() => unknown) | undefined {
    if (ctrlKey || metaKey) return;
    if (key === 'Enter' && drawing) return corners.length > 0 ? closePolygon : placeByKeyboard;
    if (hasArrows && (key === 'Enter' || key === 'Escape')) return releaseArrows;
    if (key === '+' || key === '=' || key === '-')
      return () => viewport.zoomBy(key === '-' ? 1 / ZOOM_STEP : ZOOM_STEP);
    const arrow = hasArrows ? ARROWS[key] : undefined;
    if (!selected) return arrow && (() => viewport.pan([-30 * arrow[0], -30 * arrow[1]]));
    const shape = lastKnownShape(selected, timeS);
    if (key === 'Delete' || key === 'Backspace')
      return () =>
        corner === null ? deleteRoi(selected.id) : commit(reshaped(selected, timeS, withoutCorner(shape, corner)));
    if (hasArrows && key.toLowerCase() === 'w' && shape.kind === 'polygon')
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
      if (drawing && tool === 'polygon' && !pans(event)) return addCorner(from);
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
    onKeyUp: endNudge,
    onBlur() {
      endNudge();
      releaseArrows();
    },
  };
  return { rois, draft, outline: corners.length > 0 ? [...corners, pointer] : [], handlers };
}
