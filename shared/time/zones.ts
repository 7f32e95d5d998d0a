/** A wall time is what a local clock and calendar read, counted in seconds from 1970 as if they showed UTC. */

export const DAY_S = 86_400;
export const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const formats = new Map<string, Intl.DateTimeFormat>();

function formatIn(timeZone: string): Intl.DateTimeFormat {
  const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  formats.set(timeZone, format);
  return format;
}

export const machineZone = (): string => new Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC';

/** Of `+02:00`, `-0330`, `UTC+2` or `GMT+00:53:28`; null for a zone that has a name. */
function fixedOffsetS(zone: string): number | null {
  const match = /^(?:UTC|GMT)?(?:([+-])(\d\d?)(?::?([0-5]\d))?(?::(\d\d))?)?$/i.exec(zone);
  if (!match || zone === '') return null;
  const [, sign, hours = 0, minutes = 0, seconds = 0] = match;
  return (sign === '-' ? -1 : 1) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
}

/** A name such as `Europe/Berlin`, or an offset such as `+02:00`. */
export function isTimeZone(zone: string): boolean {
  const offsetS = fixedOffsetS(zone);
  if (offsetS !== null) return Math.abs(offsetS) <= 15 * 3600;
  try {
    formatIn(zone);
    return true;
  } catch {
    return false;
  }
}

/** How far the zone's clocks are ahead of UTC at that moment. */
export function zoneOffsetS(unixS: number, zone: string): number {
  const named = (): string =>
    formatIn(zone)
      .formatToParts(1000 * unixS)
      .find(({ type }) => type === 'timeZoneName')?.value ?? '';
  return fixedOffsetS(zone) ?? fixedOffsetS(named()) ?? 0;
}

/** `+02:00` */
export function offsetText(offsetS: number): string {
  return `${offsetS < 0 ? '-' : '+'}${new Date(1000 * Math.abs(offsetS)).toISOString().slice(11, 16)}`;
}

export const wallTimeOf = (unixS: number, zone: string): number => unixS + zoneOffsetS(unixS, zone);

/**
 * The moments at which the zone's clocks read this, earliest first: two in the hour that comes twice when summer time
 * ends. In the hour that is skipped, it is the one at which a clock that was not set forward would.
 */
export function instantsOf(wallS: number, zone: string): number[] {
  const candidates = new Set([-DAY_S, DAY_S].map((awayS) => wallS - zoneOffsetS(wallS + awayS, zone)));
  const found = [...candidates].filter((unixS) => Math.abs(wallTimeOf(unixS, zone) - wallS) < 1);
  return found.length > 0 ? found : [...candidates].slice(0, 1);
}

/** Null for a day or a time that does not exist. `month` counts from 1. */
export function wallTime(year: number, month: number, day: number, timeOfDayS: number): number | null {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists =
    date.getUTCMonth() === month - 1 && date.getUTCDate() === day && timeOfDayS >= 0 && timeOfDayS <= DAY_S;
  return exists ? date.getTime() / 1000 + timeOfDayS : null;
}
