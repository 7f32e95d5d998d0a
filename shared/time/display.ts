import type { Settings } from '../contract/api.ts';
import type { RecordingDescription, WallClock } from '../contract/recording.ts';
import type { Span } from '../contract/time.ts';
import { clockOf, type Timed } from './start.ts';
import { DAY_S, instantsOf, MONTHS, offsetText, wallTimeOf, zoneOffsetS } from './zones.ts';

export interface Tick {
  timeS: number;
  text: string;
}

/** Writes and reads the times of one recording. Without `decimals`, tenths are written where a time has them. */
export interface TimeWriter {
  isClock: boolean;
  /** For an axis's title, or a column's. */
  unit: string;
  time(timeS: number, decimals?: number): string;
  span(span: Span, decimals?: number): string;
  /** Reads what `time` writes, and plain seconds. Of several moments that fit, it takes the one nearest `nearS`. */
  parse(text: string, nearS?: number): number | null;
  /** At most `most` round times, none outside the span or before the recording. */
  ticks(span: Span, most: number): Tick[];
  /** An audit event's summary, which is stored and hashed with its times in seconds. */
  summary(stored: string): string;
}

interface Notation extends Pick<TimeWriter, 'isClock' | 'unit'> {
  /** `before` is the time written just before, whose day need not be repeated. */
  write(timeS: number, decimals: number, before?: number): string;
  read(text: string, nearS: number): number | null;
  /** What is added to a time to make it the reading that ticks are round in. */
  shiftS(timeS: number): number;
}

const STEPS_S = [0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
/** A comma before three digits may as well part thousands. */
const FRACTION = String.raw`(?:\.\d+|,\d\d?)?`;
const SECONDS = new RegExp(String.raw`^(\d+${FRACTION}) ?s?$`);
const ELAPSED = new RegExp(String.raw`^(?:(\d+):(?=[0-5]\d:))?(\d+):([0-5]\d${FRACTION})$`);
const CLOCK = new RegExp(
  String.raw`^(?:(.+?),? )?([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d${FRACTION}))?(?: ?(?:utc)?([+-]\d\d:\d\d))?$`,
);
const STORED_SPAN = /(?<=the window | at )(\d+(?:\.\d+)?)-(\d+(?:\.\d+)?) s\b/g;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));
const decimalsFor = (...timesS: number[]): number => (timesS.every((s) => Number.isInteger(rounded(s, 1))) ? 0 : 1);
const twoDigits = (value: number, decimals = 0): string =>
  value.toFixed(decimals).padStart(decimals > 0 ? decimals + 3 : 2, '0');
const secondsOf = (hours = '0', minutes = '0', seconds = '0'): number =>
  3600 * Number(hours) + 60 * Number(minutes) + Number(seconds.replace(',', '.'));

/** A length of time, or a time since the start: `m:ss`, and `h:mm:ss` from an hour on. */
export function elapsed(timeS: number, decimals = decimalsFor(timeS)): string {
  const total = rounded(Math.abs(timeS), decimals);
  const [hours, minutes] = [Math.floor(total / 3600), Math.floor(total / 60) % 60];
  const head = hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes;
  return `${timeS < 0 && total > 0 ? '−' : ''}${head}:${twoDigits(total % 60, decimals)}`;
}

function elapsedNotation(durationS: number): Notation {
  return {
    isClock: false,
    unit: durationS >= 3600 ? 'h:min:s' : 'min:s',
    write: (timeS, decimals) => elapsed(timeS, decimals),
    read(text) {
      const [match, hours, minutes, seconds] = ELAPSED.exec(text) ?? [];
      return match ? secondsOf(hours, minutes, seconds) : null;
    },
    shiftS: () => 0,
  };
}

function clockNotation({ startUnixS, timeZone, hasDate }: WallClock, durationS: number): Notation {
  const dayOf = (unixS: number): number => Math.floor(wallTimeOf(unixS, timeZone) / DAY_S);
  const [firstDay, lastDay] = [dayOf(startUnixS), dayOf(startUnixS + durationS)];
  const dayName = (day: number): string => {
    const date = new Date(1000 * DAY_S * day);
    return hasDate ? `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}` : `day ${day - firstDay + 1},`;
  };
  const offsetAt = (unixS: number): string => offsetText(zoneOffsetS(unixS, timeZone));
  return {
    isClock: true,
    unit: 'clock time',
    write(timeS, decimals, before) {
      const unixS = rounded(startUnixS + timeS, decimals);
      const [wallS, day] = [wallTimeOf(unixS, timeZone), dayOf(unixS)];
      const ofDayS = wallS - DAY_S * day;
      const isDayKnown =
        before === undefined ? firstDay === lastDay : day === dayOf(rounded(startUnixS + before, decimals));
      return [
        !isDayKnown && dayName(day),
        `${twoDigits(Math.floor(ofDayS / 3600))}:${twoDigits(Math.floor(ofDayS / 60) % 60)}:${twoDigits(ofDayS % 60, decimals)}`,
        instantsOf(wallS, timeZone).length > 1 && `UTC${offsetAt(unixS)}`,
      ]
        .filter(Boolean)
        .join(' ');
    },
    read(text, nearS) {
      const [match, named, hours, minutes, seconds, offset] = CLOCK.exec(text) ?? [];
      if (!match) return null;
      const outsideS = (timeS: number): number => Math.max(0, -1 - timeS, timeS - durationS - 1);
      const fitting = Array.from({ length: lastDay - firstDay + 1 }, (_, i) => firstDay + i)
        .filter((day) => !named || dayName(day).toLowerCase().replace(',', '') === named)
        .flatMap((day) => instantsOf(DAY_S * day + secondsOf(hours, minutes, seconds), timeZone))
        .filter((unixS) => !offset || offsetAt(unixS) === offset)
        .map((unixS) => rounded(unixS - startUnixS, 3))
        .sort((a, b) => outsideS(a) - outsideS(b) || Math.abs(a - nearS) - Math.abs(b - nearS));
      return fitting.at(0) ?? null;
    },
    shiftS: (timeS) => (startUnixS + zoneOffsetS(startUnixS + timeS, timeZone)) % DAY_S,
  };
}

function ticksOf({ write, shiftS }: Notation, { start, end }: Span, most: number): Tick[] {
  const fromS = Math.max(0, start);
  const leastS = (end - start) / Math.max(1, most - 1);
  const stepS = STEPS_S.find((step) => step >= leastS) ?? DAY_S * Math.ceil(leastS / DAY_S);
  const shift = shiftS(fromS);
  const first = Math.ceil(rounded((fromS + shift) / stepS, 4));
  const count = Math.floor(rounded((end + shift) / stepS, 4)) - first + 1;
  return Array.from({ length: Math.max(0, count) }, (_, i) => rounded((first + i) * stepS - shift, 3)).map(
    (timeS, i, all) => ({ timeS, text: write(timeS, stepS < 1 ? 1 : 0, all[i - 1]) }),
  );
}

/** Clock time where it is asked for and the recording has a clock, and otherwise the time since its start. */
export function timeWriter(
  recording: Pick<RecordingDescription, 'durationS'> & Timed,
  display: Settings['timeDisplay'],
): TimeWriter {
  const [clock, durationS] = [clockOf(recording), recording.durationS];
  const notation = clock && display === 'clock' ? clockNotation(clock, durationS) : elapsedNotation(durationS);
  const { isClock, unit, write, read } = notation;
  const span: TimeWriter['span'] = ({ start, end }, decimals = decimalsFor(start, end)) =>
    `${write(start, decimals)}–${write(end, decimals, start)}`;
  return {
    ...{ isClock, unit, span },
    time: (timeS, decimals = decimalsFor(timeS)) => write(timeS, decimals),
    parse(typed, nearS = 0) {
      const text = typed.trim().toLowerCase().replace(/\s+/g, ' ');
      const [, seconds] = SECONDS.exec(text) ?? [];
      return seconds ? secondsOf('0', '0', seconds) : read(text, nearS);
    },
    ticks: (shown, most) => ticksOf(notation, shown, most),
    summary: (stored) =>
      // The reason for reopening is in the reviewer's own words.
      stored.startsWith('Reopened')
        ? stored
        : stored.replace(STORED_SPAN, (_, start, end) => span({ start: Number(start), end: Number(end) })),
  };
}
