import type { ReadOptions } from '../../../shared/contract/recording.ts';
import { InputError } from '../../../shared/errors.ts';
import { MAX_BRIDGED_S } from '../../../shared/limits.ts';
import { isRate } from '../roles.ts';
import { PLAIN_FILE, type SignalFile } from '../signal-file.ts';
import { readEvenly, timingOf } from './even-channel.ts';
import type { Column, Table } from './read.ts';
import { findTimeColumn, isCounter, rowTimes, typicalStep } from './time-column.ts';

/** With more repeats than this the clock is coarser than the sampling. With fewer, rows were written twice. */
const COARSE_CLOCK_SHARE = 0.2;
/** A column that is filled in fewer rows than this has a slower rate of its own. */
const SPARSE_SHARE = 0.55;

type Signals = Omit<SignalFile, 'format' | 'paths'>;

const describe = ({ name, unit }: Column, index: number): { name: string; unit: string } => ({
  name: name || `column ${index + 1}`,
  unit,
});

/** Columns that start together and are evenly sampled at `fs`. */
function evenSignals(columns: Column[], fs: number): Signals {
  return {
    ...PLAIN_FILE,
    channels: columns.map((column, i) => ({ ...describe(column, i), fs, samples: column.values.length })),
    async read(channel, first, count) {
      const result = new Float64Array(count).fill(Number.NaN);
      if (first + count > 0)
        result.set(columns[channel].values.subarray(Math.max(0, first), first + count), Math.max(0, -first));
      return result;
    },
  };
}

/** The rows that have a time, earliest first. A clock that was set back cannot be sorted out. */
function rowsInOrder(file: string, times: Float64Array): Uint32Array {
  const rows = Uint32Array.from(times.keys()).filter((row) => Number.isFinite(times[row]));
  const direction = rows.reduce((sum, row, i) => sum + (Math.sign(times[row] - times[rows[i - 1]]) || 0), 0);
  if (direction < 0) rows.reverse();
  const reachS = Math.max(MAX_BRIDGED_S, 2 * typicalStep(times));
  const stepTo = (i: number): number => times[rows[i]] - times[rows[i - 1]];
  const jump = rows.findIndex((_, i) => stepTo(i) < -reachS);
  if (jump >= 0) {
    const cause = `Its time runs backwards by ${Number((-stepTo(jump)).toPrecision(4))} s at data row ${rows[jump] + 1}.`;
    throw new InputError({ file, cause, remedy: 'Sort the rows by time, or split the file there.' });
  }
  return rows.some((_, i) => stepTo(i) < 0) ? rows.sort((a, b) => times[a] - times[b] || a - b) : rows;
}

/** Rows that share a stamp are spread over the time to the next one, at no less than the usual rate. */
function spreadRepeats(times: Float64Array): Float64Array {
  const starts = [...Uint32Array.from(times.keys()).filter((i) => i === 0 || times[i] > times[i - 1]), times.length];
  const tickS = typicalStep(Float64Array.from(starts.slice(0, -1), (i) => times[i]));
  const usualRun =
    starts.length > 3
      ? (starts[starts.length - 2] - starts[1]) / (starts.length - 3)
      : times.length / (starts.length - 1);
  const spread = new Float64Array(times.length);
  for (let run = 0; run + 1 < starts.length; run++) {
    const [from, to] = [starts[run], starts[run + 1]];
    const roomS = times[to] - times[from];
    const stepS = roomS <= 1.5 * tickS ? roomS / (to - from) : tickS / Math.max(usualRun, to - from);
    for (let i = from; i < to; i++)
      spread[i] =
        run === 0 && to - from < usualRun
          ? times[from] + (i * tickS) / usualRun + tickS * (1 - to / usualRun)
          : times[from] + (i - from) * stepS;
  }
  return spread;
}

function timedSignals(file: string, time: Column, columns: Column[], options: ReadOptions): Signals {
  const { times: stamps, start, startUnixS, startClockS, warnings } = rowTimes(file, time, columns, options);
  const ordered = rowsInOrder(file, stamps);
  const distinct = ordered.filter((row, i) => i === 0 || stamps[row] > stamps[ordered[i - 1]]);
  if (distinct.length < 2)
    throw new InputError({
      file,
      cause: 'It has fewer than two rows with different times.',
      remedy: 'Export a longer stretch.',
    });
  const isCoarse = distinct.length < (1 - COARSE_CLOCK_SHARE) * ordered.length;
  const rows = isCoarse ? ordered : distinct;
  const isAsRead = rows.length === stamps.length && rows.every((row, i) => row === i);
  const pick = (values: Float64Array): Float64Array =>
    isAsRead ? values : Float64Array.from(rows, (row) => values[row]);
  const times = isCoarse ? spreadRepeats(pick(stamps)) : pick(stamps);
  if (rows.length < stamps.length)
    warnings.push(
      `${stamps.length - rows.length} of the table's rows had no time or a repeated one, and were left out.`,
    );

  const common = timingOf(times, times[0]);
  const timed = columns.map((column) => {
    const values = pick(column.values);
    const filled = values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0);
    if (filled < 2 || filled >= SPARSE_SHARE * values.length) return { values, timing: common };
    const timing = timingOf(
      times.filter((_, i) => !Number.isNaN(values[i])),
      times[0],
    );
    return { values: values.filter((value) => !Number.isNaN(value)), timing };
  });
  return {
    ...PLAIN_FILE,
    startS: times[0],
    start,
    startUnixS,
    startClockS,
    warnings,
    gaps: common.gaps,
    channels: columns.map((column, i) => ({
      ...describe(column, i),
      fs: timed[i].timing.fs,
      samples: timed[i].timing.samples,
    })),
    read: async (channel, first, count) => readEvenly(timed[channel].timing, timed[channel].values, first, count),
  };
}

/** A given rate stands in for a missing time column, and for one that only counts samples. */
export function tableSignals(file: string, format: string, table: Table, options: ReadOptions): SignalFile {
  const time = findTimeColumn(table.columns);
  const columns = table.columns.filter(
    (column, i) =>
      column !== time &&
      !column.clock &&
      !(i === 0 && column.name === '' && table.columns.length > 1 && isCounter(column)),
  );
  if (columns.length === 0)
    throw new InputError({
      file,
      cause: 'It has no column of samples.',
      remedy: 'Export the signals beside their times.',
    });
  const isTimed =
    time && !(options.fs && isCounter(time) && !time.unit && !columns.some(({ name, unit }) => isRate(name, unit)));
  if (!isTimed && !options.fs) {
    const question = { option: 'fs', prompt: 'What is the sampling rate, in Hz?' } as const;
    throw new InputError({ file, cause: 'It has no time column.', remedy: 'Give its sampling rate.', question });
  }
  const signals = isTimed ? timedSignals(file, time, columns, options) : evenSignals(columns, options.fs ?? 0);
  return { ...signals, format, paths: [file], warnings: [...table.warnings, ...signals.warnings] };
}
