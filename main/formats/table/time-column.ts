import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { median } from '../../../shared/dsp/statistics.ts';
import { InputError } from '../../../shared/errors.ts';
import { DAY_S, instantsOf, machineZone } from '../../../shared/time/zones.ts';
import { isRate, isWave, plainName } from '../roles.ts';
import type { StatedStart } from '../stated-start.ts';
import { type ColumnClock, startAfter } from './clock-cells.ts';
import { carryPastMidnight, undoClockChanges } from './clock-changes.ts';
import type { Column } from './read.ts';

type TimeUnit = NonNullable<ReadOptions['timeUnit']> | 'days';

export interface RowTimes {
  /** For each row, in seconds; NaN where it has none. */
  times: Float64Array;
  start: StatedStart | null;
  startUnixS: number | null;
  startClockS?: number;
  warnings: string[];
}

const TIME_NAME =
  /^(t|ts|(elapsed |unix |rel |relative |frame |sample )?time ?(stamps?|s)?|date ?time|elapsed|clock|epoch|unix|zeit|temps|tiempo|время|时间|s|secs?|seconds|ms|millis(econds)?)( ?(in )?(s|sec|seconds|ms|msec|us|µs|ns|min|unix|utc))?$/;
const PER_SECOND: Record<string, number> = { s: 1, ms: 1e3, us: 1e6, ns: 1e9, min: 1 / 60, days: 1 / 86_400 };
const UNIT_WORDS: [RegExp, string][] = [
  [/(^| |time)(ms|msec|millis\w*)$/, 'ms'],
  [/(^| )[uµμ]s$/, 'us'],
  [/(^| )ns$/, 'ns'],
  [/(^| )min$/, 'min'],
  [/^days$/, 'days'],
  [/(^| )(s|secs?|seconds)$/, 's'],
];
/** Unix time from 1998 to 2096. A large number outside it is some other clock's. */
const isUnixTime = (timeS: number): boolean => timeS > 9e8 && timeS < 4e9;
/** A spreadsheet's serial dates over the same years. */
const isSerialDate = (days: number): boolean => days > 35_800 && days < 71_600;
/** Steps longer than this, read as seconds, could not hold a pulse wave or an ECG. */
const LONGEST_WAVE_STEP = 0.2;
const LONGEST_RATE_STEP_S = 120;
/** Half a minute in days. As seconds it would be a rate of 2,500 Hz. */
const LONGEST_SERIAL_STEP = 0.000_4;
/** A clock that reads less than this at the first row, such as 00:00:04, shows elapsed time. */
const LATEST_ELAPSED_START_S = 60;
/** A spreadsheet's serial date of 1 January 1970. */
const SERIAL_1970 = 25_569;

export function typicalStep(times: Float64Array): number {
  const steps: number[] = [];
  const stride = Math.ceil(times.length / 20_000);
  for (let i = 1; i < times.length; i += stride)
    if (Math.abs(times[i] - times[i - 1]) > 0) steps.push(Math.abs(times[i] - times[i - 1]));
  return steps.length > 0 ? median(steps) : 0;
}

const rises = ({ values }: Column): boolean =>
  values.length > 2 && values.every((value, i) => i === 0 || value > values[i - 1]);

/** A row counter, as data frames and devices write it. */
export const isCounter = ({ values }: Column): boolean =>
  values.length > 1 && values.every((value, i) => value === values[0] + i);

export function findTimeColumn(columns: Column[]): Column | undefined {
  const named = columns.find(({ name, values }) => TIME_NAME.test(plainName(name)) && typicalStep(values) > 0);
  const unnamed =
    columns.length > 1
      ? columns.slice(0, 2).find((column) => /^(.* 1)?$/.test(column.name) && !isCounter(column) && rises(column))
      : undefined;
  return named ?? columns.find(({ clock }) => clock) ?? unnamed;
}

function unitBySize(file: string, { name, values }: Column, others: Column[], warnings: string[]): TimeUnit {
  const first = Math.abs(values.find(Number.isFinite) ?? 0);
  const unixUnit = (['ns', 'us', 'ms', 's'] as const).find((unit) => isUnixTime(first / PER_SECOND[unit]));
  const finite = values.filter(Number.isFinite);
  // The mean counts too: coarse stamps repeat, and then step by a whole second.
  const step = Math.min(typicalStep(values), Math.abs(finite[finite.length - 1] - finite[0]) / (finite.length - 1));
  const hasWave = others.some(({ name }) => isWave(name));
  const isSlow = !hasWave && others.some(({ name, unit }) => isRate(name, unit));
  const longestS = isSlow ? LONGEST_RATE_STEP_S : LONGEST_WAVE_STEP;
  if (unixUnit && !(hasWave && step / PER_SECOND[unixUnit] > 1)) return unixUnit;
  if (isSerialDate(first) && step < LONGEST_SERIAL_STEP && (isSlow || /date/i.test(name))) return 'days';
  if (!(step > longestS)) return 's';
  if (isSlow || (step !== 1 && step <= 1000 * LONGEST_WAVE_STEP)) {
    warnings.push(
      `The time column names no unit. It steps by ${Number(step.toPrecision(4))}, so it was read as milliseconds.`,
    );
    return 'ms';
  }
  throw new InputError({
    file,
    cause: `Its time column steps by ${Number(step.toPrecision(4))} and names no unit.`,
    remedy: 'Say which unit it has, or give the sampling rate if it only counts samples.',
    question: { option: 'timeUnit', prompt: 'Which unit does the time column have?', choices: ['s', 'ms', 'us', 'ns'] },
  });
}

const earliestOf = (values: Float64Array): number =>
  values.reduce((least, value) => (Number.isNaN(value) ? least : Math.min(least, value)), Number.POSITIVE_INFINITY);

function clockTimes(values: Float64Array, clock: ColumnClock, options: ReadOptions): RowTimes {
  const times = values.slice();
  if (clock.kind === 'time-of-day') carryPastMidnight(times);
  const isElapsed = clock.kind === 'time-of-day' && earliestOf(times) <= LATEST_ELAPSED_START_S;
  const warnings =
    clock.kind === 'unix' || isElapsed ? [] : undoClockChanges(times, clock, typicalStep(times), options.timeZone);
  const earliestS = earliestOf(times);
  const originS = clock.isIso || earliestS > LATEST_ELAPSED_START_S ? earliestS : 0;
  for (let row = 0; row < times.length; row++) times[row] -= originS;
  const start = startAfter(clock, originS);
  if (!clock.isIso || !Number.isFinite(originS))
    return { times, start: isElapsed ? null : start, startUnixS: null, startClockS: originS || undefined, warnings };
  const unixS = start.kind === 'unix' ? start.seconds : instantsOf(start.seconds, machineZone())[0];
  return {
    times,
    start,
    warnings,
    ...(isUnixTime(unixS) ? { startUnixS: unixS } : { startUnixS: null, startClockS: unixS }),
  };
}

/** Times of a clock that was already running count from their earliest. Others keep their own zero. */
export function rowTimes(file: string, column: Column, others: Column[], options: ReadOptions): RowTimes {
  if (column.clock) return clockTimes(column.values, column.clock, options);
  const warnings: string[] = [];
  const stated = UNIT_WORDS.find(([pattern]) => pattern.test(plainName(column.unit) || plainName(column.name)))?.[1];
  const unit = stated === 'days' ? stated : (options.timeUnit ?? stated ?? unitBySize(file, column, others, warnings));
  const earliest = earliestOf(column.values);
  const earliestS = earliest / PER_SECOND[unit];
  const origin = earliestS > DAY_S ? earliest : 0;
  const times = column.values.map((value) => (value - origin) / PER_SECOND[unit]);
  if (origin === 0) return { times, start: null, startUnixS: null, warnings };
  if (unit !== 'days' && isUnixTime(earliestS))
    return { times, start: { kind: 'unix', seconds: earliestS }, startUnixS: earliestS, warnings };
  const start: StatedStart =
    unit === 'days'
      ? { kind: 'local', seconds: Math.round(1000 * DAY_S * (earliest - SERIAL_1970)) / 1000 }
      : { kind: 'uptime', seconds: earliestS };
  if (start.kind === 'local') {
    warnings.push(...undoClockChanges(times, start, typicalStep(times), options.timeZone));
    // Once the hour that came twice is undone, another row may be the earliest.
    const lateS = earliestOf(times);
    for (let row = 0; row < times.length; row++) times[row] -= lateS;
    start.seconds += lateS;
  }
  return { times, start, startUnixS: null, startClockS: earliestS, warnings };
}
