import { DAY_S, wallTime } from '../../shared/time/zones.ts';

/** When a file's second 0 was, as far as the file says. */
export interface StatedStart {
  /**
   * `unix`: a moment. `local`: a date and time without a zone, as a wall time (`shared/time/zones.ts`).
   * `time-of-day`: seconds from midnight. `uptime`: a counter that means something only beside the same device's.
   */
  kind: 'unix' | 'local' | 'time-of-day' | 'uptime';
  seconds: number;
  /** The zone or offset that a moment was written in, where the file names one. */
  zone?: string;
  /** Set for a stamp that may as well tell when the file was finished or copied, as a video's does. */
  isDoubtful?: boolean;
}

/** The first day of these years stands for a date that was removed, or for a clock that was never set. */
const UNSET_YEARS = [1900, 1904, 1970, 1980, 1985, 2000, 2001, 2070];

/** From the fields of a header, which hold a placeholder where the start is not known. */
export function headerStart(
  timeOfDayS: number,
  date: [year: number, month: number, day: number] | null,
): StatedStart | null {
  const isSet = date && !(UNSET_YEARS.includes(date[0]) && date[1] === 1 && date[2] === 1);
  const wallS = isSet ? wallTime(...date, timeOfDayS) : null;
  if (wallS !== null) return { kind: 'local', seconds: wallS };
  return timeOfDayS > 0 && timeOfDayS < DAY_S ? { kind: 'time-of-day', seconds: timeOfDayS } : null;
}
