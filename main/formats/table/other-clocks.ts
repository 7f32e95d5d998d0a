import { DAY_S, offsetText } from '../../../shared/time/zones.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import { onDate, startAfter } from './clock-cells.ts';
import { type Column, sliceOf } from './column.ts';
import type { Stated } from './preamble.ts';
import { countSteps } from './steps.ts';
import { PER_SECOND, type TimeUnit, timeUnitOf, unixUnitOf } from './time-units.ts';

// What a table's preamble and its second time columns add to its time column.

const BEST_FIRST: StatedStart['kind'][] = ['unix', 'local', 'time-of-day', 'uptime'];
/** Every zone is a whole number of these from UTC. */
const ZONE_STEP_S = 900;
const AGREEMENT_S = 2;

const unitOf = ({ name, unit, values }: Column): TimeUnit | undefined =>
  timeUnitOf(unit || name) ?? unixUnitOf(values.find(Number.isFinite) ?? 0);

function startBy(column: Column, timeAt: (row: number) => number): StatedStart | null {
  const row = column.values.findIndex((value, i) => Number.isFinite(value + timeAt(i)));
  if (row < 0) return null;
  const value = column.values[row];
  if (column.clock) return value > 60 || column.clock.seconds ? startAfter(column.clock, value - timeAt(row)) : null;
  const unit = unixUnitOf(value);
  return unit && unit === unitOf(column) ? { kind: 'unix', seconds: value / PER_SECOND[unit] - timeAt(row) } : null;
}

/** When second 0 was, by whichever of a table's clocks says most. */
export function bestStart(
  own: StatedStart | null,
  others: Column[],
  stated: Stated,
  timeAt: (row: number) => number,
): StatedStart | null {
  const firstS = timeAt(0);
  // A running clock counts from its first row, and seconds since midnight from midnight.
  const isFromMidnight = stated.start && firstS > 60 && Math.abs((stated.start.seconds % DAY_S) - firstS) < AGREEMENT_S;
  let inPreamble = stated.start && startAfter(stated.start, isFromMidnight ? -firstS : 0);
  if (own?.kind === 'time-of-day' && inPreamble?.kind === 'local')
    inPreamble = {
      kind: 'local',
      seconds: own.seconds + DAY_S * Math.round((inPreamble.seconds - own.seconds) / DAY_S),
    };
  const starts = [own, ...others.map((column) => startBy(column, timeAt)), inPreamble].flatMap((start) =>
    start ? onDate(start, stated.date) : [],
  );
  const [unix, local, ...vaguer] = BEST_FIRST.map((kind) => starts.find((start) => start.kind === kind));
  if (!unix || !local || unix.zone) return unix ?? local ?? vaguer.find(Boolean) ?? null;
  const offsetS = ZONE_STEP_S * Math.round((local.seconds - unix.seconds) / ZONE_STEP_S);
  const isZone = Math.abs(local.seconds - unix.seconds - offsetS) < AGREEMENT_S && Math.abs(offsetS) <= 14 * 3600;
  if (isZone) return { ...unix, zone: offsetText(offsetS) };
  return local === own ? local : unix;
}

/** Times from a device's own clock, where the time column's are coarse and both cover the same stretch. */
export function finerTimes(times: Float64Array, others: Column[]): Float64Array | null {
  const last = times.length - 1;
  for (const column of others) {
    const unit = column.clock ? undefined : unitOf(column);
    const own = countSteps(times.subarray(0, column.values.length));
    if (!unit || own.repeats + own.falls === 0 || countSteps(column.values).rises <= own.rises) continue;
    const finer = sliceOf(column);
    const first = finer[0];
    for (let row = 0; row <= last; row++) finer[row] = times[0] + (finer[row] - first) / PER_SECOND[unit];
    const agrees = Math.abs(finer[last] - times[last]) < AGREEMENT_S + 0.001 * (times[last] - times[0]);
    if (agrees && countSteps(finer).falls === 0) return finer;
  }
  return null;
}
