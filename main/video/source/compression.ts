import type { FrameSize } from '../../../shared/roi/runs.ts';

/** Below this, a lossy codec leaves still skin unchanged from frame to frame. Older ones need more bits for the same. */
const HEAVY_BITS_PER_PIXEL = { modern: 0.1, older: 0.4 };
const MODERN_CODEC = /^(h264|hevc|vvc|vp8|vp9|av1)$/;
export const LOSSLESS_CODEC = /^(rawvideo|ffv1|ffvhuff|huffyuv|utvideo|magicyuv|lagarith|a?png|qtrle)$/;

export function compressionWarnings(codec: string, bytesPerFrame: number, { width, height }: FrameSize): string[] {
  const bitsPerPixel = (8 * bytesPerFrame) / (width * height);
  const enough = HEAVY_BITS_PER_PIXEL[MODERN_CODEC.test(codec) ? 'modern' : 'older'];
  if (bitsPerPixel >= enough || LOSSLESS_CODEC.test(codec)) return [];
  return [
    `The video is heavily compressed (${bitsPerPixel.toPrecision(2)} bits a pixel), which can erase the pulse. Record losslessly if you can.`,
  ];
}
