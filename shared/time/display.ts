import type { WallClock } from '../contract/recording.ts';
import { wallTimeOf } from './zones.ts';

/** What the wall clock read at that second of the recording, as `2026-10-25T02:30:00.250`. */
export function wallClockIso({ startUnixS, timeZone }: WallClock, timeS: number): string {
  return new Date(Math.round(1000 * wallTimeOf(startUnixS + timeS, timeZone))).toISOString().slice(0, -1);
}
