import { InputError } from '../../../shared/errors.ts';
import { beatListOf } from '../beat-lists/list.ts';
import { colourOf } from '../roles.ts';
import { PLAIN_FILE, type ReaderOptions, type SignalFile } from '../signal-file.ts';
import { joinBlocks } from './blocks.ts';
import { type Column, lengthOf, piecesOf, sliceOf } from './column.ts';
import { skippingCounter } from './counter.ts';
import { readEvenly, samplesOf, type Timing, timingOf } from './even-channel.ts';
import { bestStart, finerTimes } from './other-clocks.ts';
import type { Table } from './read.ts';
import { rowTimingOf } from './row-timing.ts';
import { countsRows, isCounter, type SortedColumns, sortColumns } from './sort-columns.ts';
import { indicesWhere, typicalStep } from './steps.ts';
import { holdsNumerics, knownUnitOf, type RowTimes, rowTimes } from './time-column.ts';

/** A column that is filled in fewer rows than this has a slower rate of its own. */
const SPARSE_SHARE = 0.55;
/** Rates that differ by less are the same one. */
export const RATE_TOLERANCE = 0.02;

interface Samples {
  fs: number;
  samples: number;
  read(first: number, count: number): Float64Array;
}

type Signals = Partial<SignalFile> & { warnings: string[]; sampled: Samples[] };

const evenSamples = (column: Column, fs: number): Samples => ({
  fs,
  samples: lengthOf(column),
  read: (first, count) => sliceOf(column, first, count),
});

/** The column's values for a stretch of `rows`, which lie near each other. */
function valuesOf(column: Column, rows: Uint32Array | null, first: number, count: number): Float64Array {
  if (!rows) return sliceOf(column, first, count);
  const wanted = rows.subarray(first, first + count);
  const lowest = wanted.reduce((least, row) => Math.min(least, row), wanted[0] ?? 0);
  const values = sliceOf(column, lowest, wanted.reduce((most, row) => Math.max(most, row), lowest) - lowest + 1);
  return new Float64Array(wanted).map((row) => values[row - lowest]);
}

function timedSamples(column: Column, rows: Uint32Array | null, timing: Timing): Samples {
  const valuesAt = (first: number, count: number): Float64Array => valuesOf(column, rows, first, count);
  return {
    fs: timing.fs,
    samples: samplesOf(timing),
    read: (first, count) => readEvenly(timing, valuesAt, first, count),
  };
}

/** Its filled rows at their own rate, if they are few. */
function sparseSamples(column: Column, rows: Uint32Array | null, common: Timing): Samples | null {
  let filled = 0;
  for (const piece of piecesOf(column)) for (let i = 0; i < piece.length; i++) if (!Number.isNaN(piece[i])) filled++;
  if (filled < 2 || filled >= SPARSE_SHARE * common.rows) return null;
  const values = valuesOf(column, rows, 0, common.rows);
  const kept = new Float64Array(indicesWhere(values.length, (i) => !Number.isNaN(values[i])));
  if (kept.length < 2) return null;
  const times = kept.map((row) => common.startS + common.positionOf(row) / common.fs);
  return timedSamples(
    { name: '', unit: '', values: kept.map((row) => values[row]) },
    null,
    timingOf(times, common.startS),
  );
}

/** An old array may wait for the collector all through an analysis. Moved into a young one, it goes at once. */
const letGo = ({ buffer }: Float64Array): void => void structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });

function timedSignals(file: string, table: Table, sorted: SortedColumns, own: RowTimes, givenFs?: number): Signals {
  const { channels, bookkeeping } = sorted;
  const { stated = {}, blocks = [] } = table;
  const { times: stamps, warnings, ...clock } = own;
  warnings.push(...joinBlocks(stamps, blocks, stated.fs ? 1 / stated.fs : typicalStep(stamps)));
  const start = bestStart(clock.start, bookkeeping, stated, (row) => stamps[row]);
  const { rows, timing } = rowTimingOf(file, finerTimes(stamps, bookkeeping) ?? stamps, {
    fs: stated.fs ?? givenFs,
    isRateStated: stated.fs !== undefined,
    isCamera: channels.some(({ name }) => colourOf(name) !== null && colourOf(name) !== 'IR'),
    areAlike: (row, other) =>
      channels.every((column) => Object.is(sliceOf(column, row, 1)[0], sliceOf(column, other, 1)[0])),
  });
  if (timing.rows < stamps.length)
    warnings.push(
      `${stamps.length - timing.rows} of the table's rows had no time or a repeated one, and were left out.`,
    );
  if (stated.fs && Math.abs(timing.fs / stated.fs - 1) > RATE_TOLERANCE)
    warnings.push(
      `The table states a rate of ${Number(stated.fs.toPrecision(6))} Hz, but its times give ${Number(timing.fs.toPrecision(6))} Hz, which was used.`,
    );
  const sampled = channels.map((column) => sparseSamples(column, rows, timing) ?? timedSamples(column, rows, timing));
  if (timing.isEven) letGo(stamps);
  return { ...clock, start, startS: timing.startS, gaps: timing.gaps, warnings, sampled };
}

/** Rows at a known rate are even, unless a counter shows that some were lost, or the table has several blocks. */
function signalsAtRate(file: string, table: Table, sorted: SortedColumns, fs: number): Signals {
  const counter = sorted.bookkeeping.find((column) => !column.clock && countsRows(column));
  const numbers = table.blocks?.length || !counter ? null : skippingCounter(sliceOf(counter));
  if (!numbers && !table.blocks?.length) {
    const start = bestStart(null, sorted.bookkeeping, table.stated ?? {}, (row) => row / fs);
    return { start, warnings: [], sampled: sorted.channels.map((column) => evenSamples(column, fs)) };
  }
  const times = numbers ?? new Float64Array(lengthOf(sorted.channels[0]));
  const lost = numbers ? numbers[numbers.length - 1] + 1 - numbers.length : 0;
  const firstRows = new Set(table.blocks?.map(({ row }) => row));
  for (let row = 0, first = 0; row < times.length; row++) {
    if (firstRows.has(row)) first = row;
    times[row] = (numbers ? numbers[row] : row - first) / fs;
  }
  const warnings = lost > 0 ? [`The table's counter shows that at least ${lost} samples were lost.`] : [];
  return timedSignals(file, table, sorted, { times, start: null, startUnixS: null, warnings }, fs);
}

/** A rate stands in for a time column that only counts samples, and for a doubtful one whose unit it does not show. */
function isTimedBy(time: Column, { isInferred, channels }: SortedColumns, fs?: number): boolean {
  if (!fs) return true;
  if (isInferred) return knownUnitOf(time, fs) !== undefined;
  return !isCounter(time) || time.clock !== undefined || time.unit !== '' || holdsNumerics(channels);
}

/** The table's own times go before the rate that it states, and that before `options.fs`. */
export function tableSignals(file: string, format: string, table: Table, options: ReaderOptions): SignalFile {
  const list = options.isReference && beatListOf(file, table, options);
  if (list) return list;
  const sorted = sortColumns(table.columns, table.blocks?.length);
  const { time, channels, numbers } = sorted;
  if (channels.length === 0)
    throw new InputError({
      file,
      cause: 'It has no column of samples.',
      remedy: 'Export the signals beside their times.',
    });
  const fs = table.stated?.fs ?? options.fs;
  const isTimed = time !== undefined && isTimedBy(time, sorted, fs);
  if (!isTimed && !fs) {
    const question = { option: 'fs', prompt: 'What is the sampling rate, in Hz?' } as const;
    throw new InputError({ file, cause: 'It has no time column.', remedy: 'Give its sampling rate.', question });
  }
  const { sampled, ...signals } = isTimed
    ? timedSignals(file, table, sorted, rowTimes(file, time, channels, { ...options, fs }), options.fs)
    : signalsAtRate(file, table, time ? { ...sorted, bookkeeping: [time, ...sorted.bookkeeping] } : sorted, fs ?? 0);
  return {
    ...PLAIN_FILE,
    ...signals,
    wasUntimed: sorted.isInferred && options.fs !== undefined,
    format: table.format ?? format,
    paths: [file],
    patient: table.stated?.patient,
    channelNumbers: numbers,
    channels: channels.map(({ name, unit }, i) => ({
      name: name || `column ${numbers[i] + 1}`,
      unit,
      fs: sampled[i].fs,
      samples: sampled[i].samples,
    })),
    warnings: [...table.warnings, ...signals.warnings],
    read: async (channel, first, count) => sampled[channel].read(first, count),
  };
}
