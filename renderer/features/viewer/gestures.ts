import { type ComponentProps, type MouseEvent, type RefObject, useEffect, useRef, useState } from 'react';
import { lengthOf } from '../../../shared/beats/spans.ts';
import { useReview } from '../../state/review/store.ts';
import { clamp, durationOf } from '../../state/review/windows.ts';
import { beatNear, canEditBeats, replaceBeat, type ShownBeat, toggleBeat } from '../../state/viewer/beats.ts';
import { openStrip, placeCursor, scrollTo, zoom } from '../../state/viewer/navigation.ts';
import { type CaliperLeg, rowLengthS, useViewer } from '../../state/viewer/store.ts';
import { BEATS_PX, type Layout, type Strip, stripAt, timeAtPoint } from './layout.ts';

/** A shorter drag is the tremor of a click. */
const LEAST_MOVE_PX = 3;
const GRIP_PX = 6;
/** At fewer pixels to a second, a click cannot tell one beat from the next. */
const EDITABLE_PX_PER_S = 25;
/** One notch of a wheel. A touchpad sends many smaller steps. */
const NOTCH = 100;

interface Point {
  x: number;
  y: number;
  timeS: number;
}

export interface BeatMove {
  beat: ShownBeat;
  toS: number;
}

function pointOf(layout: Layout, paper: Element, event: { clientX: number; clientY: number }): Point {
  const box = paper.getBoundingClientRect();
  const [x, y] = [event.clientX - box.x, event.clientY - box.y];
  return { x, y, timeS: clamp(timeAtPoint(layout, x / box.width, y), 0, durationOf(useReview.getState())) };
}

function pxPerS(): number {
  const view = useViewer.getState();
  return view.size.width / rowLengthS(view);
}

const showsSingleBeats = (): boolean => !useViewer.getState().page && pxPerS() >= EDITABLE_PX_PER_S;

function beatUnder({ y, timeS }: Point): ShownBeat | undefined {
  return y < BEATS_PX && showsSingleBeats() && canEditBeats(useReview.getState()) ? beatNear(timeS) : undefined;
}

function legAt({ top, height, low, high }: Strip, { y, timeS }: Point): CaliperLeg {
  return { timeS, value: high - ((y - top) / height) * (high - low) };
}

/** Takes hold of the leg under the pointer, or else starts anew. */
function measuring(layout: Layout, pressed: Point): (point: Point) => void {
  const { calipers } = useViewer.getState();
  const isHeld = (leg: CaliperLeg): boolean => Math.abs(leg.timeS - pressed.timeS) * pxPerS() < GRIP_PX;
  const kept = calipers?.to && (isHeld(calipers.to) ? calipers.from : isHeld(calipers.from) && calipers.to);
  const under = stripAt(layout, pressed.y);
  const strip =
    (kept && layout.strips.find(({ track, row }) => track.id === calipers.laneId && row === under?.row)) || under;
  return (point) => {
    if (strip)
      useViewer.setState({
        calipers: { laneId: strip.track.id, from: kept || legAt(strip, pressed), to: legAt(strip, point) },
      });
  };
}

function selecting(pressed: Point): (point: Point) => void {
  return ({ timeS }) => {
    const range = { start: Math.min(pressed.timeS, timeS), end: Math.max(pressed.timeS, timeS) };
    useReview.setState({ range: lengthOf(range) > 0 ? range : null });
  };
}

function panning({ rows }: Layout, pressed: Point): (point: Point) => void {
  const { startS, page, pageRowS } = useViewer.getState();
  return ({ x, y }) =>
    scrollTo(startS + (page ? ((pressed.y - y) / rows[0].height) * pageRowS : (pressed.x - x) / pxPerS()));
}

/** React's own listener is passive, and could not keep the wheel from scrolling the lanes or zooming the window. */
function useWheel(paper: RefObject<HTMLElement | null>, layout: Layout): void {
  const gathered = useRef(0);
  useEffect(() => {
    const element = paper.current;
    const notches = (delta: number): number => {
      gathered.current += delta;
      const whole = Math.trunc(gathered.current / (NOTCH / 2));
      if (whole !== 0) gathered.current = 0;
      return Math.sign(whole);
    };
    const onWheel = (event: WheelEvent): void => {
      if (!element) return;
      event.preventDefault();
      const lineHeight = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : NOTCH / 3;
      const delta = lineHeight * (Math.abs(event.deltaX) > Math.abs(event.deltaY) ? event.deltaX : event.deltaY);
      const { startS, page, pageRowS } = useViewer.getState();
      if (event.ctrlKey || event.metaKey) {
        const steps = notches(delta);
        if (steps) zoom(steps < 0 ? 1 : -1, pointOf(layout, element, event).timeS);
      } else if (event.shiftKey) element.parentElement?.scrollBy(0, delta);
      else scrollTo(startS + (page ? notches(delta) * pageRowS : delta / pxPerS()));
    };
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, [paper, layout]);
}

interface Gestures {
  handlers: ComponentProps<'div'>;
  isOverBeat: boolean;
  beatMove: BeatMove | null;
}

export function useGestures(paper: RefObject<HTMLElement | null>, layout: Layout): Gestures {
  const drag = useRef<{ pressed: Point; hasMoved: boolean; move(point: Point): void } | null>(null);
  const [beatMove, setBeatMove] = useState<BeatMove | null>(null);
  const [isOverBeat, setOverBeat] = useState(false);
  const at = (event: MouseEvent): Point => pointOf(layout, event.currentTarget, event);
  useWheel(paper, layout);

  function dragFrom(pressed: Point, withShift: boolean): (point: Point) => void {
    const { tool } = useViewer.getState();
    if (withShift || tool === 'select') return selecting(pressed);
    if (tool === 'calipers') return measuring(layout, pressed);
    const beat = beatUnder(pressed);
    if (!beat) return panning(layout, pressed);
    return ({ timeS }) => setBeatMove({ beat, toS: beat.timeS + timeS - pressed.timeS });
  }

  const handlers: Gestures['handlers'] = {
    onPointerDown(event) {
      if (event.button !== 0 || (event.target as Element).closest('button')) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      const pressed = at(event);
      drag.current = { pressed, hasMoved: false, move: dragFrom(pressed, event.shiftKey) };
    },
    onPointerMove(event) {
      const [point, held] = [at(event), drag.current];
      if (!held) return setOverBeat(beatUnder(point) !== undefined);
      held.hasMoved ||= Math.hypot(point.x - held.pressed.x, point.y - held.pressed.y) >= LEAST_MOVE_PX;
      if (held.hasMoved) held.move(point);
    },
    onPointerUp() {
      if (beatMove) void replaceBeat(beatMove.beat, beatMove.toS);
      else if (drag.current?.hasMoved === false) {
        useReview.setState({ range: null });
        placeCursor(drag.current.pressed.timeS);
      }
    },
    onLostPointerCapture() {
      drag.current = null;
      setBeatMove(null);
    },
    onDoubleClick(event) {
      if ((event.target as Element).closest('button')) return;
      const { timeS } = at(event);
      if (!showsSingleBeats()) openStrip(timeS);
      else if (canEditBeats(useReview.getState())) void toggleBeat(timeS);
    },
  };
  return { handlers, isOverBeat, beatMove };
}
