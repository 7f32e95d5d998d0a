import { shifted } from '../../../shared/beats/spans.ts';
import type { Roi, Shape } from '../../../shared/contract/roi.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { courseWithin, lastKnownShape, shapeAt } from '../../../shared/roi/keyframes.ts';
import { isShortLoss } from '../../../shared/roi/losses.ts';
import { type FrameSize, type Runs, rasterise } from '../../../shared/roi/runs.ts';
import { type Box, boundsOf } from '../../../shared/roi/shape.ts';

/** The pixels of one of a window's regions as time passes. */
export interface Area {
  roi: Roi;
  /** False for the frame that stands in where there is no ROI. */
  isDrawn: boolean;
  /** That frame, with no exclusions. */
  isWholeFrame: boolean;
  /** When it or an exclusion was placed by hand. */
  drawnTimesS: number[];
  /** The same array for as long as nothing moves. */
  runsAt(timeS: number): Runs;
  /** The exclusions' pixels. */
  holesAt(timeS: number): Runs;
  /** It stays inside this throughout the span. */
  boundsWithin(span: Span): Box;
  /** Equal for areas that have the same pixels throughout the span. */
  keyWithin(span: Span): string;
}

export interface Areas {
  areas: Area[];
  hasDrawnRoi: boolean;
  /** In the middle of a window, for the ROIs whose track is not lost for long in it. */
  drawnIn(window: Span): Runs;
  excludedAt(timeS: number): Runs;
}

/** The area for frames whose times count from `startS`. */
export function areaFrom<Kind extends Area>(area: Kind, startS: number): Kind {
  if (startS === 0) return area;
  return {
    ...area,
    runsAt: (timeS) => area.runsAt(startS + timeS),
    holesAt: (timeS) => area.holesAt(startS + timeS),
    boundsWithin: (span) => area.boundsWithin(shifted(span, startS)),
    keyWithin: (span) => `${startS} ${area.keyWithin(shifted(span, startS))}`,
  };
}

function wholeFrame({ width, height }: FrameSize): Roi {
  const shape: Shape = { kind: 'rectangle', x: 0, y: 0, width, height };
  const keyframes = [{ timeS: 0, shape, tracked: false }];
  return { id: 'frame', name: 'Whole frame', role: 'face', hidden: false, keyframes, lost: [] };
}

type ShapesAt = (timeS: number) => Shape[];

/** It gives the same array for as long as the shapes stay the same. */
function rasteriser(frame: FrameSize, insideAt: ShapesAt, holesAt: ShapesAt): (timeS: number) => Runs {
  let last: { shapes: Shape[]; runs: Runs } | null = null;
  return (timeS) => {
    const [inside, holes] = [insideAt(timeS), holesAt(timeS)];
    const shapes = [...inside, ...holes];
    if (last?.shapes.length !== shapes.length || last.shapes.some((shape, i) => shape !== shapes[i]))
      last = { shapes, runs: rasterise(inside, holes, frame) };
    return last.runs;
  };
}

export function areasOf(rois: Roi[], frame: FrameSize): Areas {
  const exclusions = rois.filter(({ role }) => role === 'exclusion');
  const drawn = rois.filter(({ role }) => role !== 'exclusion');
  // An exclusion whose track is lost stays where it was last seen.
  const holesAt = (timeS: number): Shape[] => exclusions.map((roi) => lastKnownShape(roi, timeS));
  const shapesAt = (chosen: Roi[], timeS: number): Shape[] => chosen.flatMap((roi) => shapeAt(roi, timeS) ?? []);

  const excludedAt = rasteriser(frame, holesAt, () => []);

  const areaOf = (roi: Roi): Area => ({
    roi,
    isDrawn: drawn.length > 0,
    isWholeFrame: rois.length === 0,
    drawnTimesS: [roi, ...exclusions].flatMap(({ keyframes }) =>
      keyframes.flatMap(({ tracked, timeS }, i) => (tracked && i > 0 ? [] : [timeS])),
    ),
    runsAt: rasteriser(frame, (timeS) => shapesAt([roi], timeS), holesAt),
    holesAt: excludedAt,
    boundsWithin: (span) => boundsOf(courseWithin(roi, span).keyframes.map(({ shape }) => shape)),
    keyWithin: (span) => JSON.stringify([roi, ...exclusions].map((each) => courseWithin(each, span))),
  });

  return {
    areas: (drawn.length > 0 ? drawn : [wholeFrame(frame)]).map(areaOf),
    hasDrawnRoi: drawn.length > 0,
    drawnIn(window) {
      const seen = drawn.filter(({ lost }) => isShortLoss(lost, window));
      return rasterise(
        seen.map((roi) => lastKnownShape(roi, (window.start + window.end) / 2)),
        [],
        frame,
      );
    },
    excludedAt,
  };
}
