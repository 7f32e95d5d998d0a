import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { median } from '../../../shared/dsp/statistics.ts';
import { InputError } from '../../../shared/errors.ts';
import { plainName } from '../roles.ts';
import type { Column } from '../table/column.ts';
import { isCounter } from '../table/sort-columns.ts';
import { type RowTimes, rowTimes } from '../table/time-column.ts';
import { PER_SECOND, timeUnitOf, unixUnitOf } from '../table/time-units.ts';
import { finite, isBeatLength, stepsOf } from './lengths.ts';

/** What annotation tools print beside a beat. */
const BESIDE_A_BEAT = /\b(type|label|symbol|sub|chan|num|code|class|aux|amplitude|height|quality)\b/;
const FEWEST_SAMPLES_A_BEAT = 10;

export function keepsRising(column: Column): boolean {
  const steps = stepsOf(finite(column.values));
  return steps.filter((step) => step > 0).length > 0.95 * steps.length && !isCounter(column);
}

/** Where nothing names the unit, it is the one under which they step by about a beat. */
export function stampsOf(file: string, column: Column, options: ReadOptions): RowTimes {
  const values = finite(column.values);
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  const bySize = (['s', 'ms', 'us', 'ns'] as const).find((unit) => isBeatLength(step / PER_SECOND[unit]));
  const isStated = timeUnitOf(column.unit || column.name) ?? unixUnitOf(values[0]);
  return rowTimes(file, column, [], {
    ...options,
    fs: undefined,
    timeUnit: options.timeUnit ?? (isStated ? undefined : (bySize ?? 's')),
  });
}

function areSampleNumbers({ name, unit, clock, values }: Column): boolean {
  const numbers = finite(values);
  const isTime = clock || timeUnitOf(unit || name) || unixUnitOf(numbers[0]) || /time|stamp/.test(plainName(name));
  return !isTime && numbers.every(Number.isInteger) && median(stepsOf(numbers)) >= FEWEST_SAMPLES_A_BEAT;
}

function timesOfSamples(file: string, { values }: Column, fs?: number): RowTimes {
  if (fs) return { times: values.map((sample) => sample / fs), start: null, startUnixS: null, warnings: [] };
  throw new InputError({
    file,
    cause: 'It lists beats as whole numbers, and does not say how many make a second.',
    remedy: 'Give the sampling rate that they count, which is 1000 for milliseconds.',
    question: { option: 'fs', prompt: "Which rate do the reference's sample numbers count, in Hz?" },
  });
}

/** Null unless the table holds nothing but moments that lie about a beat apart. */
export function beatTimesAmong(file: string, columns: Column[], options: ReadOptions): RowTimes | null {
  const rising = columns.filter(keepsRising);
  const isBeside = (column: Column): boolean =>
    isCounter(column) || BESIDE_A_BEAT.test(plainName(column.name)) || column.values.every((value) => !value);
  if (rising.length === 0 || !columns.every((column) => rising.includes(column) || isBeside(column))) return null;
  const timed = rising.find((column) => options.timeUnit || !areSampleNumbers(column));
  const found = timed ? stampsOf(file, timed, options) : timesOfSamples(file, rising[0], options.fs);
  return isBeatLength(median(stepsOf(finite(found.times)))) ? found : null;
}
