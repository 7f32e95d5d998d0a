import type { Bitmap } from '../video/frames/picture.ts';

/** A dark frame is brightened until its brightest hundredth reaches this. */
const WANTED_BRIGHTNESS = 200;

export function brighteningGain({ rgba }: Bitmap): number {
  const values = rgba.filter((_, i) => i % 4 < 3).sort();
  return Math.max(1, WANTED_BRIGHTNESS / (values[Math.floor(0.99 * values.length)] + 1));
}
