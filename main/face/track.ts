import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Roi, Shape } from '../../shared/contract/roi.ts';
import { InputError } from '../../shared/errors.ts';
import { lastKnownShape } from '../../shared/roi/keyframes.ts';
import { type Box, boundsOf, type Point } from '../../shared/roi/shape.ts';
import type { Bitmap } from '../video/frames/picture.ts';
import type { Video } from '../video/video.ts';
import { Follower } from './follower.ts';
import { type Pose, placed } from './head-tracker.ts';

const PICTURE_WIDTH = 320;
const EVERY_S = 0.2;
/** A patch of bare skin has nothing to follow, so at least this share of the frame's shorter side is tracked. */
const MIN_PATCH_SHARE = 0.25;
/** In picture pixels. A ROI that jittered with the tracker's noise would put that noise into the pulse. */
const DEAD_BAND_PX = 0.75;

/** A ROI's course as it is being written. */
interface Course {
  roi: Roi;
  /** Its drawn keyframes that are still to come. Tracking starts afresh from each. */
  anchors: Roi['keyframes'];
  following: { follower: Follower; shape: Shape } | null;
  isLost: boolean;
}

/** Rectangles and ellipses move and grow, but cannot turn. `zoom` is source pixels for each picture pixel. */
function moved(shape: Shape, from: Pose, to: Pose, zoom: number): Shape {
  const tidy = (value: number): number => Math.round(100 * value) / 100;
  const move = ([x, y]: Point): Point => {
    const [across, down] = placed(to, [x / zoom - from.x, y / zoom - from.y]);
    return [tidy(zoom * across), tidy(zoom * down)];
  };
  if (shape.kind === 'polygon') return { ...shape, points: shape.points.map(move) };
  const [x, y] = move([shape.x + shape.width / 2, shape.y + shape.height / 2]);
  const [width, height] = [tidy(shape.width * to.scale), tidy(shape.height * to.scale)];
  return { ...shape, x: tidy(x - width / 2), y: tidy(y - height / 2), width, height };
}

function distance(a: Shape, b: Shape): number {
  const corners = (shape: Shape): number[] =>
    shape.kind === 'polygon' ? shape.points.flat() : [shape.x, shape.y, shape.x + shape.width, shape.y + shape.height];
  const others = corners(b);
  return Math.max(...corners(a).map((value, i) => Math.abs(value - others[i])));
}

function patchAround(shapes: Shape[], picture: Bitmap, zoom: number): Box {
  const { x, y, width, height } = boundsOf(shapes);
  const least = MIN_PATCH_SHARE * Math.min(picture.width, picture.height);
  const [across, down] = [Math.max(least, width / zoom), Math.max(least, height / zoom)];
  return { x: (x + width / 2) / zoom - across / 2, y: (y + height / 2) / zoom - down / 2, width: across, height: down };
}

function startCourse(roi: Roi, fromS: number): Course {
  const later = roi.keyframes.filter(({ timeS, tracked }) => timeS > fromS && !tracked);
  const first = roi.keyframes.find(({ timeS }) => timeS === fromS) ?? {
    timeS: fromS,
    shape: lastKnownShape(roi, fromS),
    tracked: true,
  };
  const keyframes = roi.keyframes.filter(({ timeS }) => timeS < fromS);
  const lost = roi.lost
    .filter(({ start }) => start < fromS)
    .map(({ start, end }) => ({ start, end: Math.min(end, fromS) }));
  return { roi: { ...roi, keyframes, lost }, anchors: [first, ...later], following: null, isLost: false };
}

/** Records what was found at `timeS`; `beforeS` is the time of the picture before. */
function extend(course: Course, shape: Shape | null, beforeS: number, timeS: number, zoom: number): void {
  const { keyframes, lost } = course.roi;
  if (course.isLost) lost[lost.length - 1].end = timeS;
  else if (!shape) lost.push({ start: beforeS, end: timeS });
  course.isLost = !shape;
  const last = keyframes[keyframes.length - 1];
  if (!shape || distance(last.shape, shape) < DEAD_BAND_PX * zoom) return;
  if (last.timeS < beforeS) keyframes.push({ timeS: beforeS, shape: last.shape, tracked: true });
  keyframes.push({ timeS, shape, tracked: true });
}

/** Starts one tracker for the ROIs whose drawn keyframe has come. */
function anchor(courses: Course[], picture: Bitmap, timeS: number, zoom: number): void {
  const due = courses.filter(({ anchors }) => anchors[0]?.timeS <= timeS);
  if (due.length === 0) return;
  const shapes = due.map((course) => {
    const { keyframes, lost } = course.roi;
    keyframes.push(...course.anchors.filter((keyframe) => keyframe.timeS <= timeS));
    course.anchors = course.anchors.filter((keyframe) => keyframe.timeS > timeS);
    const last = keyframes[keyframes.length - 1];
    if (course.isLost) lost[lost.length - 1].end = last.timeS;
    course.isLost = false;
    return last.shape;
  });
  const follower = new Follower(picture, patchAround(shapes, picture, zoom));
  if (!follower.tracker.hasDetail) {
    const cause = `At ${timeS.toFixed(1)} s the picture around the ROI has too little detail to follow.`;
    throw new InputError({
      cause,
      remedy: 'Track it together with a ROI of the whole face, or set keyframes by hand.',
    });
  }
  for (const [i, course] of due.entries()) course.following = { follower, shape: shapes[i] };
}

/** The ROIs, moving with the head from `fromS` on. Drawn keyframes are kept, and earlier tracking from there is replaced. */
export async function trackRois(
  video: Video,
  rois: Roi[],
  fromS: number,
  { onProgress, signal }: { onProgress?(progress: number): void; signal?: AbortSignal } = {},
): Promise<Roi[]> {
  const { width, durationS } = video.info;
  const courses = rois.map((roi) => startCourse(roi, fromS));
  let beforeS = fromS;
  for await (const picture of video.pictures({ fromS, everyS: EVERY_S, maxWidth: PICTURE_WIDTH, signal })) {
    const { timeS } = picture;
    const zoom = width / picture.width;
    const poses = new Map<Follower, Pose | null>();
    for (const course of courses) {
      if (!course.following || course.anchors[0]?.timeS <= timeS) continue;
      const { follower, shape } = course.following;
      if (!poses.has(follower)) poses.set(follower, await follower.follow(picture));
      const pose = poses.get(follower);
      extend(course, pose ? moved(shape, follower.tracker.start, pose, zoom) : null, beforeS, timeS, zoom);
    }
    anchor(courses, picture, timeS, zoom);
    beforeS = timeS;
    onProgress?.((timeS - fromS) / (durationS - fromS));
    await nextTurn();
    signal?.throwIfAborted();
  }
  return courses.map(({ roi, anchors, isLost }) => {
    if (isLost) roi.lost[roi.lost.length - 1].end = anchors[0]?.timeS ?? durationS;
    return { ...roi, keyframes: [...roi.keyframes, ...anchors] };
  });
}
