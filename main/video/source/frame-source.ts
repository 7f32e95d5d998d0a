import type { WatchedFiles } from '../../files/watched-files.ts';
import type { VideoCache } from '../cache/video-cache.ts';
import type { Layout } from '../frames/layout.ts';
import type { Plane } from '../frames/planes.ts';
import type { Clock } from './clock.ts';
import type { Creation } from './creation.ts';

export interface Frame {
  timeS: number;
  /** May be overwritten by the next frame. */
  planes: Plane[];
}

/** The means over a frame's square tiles, as `layoutOfMeans` describes them. */
export interface TiledFrame {
  timeS: number;
  tiles: Plane[];
  /** The frame itself, at least for the first of each chunk. */
  planes: Plane[] | null;
}

/** Every frame at or after that time, in order. Each call reads on its own, and throws if a file fails. */
export type FrameReader<Kind> = (fromS: number, signal?: AbortSignal, threads?: number) => AsyncGenerator<Kind>;

/** Upright frames on the recording's clock, from a file or a folder. */
export interface FrameSource {
  /** The pictures, then any table of their times. */
  files: WatchedFiles[];
  hash: string;
  hashCoversAll: boolean;
  cache: VideoCache;
  codec: string;
  layout: Layout;
  clock: Clock;
  creation?: Creation | null;
  warnings: string[];
  /** Those that put every rate in doubt, and so go with each window. */
  clockDoubts?: string[];
  /** Of a lossy codec, as far as the container lists them. */
  keyFramesS?: number[];
  /** Seconds of video that a second decoder goes through in vain; infinite where there should be only one. */
  seekCostS: number;
  frames: FrameReader<Frame>;
  /** For a reader that needs no pixels. Left out, the tiles are the largest that make up a block. */
  tiledFrames(tilePx?: number): FrameReader<Frame | TiledFrame>;
}
