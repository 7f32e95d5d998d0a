import { shifted } from '../../../shared/beats/spans.ts';
import type { Roi, Shape } from '../../../shared/contract/roi.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { courseWithin, lastKnownShape, shapeAt } from '../../../shared/roi/keyframes.ts';
import { isShortLoss } from '../../../shared/roi/losses.ts';
import { type FrameSize, type Runs, rasterise } from '../../../shared/roi/runs.ts';

/** The pixels of one of a window's regions as time passes. */
export interface Area {
  roi: Roi;
  isWholeFrame: boolean;
  /** The same array for as long as nothing moves. */
  runsAt(timeS: number): Runs;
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
export function areaFrom(area: Area, startS: number): Area {
  if (startS === 0) return area;
  return {
    ...area,
    runsAt: (timeS) => area.runsAt(startS + timeS),
    keyWithin: (span) => `${startS} ${area.keyWithin(shifted(span, startS))}`,
  };
}

function wholeFrame({ width, height }: FrameSize): Roi {
  const shape: Shape = { kind: 'rectangle', x: 0, y: 0, width, height };
  const keyframes = [{ timeS: 0, shape, tracked: false }];
  return { id: 'frame', name: 'Whole frame', role: 'face', hidden: false, keyframes, lost: [] };
}

export function areasOf(rois: Roi[], frame: FrameSize): Areas {
  const exclusions = rois.filter(({ role }) => role === 'exclusion');
  const drawn = rois.filter(({ role }) => role !== 'exclusion');
  // An exclusion whose track is lost stays where it was last seen.
  const holesAt = (timeS: number): Shape[] => exclusions.map((roi) => lastKnownShape(roi, timeS));
  const shapesAt = (chosen: Roi[], timeS: number): Shape[] => chosen.flatMap((roi) => shapeAt(roi, timeS) ?? []);

  const areaOf = (roi: Roi): Area => {
    let last: { shapes: Shape[]; runs: Runs } | null = null;
    return {
      roi,
      isWholeFrame: rois.length === 0,
      runsAt(timeS) {
        const [inside, holes] = [shapesAt([roi], timeS), holesAt(timeS)];
        const shapes = [...inside, ...holes];
        if (last?.shapes.length !== shapes.length || last.shapes.some((shape, i) => shape !== shapes[i])) {
          last = { shapes, runs: rasterise(inside, holes, frame) };
        }
        return last.runs;
      },
      keyWithin: (span) => JSON.stringify([roi, ...exclusions].map((each) => courseWithin(each, span))),
    };
  };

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
    excludedAt: (timeS) => rasterise(holesAt(timeS), [], frame),
  };
}
