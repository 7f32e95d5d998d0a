import { writeFileSync } from 'node:fs';

export const FRAME_RATE = 10;

/** Y4M, in which every byte's place is known. The picture is one colour, which pulses at that rate. */
export function pulsingVideo(bpm: number, seconds: number, side = 16): Buffer {
  const frames = Array.from({ length: seconds * FRAME_RATE }, (_, i) => {
    const luma = 120 + 20 * Math.sin((2 * Math.PI * bpm * i) / 60 / FRAME_RATE);
    const pixels = side * side;
    // The first pixel keeps any frame from repeating the last.
    return [
      Buffer.from('FRAME\n'),
      Buffer.of(i),
      Buffer.alloc(pixels - 1, luma),
      Buffer.alloc(pixels, 110),
      Buffer.alloc(pixels, 150),
    ];
  });
  return Buffer.concat([Buffer.from(`YUV4MPEG2 W${side} H${side} F${FRAME_RATE}:1 Ip C444\n`), ...frames.flat()]);
}

/** Writes a video of 70 MB, and returns the bytes of another that has the same sampled hash and mostly another pulse. */
export function writeWithLookalike(path: string): Buffer {
  const [original, other] = [pulsingVideo(72, 36, 256), pulsingVideo(110, 36, 256)];
  const partBytes = 1 << 18;
  const lastPart = Math.ceil(original.length / partBytes) - 1;
  for (let i = 0; i < 64; i++) {
    const start = Math.round((i * lastPart) / 63) * partBytes;
    original.copy(other, start, start, start + partBytes);
  }
  writeFileSync(path, original);
  return other;
}
