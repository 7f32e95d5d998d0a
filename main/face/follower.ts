import type { Box } from '../../shared/roi/shape.ts';
import type { Bitmap } from '../video/frames/picture.ts';
import { brighteningGain } from './brightness.ts';
import { HeadTracker, type Pose, placed } from './head-tracker.ts';
import type { View } from './landmarks.ts';
import { facePool } from './pool.ts';

/** A look is costly, so the wait for the next is a share of how long the head has been lost, up to a limit. */
const WAIT = { share: 0.25, mostS: 4 };
/** The detector is shown a square this many times as large as the patch, or as the face with its margin. */
const AROUND = 2;
/** The patch is on a face if their centres are within this share of the face with its margin. */
const ON_FACE = 0.35;

function faceIn({ width, height, rgba }: Bitmap, within?: View): Promise<View | null> {
  const gain = brighteningGain({ width, height, rgba });
  const bitmap = { width, height, rgba: rgba.map((value) => Math.min(255, gain * value)) };
  return facePool().run('findFace', { bitmap, within });
}

/** Follows a patch by its template, and asks the face detector where that fails, if the patch began on a face. */
export class Follower {
  readonly tracker: HeadTracker;
  readonly #findFirstFace: () => Promise<View | null>;
  /** Looked for at the first loss, since loading the detector takes about a second. */
  #firstFace: Promise<View | null> | undefined;
  #loss: { sinceS: number; nextLookS: number; looks: number } | null = null;

  constructor(first: Bitmap, patch: Box) {
    this.tracker = new HeadTracker(first, patch);
    const { x, y } = this.tracker.start;
    this.#findFirstFace = async () => {
      const within: View = { centre: [x, y], side: AROUND * Math.max(patch.width, patch.height), angle: 0 };
      for (const view of [within, undefined]) {
        const face = await faceIn(first, view);
        if (face && Math.hypot(face.centre[0] - x, face.centre[1] - y) < ON_FACE * face.side) return face;
      }
      return null;
    };
  }

  /** The pose in the next picture, or null while the head is lost. */
  async follow(picture: Bitmap & { timeS: number }): Promise<Pose | null> {
    const pose = this.tracker.follow(picture) ?? (await this.#detect(picture));
    if (pose) this.#loss = null;
    return pose;
  }

  async #detect(picture: Bitmap & { timeS: number }): Promise<Pose | null> {
    const { timeS } = picture;
    this.#firstFace ??= this.#findFirstFace();
    this.#loss ??= { sinceS: timeS, nextLookS: timeS, looks: 0 };
    const [first, loss] = [await this.#firstFace, this.#loss];
    if (!first || timeS < loss.nextLookS) return null;
    loss.nextLookS = timeS + Math.min(WAIT.mostS, WAIT.share * (timeS - loss.sinceS));
    const { start, lastPose } = this.tracker;
    const [dx, dy] = [first.centre[0] - start.x, first.centre[1] - start.y];
    const whereLost: View = {
      centre: placed(lastPose, [dx, dy]),
      side: AROUND * lastPose.scale * first.side,
      angle: first.angle + lastPose.angle,
    };
    // Where it was lost and anywhere, in turn.
    const face = await faceIn(picture, loss.looks++ % 2 === 0 ? whereLost : undefined);
    if (!face) return null;
    const turn = { angle: face.angle - first.angle, scale: face.side / first.side };
    const [x, y] = placed({ x: face.centre[0], y: face.centre[1], ...turn }, [-dx, -dy]);
    return this.tracker.regain(picture, { x, y, ...turn });
  }
}
