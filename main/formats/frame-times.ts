import { InputError } from '../../shared/errors.ts';
import { readTable } from './table/read.ts';
import { declaredTime } from './table/sort-columns.ts';
import { type RowTimes, rowTimes } from './table/time-column.ts';

/** A table with one row for each frame of a video: its time column, else its last one. */
export async function readFrameTimes(file: string): Promise<Omit<RowTimes, 'warnings'>> {
  const { columns } = await readTable(file, {});
  const { times, start, startUnixS } = rowTimes(file, declaredTime(columns) ?? columns[columns.length - 1], [], {});
  const flawed = times.findIndex((timeS, i) => Number.isNaN(timeS) || timeS < times[i - 1]);
  if (flawed >= 0)
    throw new InputError({
      file,
      cause: `The time of frame ${flawed + 1} is missing or runs backwards.`,
      remedy: 'Give each frame a time, in order.',
    });
  return { times, start, startUnixS };
}
