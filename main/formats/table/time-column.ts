import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { InputError } from '../../../shared/errors.ts';
import { DAY_S, instantsOf, machineZone } from '../../../shared/time/zones.ts';
import { LIMITS } from '../../files/limits.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import { isRate, isWave, plainName } from '../roles.ts';
import { type ColumnClock, startAfter } from './clock-cells.ts';
import { carryPastMidnight, undoClockChanges } from './clock-changes.ts';
import { type Column, sliceOf } from './column.ts';
import { quantileOf, sampled, typicalStep } from './steps.ts';
import {
  isSerialDate,
  isUnixTime,
  PER_SECOND,
  serialStart,
  type TimeUnit,
  timeUnitOf,
  unixUnitOf,
} from './time-units.ts';

export interface RowTimes {
  /** For each row, in seconds; NaN where it has none. */
  times: Float64Array;
  start: StatedStart | null;
  startUnixS: number | null;
  startClockS?: number;
  warnings: string[];
}

/** Steps longer than this, read as seconds, could not hold a pulse wave or an ECG. */
const LONGEST_WAVE_STEP = 0.2;
const LONGEST_RATE_STEP_S = 120;
/** Half a minute in days. As seconds it would be a rate of 2,500 Hz. */
const LONGEST_SERIAL_STEP = 0.000_4;
/** A clock that reads less than this at the first row, such as 00:00:04, shows elapsed time. */
const LATEST_ELAPSED_START_S = 60;
/** Only nanoseconds count this high, such as Polar's since the year 2000. */
const LEAST_NANOSECONDS = 1e16;
/** Beside a rate, such as in `ECGAmplitude`. */
const FIGURE_OF_A_WAVE = /(amplitude|noise|rms|level)$/;
const [LOWEST_NUMERIC, HIGHEST_NUMERIC] = [20, 300];

/** From one row to the next. The mean counts too: coarse stamps repeat, and then step by a whole second. */
function rowStep(values: Float64Array): number {
  const [first, last] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite)];
  const mean = Math.abs(values[last] - values[first]) / (last - first);
  return Math.min(typicalStep(values) || mean, mean || Number.POSITIVE_INFINITY);
}

/** Whether these are a monitor's numbers, such as its rate and saturation, with no wave beside them. */
export function holdsNumerics(columns: Column[]): boolean {
  const isNumeric = ({ name, unit, values }: Column): boolean => {
    if (!isRate(name, unit) && !/\b(s[ap] ?o2|pulse)\b/.test(plainName(name))) return false;
    const usual = quantileOf(
      sampled(0, values.length, (i) => values[i]).filter((value) => value !== 0 && !Number.isNaN(value)),
      0.5,
    );
    const isWavelike = plainName(name) === 'pulse' && typicalStep(values) > 0 && columns.length === 1;
    return !isWavelike && !(usual < LOWEST_NUMERIC || usual > HIGHEST_NUMERIC);
  };
  return (
    columns.some(isNumeric) &&
    !columns.some(
      (column) => isWave(column.name) && !isNumeric(column) && !FIGURE_OF_A_WAVE.test(plainName(column.name)),
    )
  );
}

const unitAtRate = (values: Float64Array, fs: number): TimeUnit | undefined =>
  (['s', 'ms', 'us', 'ns', 'min', 'h'] as const).find(
    (unit) => Math.abs((rowStep(values) * fs) / PER_SECOND[unit] - 1) < 0.1,
  );

/** The unit that a time column names, or that its size or the sampling rate proves. */
export const knownUnitOf = ({ name, unit, values }: Column, fs: number): TimeUnit | undefined =>
  timeUnitOf(unit || name) ?? unixUnitOf(values.find(Number.isFinite) ?? 0) ?? unitAtRate(values, fs);

function unitBySize(
  file: string,
  { name, values }: Column,
  others: Column[],
  warnings: string[],
  fs?: number,
): TimeUnit {
  const first = Math.abs(values.find(Number.isFinite) ?? 0);
  const unixUnit = unixUnitOf(first);
  const step = rowStep(values);
  const isSlow = holdsNumerics(others);
  const hasWave = !isSlow && others.some(({ name }) => isWave(name));
  const longestS = isSlow ? LONGEST_RATE_STEP_S : LONGEST_WAVE_STEP;
  if (unixUnit && !(hasWave && step / PER_SECOND[unixUnit] > 1)) return unixUnit;
  if (isSerialDate(first) && step < LONGEST_SERIAL_STEP && (isSlow || /date/i.test(name))) return 'days';
  if (first > LEAST_NANOSECONDS) return 'ns';
  const byRate = fs && !isSlow && unitAtRate(values, fs);
  if (byRate && (step > longestS || 1 / step > LIMITS.fs / 10)) return byRate;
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

function clockTimes(times: Float64Array, clock: ColumnClock, options: ReadOptions): RowTimes {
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
  const times = sliceOf(column);
  if (column.clock) return clockTimes(times, column.clock, options);
  const warnings: string[] = [];
  const stated = timeUnitOf(plainName(column.unit) || column.name);
  const unit =
    stated === 'days' ? stated : (options.timeUnit ?? stated ?? unitBySize(file, column, others, warnings, options.fs));
  const earliest = earliestOf(times);
  const earliestS = earliest / PER_SECOND[unit];
  const origin = earliestS > DAY_S ? earliest : 0;
  const perSecond = PER_SECOND[unit];
  for (let row = 0; row < times.length; row++) times[row] = (times[row] - origin) / perSecond;
  if (origin === 0) return { times, start: null, startUnixS: null, warnings };
  if (unit !== 'days' && isUnixTime(earliestS))
    return { times, start: { kind: 'unix', seconds: earliestS }, startUnixS: earliestS, warnings };
  const start: StatedStart = unit === 'days' ? serialStart(earliest) : { kind: 'uptime', seconds: earliestS };
  if (start.kind === 'local') {
    warnings.push(...undoClockChanges(times, start, typicalStep(times), options.timeZone));
    // Once the hour that came twice is undone, another row may be the earliest.
    const lateS = earliestOf(times);
    for (let row = 0; row < times.length; row++) times[row] -= lateS;
    start.seconds += lateS;
  }
  return { times, start, startUnixS: null, startClockS: earliestS, warnings };
}
