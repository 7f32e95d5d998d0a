import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { isRate, isWave, plainName } from '../roles.ts';
import { PLAIN_FILE, type SignalFile } from '../signal-file.ts';
import type { Column } from '../table/column.ts';
import type { Table } from '../table/read.ts';
import { findTimeColumn, isCounter } from '../table/sort-columns.ts';
import type { RowTimes } from '../table/time-column.ts';
import { beatTimesAmong, keepsRising, stampsOf } from './beat-times.ts';
import { intervalsAmong, rateFromIntervals } from './intervals.ts';
import { finite } from './lengths.ts';

const FEWEST_BEATS = 3;
const OF_BEATS = /\b(r? ?peaks?|beats|qrs|rr|ibi)\b/;

const isSignal = ({ name, unit, rest }: Column): boolean =>
  rest !== undefined || ((isWave(name) || isRate(name, unit)) && !OF_BEATS.test(plainName(name)));

/** A reference that lists the times of beats, their sample numbers or their intervals. Null for a table of samples. */
export function beatListOf(file: string, table: Table, options: ReadOptions): SignalFile | null {
  const { columns, stated = {} } = table;
  if (!(columns[0]?.values.length >= FEWEST_BEATS) || columns.some(isSignal)) return null;
  const listed = (stamps?: RowTimes): Omit<SignalFile, 'format'> => ({
    ...PLAIN_FILE,
    paths: [file],
    channels: [],
    read: async () => new Float64Array(),
    start: stamps?.start ?? stated.start ?? null,
    patient: stated.patient,
    warnings: [...table.warnings, ...(stamps?.warnings ?? [])],
  });
  const beats = beatTimesAmong(file, columns, { ...options, fs: stated.fs ?? options.fs });
  if (beats)
    return { ...listed(beats), format: 'Beat times', beats: Float64Array.from(new Set(finite(beats.times))).sort() };
  const intervals = intervalsAmong(file, columns, options.fs);
  if (!intervals) return null;
  const others = columns.filter(
    (column) => column !== intervals && (column.clock || column.unit || !isCounter(column)),
  );
  const time = findTimeColumn([...others, { ...intervals, name: 'RR', unit: '' }]) ?? others.find(keepsRising);
  const stamps = time && stampsOf(file, time, options);
  return { ...listed(stamps), format: 'Beat intervals', ...rateFromIntervals(intervals, stamps?.times) };
}
