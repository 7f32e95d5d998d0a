import type { Picture } from '../../shared/contract/recording.ts';
import { InputError } from '../../shared/errors.ts';
import { toBitmap } from './frames/picture.ts';
import type { Pace } from './source/clock.ts';
import type { Frame, FrameSource } from './source/frame-source.ts';

/** Recent frames are kept, so that stepping back needs no seek. */
const KEPT_BYTES = 64 << 20;
const MIN_KEPT_FRAMES = 4;
const FRAMES_BEFORE_A_SEEK = 4;
/** Up to here it decodes on. Further ahead it does so only while that has proved quicker than seeking. */
const MAX_FRAMES_AHEAD = 45;
const FRAMES_AVERAGED = 20;
const IDLE_MS = 20_000;
const SAME_TIME_S = 1e-6;

type Frames = Pick<FrameSource, 'frames' | 'layout' | 'files'> & { clock: Pace };

interface Reel {
  frames: AsyncGenerator<Frame>;
  /** Consecutive frames, in time order. */
  kept: Frame[];
  startsAtFirstFrame: boolean;
  hasEnded: boolean;
}

/** Pictures for playback and stepping, from a decoder that stays open between them. */
export class Player {
  readonly #source: Frames;
  readonly #signal: AbortSignal;
  #reel: Reel | null = null;
  #turn: Promise<unknown> = Promise.resolve();
  #idle: NodeJS.Timeout | undefined;
  /** How long the last seek took, and how long a further frame takes. */
  #seekMs = 0;
  #frameMs = 0;

  constructor(source: Frames, signal: AbortSignal) {
    this.#source = source;
    this.#signal = signal;
    signal.addEventListener('abort', () => clearTimeout(this.#idle));
  }

  picture(timeS: number, maxWidth: number, gain: number): Promise<Picture> {
    return this.#inTurn(async () => {
      const wantedS = Math.min(Math.max(timeS, 0), this.#source.clock.durationS) + SAME_TIME_S;
      const { kept } = await this.#reelAround(wantedS);
      const index = Math.max(
        0,
        kept.findLastIndex((frame) => frame.timeS <= wantedS),
      );
      clearTimeout(this.#idle);
      this.#idle = setTimeout(() => this.#inTurn(() => this.#dropReel()), IDLE_MS).unref();
      return {
        timeS: kept[index].timeS,
        previousS: kept[index - 1]?.timeS ?? null,
        nextS: kept[index + 1]?.timeS ?? null,
        ...toBitmap(kept[index].planes, this.#source.layout, maxWidth, gain),
      };
    });
  }

  #inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => this.#dropReel());
    return result;
  }

  async #dropReel(): Promise<void> {
    await this.#reel?.frames.return(undefined);
    this.#reel = null;
  }

  async #advance(reel: Reel): Promise<void> {
    const startMs = performance.now();
    const next = await reel.frames.next();
    const tookMs = performance.now() - startMs;
    if (reel.kept.length === 0) this.#seekMs = tookMs;
    else this.#frameMs += (tookMs - this.#frameMs) / FRAMES_AVERAGED;
    if (next.done) reel.hasEnded = true;
    else keep(reel, next.value, Math.max(MIN_KEPT_FRAMES, KEPT_BYTES / this.#source.layout.frameBytes));
  }

  /** A reel that holds the frame on screen at that time, and its neighbours. */
  async #reelAround(timeS: number): Promise<Reel> {
    const { clock, files } = this.#source;
    const reachesBack = ({ kept, startsAtFirstFrame }: Reel): boolean => startsAtFirstFrame || kept[1]?.timeS <= timeS;
    // By a fixed distance, playback that has once fallen behind by a slow seek would seek for every frame.
    const isNear = ({ kept, hasEnded }: Reel): boolean => {
      const frames = (timeS - kept[kept.length - 1].timeS) * clock.frameRate;
      return hasEnded || frames < MAX_FRAMES_AHEAD || frames * this.#frameMs < this.#seekMs;
    };
    let reel = this.#reel?.kept.length && reachesBack(this.#reel) && isNear(this.#reel) ? this.#reel : null;
    const isShort = ({ kept, hasEnded }: Reel): boolean => !hasEnded && !(kept[kept.length - 1]?.timeS > timeS);
    while (reel && isShort(reel)) {
      await this.#advance(reel);
      if (!isNear(reel)) reel = null;
    }
    // It goes further back where the time lies in or just after a gap.
    for (let leadS = FRAMES_BEFORE_A_SEEK / clock.frameRate; !reel || !reachesBack(reel); leadS *= 8) {
      await this.#dropReel();
      const frames = this.#source.frames(timeS - leadS, this.#signal);
      reel = this.#reel = { frames, kept: [], startsAtFirstFrame: leadS >= timeS, hasEnded: false };
      while (isShort(reel)) await this.#advance(reel);
    }
    if (reel.kept.length > 0) return reel;
    throw new InputError({
      file: files[0].stamps.paths[0],
      cause: 'It no longer holds any frame.',
      remedy: 'Open it again.',
    });
  }
}

function keep(reel: Reel, { timeS, planes }: Frame, most: number): void {
  reel.kept.push({ timeS, planes: planes.map((plane) => ({ ...plane, samples: plane.samples.slice() })) });
  if (reel.kept.length <= most) return;
  reel.kept.shift();
  reel.startsAtFirstFrame = false;
}
