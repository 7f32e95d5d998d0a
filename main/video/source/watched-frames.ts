import { brokeOff } from '../../files/errors.ts';
import type { WatchedFiles } from '../../files/watched-files.ts';
import { type Clock, isGap } from './clock.ts';
import type { FrameReader } from './frame-source.ts';

export interface FrameWatch {
  path: string;
  files: WatchedFiles;
  clock: Clock;
  /** The files that hold the frames from one time to another. */
  pathsBetween(fromS: number, toS: number): string[];
  /** Reads the bytes where frames are missing between these times, and throws if the system cannot. */
  checkReadable(fromS: number, toS: number): Promise<void>;
}

const JUST_AFTER_S = 1e-9;
const SAME_TIME_S = 1e-6;

function isUnlistedGap({ frameRate, gaps }: Clock, lastS: number, nextS: number): boolean {
  if (!isGap(nextS - lastS, frameRate)) return false;
  return !gaps.some(({ start, end }) => !isGap(start - lastS, frameRate) && nextS <= end + SAME_TIME_S);
}

/**
 * Lets no frame through, and no lack of one, that comes of a file having changed or failed. ffmpeg takes a failed read
 * for damage or for the end, so missing frames are believed only if a second decoder misses them too, and their bytes
 * can be read.
 */
export function watchedFrames<Timed extends { timeS: number }>(
  watch: FrameWatch,
  read: FrameReader<Timed>,
): FrameReader<Timed> {
  const { path, files, clock, pathsBetween, checkReadable } = watch;
  return async function* (fromS, signal, threads) {
    let restS = fromS;
    let lastS = Math.max(0, fromS) - 1 / clock.frameRate;
    let doubt: 'gap' | 'end' | null = null;
    for (;;) {
      const { stamps } = files;
      const frames = read(restS, signal, threads);
      try {
        for (;;) {
          const next = await frames.next().catch(async (error) => {
            signal?.throwIfAborted();
            if (stamps.touched()) return null;
            await checkReadable(lastS, lastS + 1 / clock.frameRate);
            throw error;
          });
          const nextS = next && !next.done ? next.value.timeS : clock.durationS;
          if (!next || stamps.touched(pathsBetween(lastS, nextS))) {
            await files.confirm();
            doubt = null;
            break;
          }
          if (doubt === 'end' && !next.done) throw brokeOff(path);
          if (isUnlistedGap(clock, lastS, nextS)) {
            if (!doubt) {
              doubt = next.done ? 'end' : 'gap';
              break;
            }
            await checkReadable(lastS, nextS);
          }
          if (next.done) return;
          [doubt, lastS, restS] = [null, nextS, nextS + JUST_AFTER_S];
          yield next.value;
        }
      } finally {
        await frames.return(undefined);
      }
    }
  };
}
