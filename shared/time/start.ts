import type { RecordingDescription, WallClock } from '../contract/recording.ts';
import { machineZone, offsetText, wallTimeOf, zoneOffsetS } from './zones.ts';

export type Timed = Partial<Pick<RecordingDescription, 'clock' | 'startUnixS'>>;

/** A recording that was stored without a clock may still have a Unix time. */
export function clockOf({ clock, startUnixS = null }: Timed): WallClock | null {
  return (
    clock ?? (startUnixS === null ? null : { startUnixS, timeZone: machineZone(), hasDate: true, isZoneAssumed: true })
  );
}

/** What the wall clock read at that second of the recording, as `2026-10-25T02:30:00.250`. */
export function wallClockIso({ startUnixS, timeZone }: WallClock, timeS: number): string {
  return new Date(Math.round(1000 * wallTimeOf(startUnixS + timeS, timeZone))).toISOString().slice(0, -1);
}

const offsetAt = ({ startUnixS, timeZone }: WallClock, timeS: number): string =>
  offsetText(zoneOffsetS(startUnixS + timeS, timeZone));

/** The start in local time, with what is uncertain about it. */
export function startText(clock: WallClock): string {
  const [date, time] = wallClockIso(clock, 0)
    .replace(/\.000$/, '')
    .split('T');
  if (!clock.hasDate) return `${time}, date not stated`;
  const doubts = [clock.isZoneAssumed && 'zone assumed', clock.isDoubtful && "by the video's own stamp"].filter(
    Boolean,
  );
  return `${date} ${time} UTC${offsetAt(clock, 0)}${doubts.length > 0 ? ` (${doubts.join('; ')})` : ''}`;
}

/** The clock that data files may state. They have no room for a doubt. */
export function firmClockOf(recording: Timed): WallClock | null {
  const clock = clockOf(recording);
  return clock?.isDoubtful ? null : clock;
}

/** `2026-10-25T02:30:00.250+02:00`, or null without a firm date. */
export function startIso(recording: Timed, timeS = 0): string | null {
  const clock = firmClockOf(recording);
  return clock?.hasDate ? wallClockIso(clock, timeS) + offsetAt(clock, timeS) : null;
}
