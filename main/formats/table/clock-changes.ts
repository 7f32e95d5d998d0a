import { DAY_S, instantsOf, machineZone } from '../../../shared/time/zones.ts';
import type { StatedStart } from '../../files/stated-start.ts';

const HOUR_S = 3600;
/** No change of the clocks is shorter than half an hour, and no jitter this long. */
const LEAST_JUMP_S = 60;
/** Stamps of packets may be this late. */
const JITTER_S = 2;
/** What clocks read, somewhere, at the moment when they are changed. */
const CHANGE_HOURS = [0, 1, 2, 3, 4];
/** Summer time starts from Friday to Sunday, in spring on either half of the globe. */
const [SPRING_WEEKDAYS, SPRING_MONTHS] = [
  [5, 6, 0],
  [2, 3, 8, 9],
];

/** Adds a day to times of day at each midnight. */
export function carryPastMidnight(times: Float64Array): void {
  let last = Number.NEGATIVE_INFINITY;
  times.forEach((timeS, row) => {
    if (Number.isNaN(timeS)) return;
    last = timeS + DAY_S * Math.max(0, Math.round((last - timeS) / DAY_S));
    times[row] = last;
  });
}

/** How far the zone's clocks were set forward between two readings. */
function changeInZone(fromS: number, toS: number, zone: string): number {
  const elapsed = instantsOf(fromS, zone)
    .flatMap((from) => instantsOf(toS, zone).map((to) => to - from))
    .filter((elapsedS) => elapsedS > -JITTER_S);
  return elapsed.length > 0 ? Math.round(toS - fromS - Math.min(...elapsed)) : 0;
}

/** The same for a zone that is not known: a whole hour between two rows, on the hour, at night. */
function changeElsewhere(fromS: number, toS: number, stepS: number, isDated: boolean): number {
  const changeS = Math.sign(toS - fromS) * HOUR_S;
  const slackS = JITTER_S + 2 * stepS;
  const hourS = HOUR_S * Math.ceil((fromS - JITTER_S) / HOUR_S);
  const date = new Date(1000 * hourS);
  const isChange =
    Math.abs(toS - fromS - changeS) <= slackS && hourS - fromS <= slackS && CHANGE_HOURS.includes(date.getUTCHours());
  // An hour may also simply be missing, whereas none comes twice for another reason.
  const isSpring = SPRING_WEEKDAYS.includes(date.getUTCDay()) && SPRING_MONTHS.includes(date.getUTCMonth());
  return isChange && (changeS < 0 || isSpring || !isDated) ? changeS : 0;
}

/** Takes the start and the end of summer time out of local times, which count from `clock`. Returns warnings. */
export function undoClockChanges(times: Float64Array, clock: StatedStart, stepS: number, zone?: string): string[] {
  const rows = times.length;
  const isDated = clock.kind === 'local';
  const warnings = new Set<string>();
  const isNewestFirst = times[1] < times[0] && times[rows - 1] < times[rows - 2];
  let [lastS, undoneS] = [Number.NaN, 0];
  let zoneName = zone;
  for (let i = 0; i < rows; i++) {
    const row = isNewestFirst ? rows - 1 - i : i;
    if (Number.isNaN(times[row])) continue;
    const wallS = clock.seconds + times[row];
    if (Math.abs(wallS - lastS) > LEAST_JUMP_S && Math.abs(wallS - lastS - stepS) > LEAST_JUMP_S) {
      zoneName ??= machineZone();
      const knownS = isDated ? changeInZone(lastS, wallS, zoneName) : 0;
      const mayBeElsewhere = wallS < lastS || !(zone && isDated);
      const changeS =
        knownS || (mayBeElsewhere && stepS < HOUR_S / 4 ? changeElsewhere(lastS, wallS, stepS, isDated) : 0);
      const [way, edge] = changeS < 0 ? ['back', 'end'] : ['forward', 'start'];
      if (changeS !== 0)
        warnings.add(
          `The table's clock is set ${way} during the recording, which was read as the ${edge} of summer time.${
            knownS || !isDated ? '' : ' The time zone in use has no such change then: name the zone of the recording.'
          }`,
        );
      undoneS += changeS;
    }
    lastS = wallS;
    times[row] -= undoneS;
  }
  return [...warnings];
}
