import { isTimeZone, offsetText, zoneOffsetS } from '../../../shared/time/zones.ts';
import type { StatedStart } from '../../files/stated-start.ts';

/** What a container's tags say of when it was made. */
export interface Creation {
  stamp: StatedStart;
  /** Android stamps a video as it finishes it. */
  isOfEnd: boolean;
}

const DATE_TIME = /^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:\.\d+)?) ?(Z|[+-]\d\d:?\d\d)?$/;
/** A clock that was never set counts from 1904, 1970 or 1980. */
const EARLIEST_YEAR = 1990;

function stampOf(text = '', zoneBeside = ''): StatedStart | null {
  const [, date, time, offset] = DATE_TIME.exec(text.trim()) ?? [];
  const wallS = Date.parse(`${date}T${time}Z`) / 1000;
  if (!(wallS >= Date.UTC(EARLIEST_YEAR, 0) / 1000)) return null;
  if (!offset) return { kind: 'local', seconds: wallS, isDoubtful: true };
  const offsetS = offset === 'Z' ? 0 : zoneOffsetS(wallS, offset);
  const zone = [offset, zoneBeside].find((named) => /^[+-]/.test(named) && isTimeZone(named));
  return {
    kind: 'unix',
    seconds: wallS - offsetS,
    ...(zone && { zone: offsetText(zoneOffsetS(wallS, zone)) }),
    isDoubtful: true,
  };
}

/** Apple's own tag comes first: it names the zone, and survives an export that renews the container's. */
export function creationOf(given: Record<string, string> = {}): Creation | null {
  // Matroska writes the names of tags in capitals.
  const tags = Object.fromEntries(Object.entries(given).map(([name, value]) => [name.toLowerCase(), value]));
  const stamp =
    stampOf(tags['com.apple.quicktime.creationdate']) ??
    stampOf(tags.creation_time, tags['com.samsung.android.utc_offset']);
  return stamp && { stamp, isOfEnd: 'com.android.version' in tags };
}

export function startOf(creation: Creation | null | undefined, durationS: number): StatedStart | null {
  return creation ? { ...creation.stamp, seconds: creation.stamp.seconds - (creation.isOfEnd ? durationS : 0) } : null;
}
