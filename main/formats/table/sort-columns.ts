import { isRate, isWave, plainName } from '../roles.ts';
import type { Column } from './column.ts';
import { countSteps, sampled, typicalStep } from './steps.ts';
import { timeUnitOf, unixUnitOf } from './time-units.ts';

export interface SortedColumns {
  time?: Column;
  /** The time column is known by its content, with no plain name to say so. */
  isInferred: boolean;
  /** Other times, and counters of ticks or samples. */
  bookkeeping: Column[];
  channels: Column[];
  /** Each channel's place among the columns that are not plainly the time. Stored reviews know channels by it. */
  numbers: number[];
}

const TIME_NAME =
  /^(t|ts|(elapsed |unix |rel |relative |frame |sample )?time ?(stamps?|s)?|date ?time|elapsed|clock|epoch|unix|zeit|temps|tiempo|время|时间|s|secs?|seconds|ms|millis(econds)?)( ?(in )?(s|sec|seconds|ms|msec|us|µs|ns|min|unix|utc))?$/;
const TIME_WORD = /time|stamp|zeit|temps|tiempo|tempo|tijd|clock|epoch|unix|elapsed|date|^ts?\b/;
const COUNTER_WORD =
  /(\b|(?<=sample|frame|packet))(ticks?|index|idx|count(er)?|cnt|n?seq\w*|n[or]|num(ber)?)\b|^(samples?|frames?|packets?|rows?|n|i)$/;
const SIEMENS = /^[muµμ]S$/;
const UNNAMED = /^(.* 1)?$/;
/** Fewer rows may rise by chance. */
const LEAST_ROWS = 12;

const alwaysRises = ({ values }: Column): boolean =>
  values.length > 2 && countSteps(values).rises === values.length - 1;

/** A row counter, as data frames and devices write it. */
export const isCounter = ({ values }: Column): boolean =>
  values.length > 1 && values.every((value, i) => value === values[0] + i);

/** It goes up by one at nearly every row, but may skip or start again. */
export function countsRows({ values }: Column): boolean {
  const steps = sampled(1, values.length, (i) => values[i] - values[i - 1]);
  return values.length >= LEAST_ROWS && steps.filter((step) => step === 1).length > 0.9 * steps.length;
}

/** It keeps going up, but for jitter or a new start. No signal does. */
function keepsRising({ values }: Column): boolean {
  const { rises, falls } = countSteps(values);
  return rises >= 2 && falls <= rises / 10;
}

/** The column that is plainly the time: by its name, by its dates, or by rising at the start of a nameless table. */
export function declaredTime(columns: Column[]): Column | undefined {
  const named = columns.find(({ name, values }) => TIME_NAME.test(plainName(name)) && typicalStep(values) > 0);
  const unnamed =
    columns.length > 1
      ? columns.slice(0, 2).find((column) => UNNAMED.test(column.name) && !isCounter(column) && alwaysRises(column))
      : undefined;
  // Shimmer's raw ticks and its calibrated time have the same name.
  const twin = columns.find(({ name, unit }) => name === named?.name && timeUnitOf(unit));
  return twin ?? named ?? columns.find(({ clock }) => clock) ?? unnamed;
}

const isUnix = ({ values }: Column): boolean => unixUnitOf(values.find(Number.isFinite) ?? 0) !== undefined;

/** Whether it is a time or a count, by its content and by any word of its name. */
function kindOf(column: Column, index: number, restarts: number): 'time' | 'count' | null {
  const { name, unit, values } = column;
  const plain = plainName(name);
  const hasTimeUnit = timeUnitOf(unit || name) !== undefined && !SIEMENS.test(unit);
  const isCalledTime = TIME_WORD.test(plain) || (hasTimeUnit && !isWave(name));
  if (!isCalledTime && COUNTER_WORD.test(plain)) return keepsRising(column) ? 'count' : null;
  if (!isCalledTime && (isWave(name) || isRate(name, unit))) return null;
  if (isUnix(column) && (isCalledTime || values.length >= LEAST_ROWS) && countSteps(values).rises > 0) {
    // Stamps of arrival jitter, but never by a thousandth of the time since 1970.
    const [first = 0, last = 0] = [values.find(Number.isFinite), values.findLast(Number.isFinite)];
    if (last > first && last < 1.001 * first) return 'time';
  }
  if (!keepsRising(column)) return null;
  if (isCalledTime) return 'time';
  if (values.length < LEAST_ROWS || (name !== '' && index > 0)) return null;
  const { rises, falls } = countSteps(values);
  if (name === '' && rises >= LEAST_ROWS / 2 && (countsRows(column) || (index > 0 && falls === 0))) return 'count';
  const isFirstRising = index === 0 && falls <= restarts && rises >= (name === '' ? LEAST_ROWS / 2 : values.length / 2);
  return isFirstRising && !countsRows(column) ? 'time' : null;
}

/** A time column may start again from zero `restarts` times. */
export function sortColumns(columns: Column[], restarts = 0): SortedColumns {
  const declared = declaredTime(columns);
  const isRowNumber = (column: Column, i: number): boolean =>
    i === 0 && column.name === '' && columns.length > 1 && isCounter(column);
  const numbered = columns.filter((column, i) => column !== declared && !column.clock && !isRowNumber(column, i));
  const kinds = numbered.map((column) => kindOf(column, columns.indexOf(column), restarts));
  // A table is there for its samples, even where they are a ramp.
  if (!kinds.includes(null)) kinds[kinds.length - 1] = null;
  const times = numbered.filter((_, i) => kinds[i] === 'time');
  const time = declared ?? times.find(({ name, unit }) => timeUnitOf(unit || name)) ?? times.find(isUnix) ?? times[0];
  const channels = numbered.filter((_, i) => kinds[i] === null);
  return {
    time,
    isInferred: time !== declared,
    bookkeeping: columns.filter((column) => column !== time && !channels.includes(column)),
    channels,
    numbers: channels.map((column) => numbered.indexOf(column)),
  };
}

export const findTimeColumn = (columns: Column[]): Column | undefined => sortColumns(columns).time;
