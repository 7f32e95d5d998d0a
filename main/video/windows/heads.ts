import type { Span } from '../../../shared/contract/time.ts';
import type { Head } from '../../../shared/window.ts';
import { brighteningGain } from '../../face/brightness.ts';
import { facePool } from '../../face/pool.ts';
import { toBitmap } from '../frames/picture.ts';
import type { FrameSource } from '../source/frame-source.ts';

/** The head only teaches what colour skin has, and a look costs as much as decoding many seconds. */
const LOOK_EVERY_S = 120;
/** A camera has set its exposure by then. */
const FIRST_LOOK_S = 1;
const WIDTH_PX = { detector: 320, brightness: 80 };

async function detectAt({ frames, layout }: FrameSource, timeS: number, signal: AbortSignal): Promise<Head | null> {
  for await (const { planes } of frames(timeS, signal, 1)) {
    const bitmap = toBitmap(
      planes,
      layout,
      WIDTH_PX.detector,
      brighteningGain(toBitmap(planes, layout, WIDTH_PX.brightness, 1)),
    );
    const head = await facePool().run('findHead', bitmap);
    const scale = layout.width / bitmap.width;
    return head && { centre: [head.centre[0] * scale, head.centre[1] * scale], width: head.width * scale };
  }
  return null;
}

/** Gives the head for a span: the one in a fixed frame, so that it does not depend on which windows are read. */
export function headFinder(source: FrameSource, signal: AbortSignal): (span: Span) => Promise<Head | null> {
  const { cache, clock } = source;
  const looks = new Map<number, Promise<Head | null>>();
  return ({ start }) => {
    const timeS = Math.floor(start / LOOK_EVERY_S) * LOOK_EVERY_S + FIRST_LOOK_S;
    const look =
      looks.get(timeS) ??
      cache.remember(`head-${clock.containerTimeOf(timeS).toFixed(3)}`, () => detectAt(source, timeS, signal));
    looks.set(timeS, look);
    // After a failure the next request tries again.
    look.catch(() => looks.delete(timeS));
    return look;
  };
}
