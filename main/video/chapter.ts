import type { Span } from '../../shared/contract/time.ts';
import type { Head } from '../../shared/window.ts';
import type { Frame, FrameSource } from './source/frame-source.ts';

/** One file or folder of a video. Its frames are decoded and cached on its own clock, whatever it is joined to. */
export interface Chapter {
  source: FrameSource;
  /** Of its first frame, on the video's clock. */
  startS: number;
  /** On its own clock. */
  headAt(span: Span): Promise<Head | null>;
  /** Tells that it has begun to be read. */
  onRead(): void;
  closed: AbortSignal;
}

/** Taking a start off a time and adding it again may round it up. */
const ROUNDING_S = 1e-10;

export const endOf = ({ source, startS }: Pick<Chapter, 'source' | 'startS'>): number =>
  startS + source.clock.durationS;

/** Every frame at or after that time. The chapters are in time order. */
export async function* framesAcross(chapters: Chapter[], fromS: number, signal?: AbortSignal): AsyncGenerator<Frame> {
  const first = chapters.findLastIndex(({ startS }) => startS <= fromS);
  for (const { source, startS } of chapters.slice(Math.max(0, first))) {
    const ownS = startS === 0 ? fromS : Math.max(0, fromS - startS - ROUNDING_S);
    if (ownS > source.clock.durationS) continue;
    for await (const frame of source.frames(ownS, signal)) yield { ...frame, timeS: startS + frame.timeS };
  }
}
