import type { Span } from '../contract/time.ts';

/** IEC 60601-2-27: within 5 bpm or 10%, whichever is larger. */
export function withinIec(bpm: number, referenceBpm: number): boolean {
  return Math.abs(bpm - referenceBpm) <= Math.max(5, 0.1 * referenceBpm);
}

/** The mean rate in bpm. Unlike the median interval, it is also right for bigeminy and fibrillation. */
export function rateFromBeats(beats: readonly number[]): number | null {
  if (beats.length < 2) return null;
  const lengthS = Math.max(...beats) - Math.min(...beats);
  return lengthS > 0 ? (60 * (beats.length - 1)) / lengthS : null;
}

export function beatsWithin(beats: readonly number[], { start, end }: Span): number[] {
  return beats.filter((timeS) => timeS >= start && timeS < end);
}
