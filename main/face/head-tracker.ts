import type { Box, Point } from '../../shared/roi/shape.ts';
import type { Bitmap } from '../video/frames/picture.ts';
import { boxBlur, type Field, fieldOf, valueAt } from './field.ts';

/** Where the patch's centre is, and how it has turned and grown since the first frame. */
export interface Pose {
  x: number;
  y: number;
  angle: number;
  scale: number;
}

/**
 * Correlations with a view of the head. Finding it again takes more than keeping it, and most where it is far away or has
 * another colour.
 */
const LIKENESS = { keep: 0.55, regain: 0.7, sure: 0.8 };
/** A match far away must be this much better than anything else was while the head was still seen. */
const OVER_LOOK_ALIKE = 0.15;
/** In log colour ratio. */
const SAME_COLOUR = 0.15;
const [COARSE_SIDE, FINE_SIDE] = [14, 32];
/** As shares of the patch's size: how far it may move between two pictures, and the search's first and last steps. */
const REACH = 0.3;
const SEARCH_STEP = 0.05;
const FINEST_STEP = 0.002;
/** Further than this from where it was last seen, a match may be something else. */
const NEAR = 0.5;
const MIN_VISIBLE_SHARE = 0.7;
/** In 8-bit steps. With less contrast, only noise would be followed. */
const MIN_DETAIL = 0.5;
const MAX_GROWTH = 2;
/** A turn carries the face no further than this share of the patch's size, and keeps its size within this factor. */
const TURN = { reach: 0.8, growth: 1.4 };

interface Template {
  /** From the patch's centre. */
  offsets: Point[];
  values: number[];
}

/** How the head looked in one picture. */
interface View {
  coarse: Template;
  fine: Template;
}

interface Match {
  pose: Pose;
  likeness: number;
}

/** Where a point of the patch, given from its centre in the first frame, lies in this pose. */
export function placed({ x, y, angle, scale }: Pose, [dx, dy]: Point): Point {
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return [x + dx * cos - dy * sin, y + dx * sin + dy * cos];
}

/**
 * Follows a patch by its likeness to the first frame, which is never updated, so that the track cannot drift. While the
 * head is turned away from that, it can be given one other view.
 */
export class HeadTracker {
  readonly start: Pose;
  readonly hasDetail: boolean;
  readonly #box: Box;
  readonly #size: number;
  readonly #first: View;
  #turned: View | null = null;
  /** The last sighting, and the best likeness to be had elsewhere in its picture. */
  #seen: { pose: Pose; detail: Field; lookAlike?: number };
  /** Where the match was last sure. */
  #colour: number[];
  #isLost = false;

  constructor(first: Bitmap, box: Box) {
    this.#box = box;
    this.#size = Math.sqrt(box.width * box.height);
    this.start = { x: box.x + box.width / 2, y: box.y + box.height / 2, angle: 0, scale: 1 };
    this.#seen = { pose: this.start, detail: this.#detailOf(first) };
    this.#first = this.#viewOf(this.#seen.detail, this.start);
    this.#colour = this.#colourOf(first, this.start);
    const { values } = this.#first.fine;
    this.hasDetail = Math.hypot(...values) > MIN_DETAIL * Math.sqrt(values.length);
  }

  get lastPose(): Pose {
    return this.#seen.pose;
  }

  /** The pose in the next picture, or null if the patch is not clearly there. */
  follow(picture: Bitmap): Pose | null {
    const detail = this.#detailOf(picture);
    const match = (view: View, from: Pose, reach: number): Match =>
      this.#refine(view, detail, this.#search(view, detail, from, reach * this.#size));
    const { lastPose } = this;
    const reach = this.#isLost ? NEAR : REACH;
    const least = this.#isLost ? LIKENESS.regain : LIKENESS.keep;
    if (this.#take(picture, detail, match(this.#first, lastPose, reach), this.#turned ? LIKENESS.regain : least)) {
      this.#turned = null;
    } else if (!(this.#turned && this.#take(picture, detail, match(this.#turned, lastPose, reach), least))) {
      this.#isLost = true;
      // The last pose before a loss is often askew.
      this.#take(picture, detail, match(this.#first, this.start, Number.POSITIVE_INFINITY), LIKENESS.regain);
    }
    return this.#isLost ? null : this.lastPose;
  }

  /** For a face that the detector sees in this pose. Only where the head was last seen may it look different. */
  regain(picture: Bitmap, pose: Pose): Pose | null {
    const detail = this.#detailOf(picture);
    const match = this.#refine(this.#first, detail, this.#search(this.#first, detail, pose, REACH * this.#size));
    if (this.#take(picture, detail, match, LIKENESS.regain)) this.#turned = null;
    else if (
      this.#isNear(pose, TURN.reach) &&
      Math.abs(Math.log(pose.scale / this.lastPose.scale)) < Math.log(TURN.growth)
    ) {
      this.#turned = this.#viewOf(detail, pose);
      this.#take(picture, detail, { pose, likeness: 1 }, LIKENESS.regain);
    }
    return this.#isLost ? null : this.lastPose;
  }

  /** Moves on to the match if it is the head, and says whether it is. */
  #take(picture: Bitmap, detail: Field, { pose, likeness }: Match, least: number): boolean {
    if (!(likeness >= least)) return false;
    if (!this.#isNear(pose) && (likeness < LIKENESS.sure || likeness < this.#lookAlike() + OVER_LOOK_ALIKE))
      return false;
    const colour = this.#colourOf(picture, pose);
    if (likeness >= LIKENESS.sure) this.#colour = colour;
    else if (colour.some((ratio, c) => Math.abs(ratio - this.#colour[c]) > SAME_COLOUR)) return false;
    this.#seen = { pose, detail };
    this.#isLost = false;
    return true;
  }

  #isNear({ x, y }: Pose, reach = NEAR): boolean {
    return Math.hypot(x - this.lastPose.x, y - this.lastPose.y) <= reach * this.#size;
  }

  /** Such as a second person. */
  #lookAlike(): number {
    const { detail } = this.#seen;
    if (this.#seen.lookAlike === undefined) {
      const isElsewhere = (pose: Pose): boolean => !this.#isNear(pose);
      const found = this.#search(this.#first, detail, this.start, Number.POSITIVE_INFINITY, isElsewhere);
      const { pose, likeness } = this.#refine(this.#first, detail, found);
      this.#seen.lookAlike = isElsewhere(pose) ? likeness : -1;
    }
    return this.#seen.lookAlike;
  }

  #viewOf(detail: Field, pose: Pose): View {
    const template = (side: number): Template => {
      const along = (step: number): number => (step + 0.5) / side - 0.5;
      const read = (offset: Point): number => valueAt(detail, ...placed(pose, offset));
      // The corners of a box around a head are background.
      const offsets = Array.from(
        { length: side * side },
        (_, i): Point => [along(i % side), along(Math.floor(i / side))],
      )
        .filter(([u, v]) => Math.hypot(u, v) < 0.55)
        .map(([u, v]): Point => [u * this.#box.width, v * this.#box.height])
        .filter((offset) => !Number.isNaN(read(offset)));
      return { offsets, values: offsets.map(read) };
    };
    return { coarse: template(COARSE_SIDE), fine: template(FINE_SIDE) };
  }

  /** The logarithms of red and of blue over green. */
  #colourOf({ width, height, rgba }: Bitmap, pose: Pose): number[] {
    const totals = [1, 1, 1];
    for (const offset of this.#first.coarse.offsets) {
      const [x, y] = placed(pose, offset).map(Math.floor);
      if (x < 0 || y < 0 || x >= width || y >= height) continue;
      for (let c = 0; c < 3; c++) totals[c] += rgba[4 * (y * width + x) + c];
    }
    return [Math.log(totals[0] / totals[1]), Math.log(totals[2] / totals[1])];
  }

  /** Without the finest detail, which is noise, and the coarsest, which is lighting. */
  #detailOf(picture: Bitmap): Field {
    const fine = boxBlur(
      fieldOf(picture, (red, green) => (red + green) / 2),
      Math.ceil(this.#size / 40),
    );
    const coarse = boxBlur(fine, Math.ceil(this.#size / 6));
    for (let i = 0; i < fine.values.length; i++) fine.values[i] -= coarse.values[i];
    return fine;
  }

  #likeness({ offsets, values }: Template, detail: Field, { x, y, angle, scale }: Pose): number {
    const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
    let [count, sumA, sumB, sumAA, sumBB, sumAB] = [0, 0, 0, 0, 0, 0];
    for (let i = 0; i < values.length; i++) {
      const offset = offsets[i];
      const b = valueAt(detail, x + offset[0] * cos - offset[1] * sin, y + offset[0] * sin + offset[1] * cos);
      if (Number.isNaN(b)) continue;
      count++;
      sumA += values[i];
      sumB += b;
      sumAA += values[i] ** 2;
      sumBB += b ** 2;
      sumAB += values[i] * b;
    }
    if (count < MIN_VISIBLE_SHARE * values.length || Math.abs(Math.log(scale)) > Math.log(MAX_GROWTH)) return -1;
    return (count * sumAB - sumA * sumB) / Math.sqrt((count * sumAA - sumA ** 2) * (count * sumBB - sumB ** 2) + 1e-6);
  }

  #search({ coarse }: View, detail: Field, from: Pose, reach: number, isAllowed?: (pose: Pose) => boolean): Pose {
    const step = SEARCH_STEP * this.#size;
    const steps = Math.round(Math.min(reach, Math.max(detail.width, detail.height)) / step);
    const places = (centre: number, extent: number): number[] =>
      Array.from({ length: 2 * steps + 1 }, (_, i) => centre + (i - steps) * step).filter(
        (place) => place >= 0 && place < extent,
      );
    let best = { pose: from, likeness: -1 };
    for (const y of places(from.y, detail.height)) {
      for (const x of places(from.x, detail.width)) {
        const pose = { ...from, x, y };
        const likeness = this.#likeness(coarse, detail, pose);
        if (likeness > best.likeness && (isAllowed?.(pose) ?? true)) best = { pose, likeness };
      }
    }
    return best.pose;
  }

  /** A compass search over the four numbers of the pose. */
  #refine({ fine }: View, detail: Field, from: Pose): Match {
    const units = { x: this.#size, y: this.#size, angle: 2, scale: 2 };
    let best = { pose: from, likeness: this.#likeness(fine, detail, from) };
    for (let step = SEARCH_STEP / 2; step >= FINEST_STEP; ) {
      const before = best;
      for (const name of ['x', 'y', 'angle', 'scale'] as const) {
        for (const sign of [-1, 1]) {
          const pose = { ...best.pose, [name]: best.pose[name] + sign * step * units[name] };
          const likeness = this.#likeness(fine, detail, pose);
          if (likeness > best.likeness) best = { pose, likeness };
        }
      }
      if (best === before) step /= 2;
    }
    return best;
  }
}
