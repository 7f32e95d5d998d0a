import { InputError } from '../../../shared/errors.ts';
import { MAX_BRIDGED_S } from '../../../shared/limits.ts';
import { evenTiming, type Timing, timingOf } from './even-channel.ts';
import { burstsIn, fillPacketStamps, isCoarselyRounded, packetStarts, spreadRepeats } from './packets.ts';
import { type Sampler, steadyTiming } from './steady-timing.ts';
import { countSteps, indicesWhere, typicalStep } from './steps.ts';

export interface RowTiming {
  /** The rows that are samples, earliest first. Null where that is all of them, as they stand. */
  rows: Uint32Array | null;
  timing: Timing;
}

export interface Source extends Sampler {
  /** The file itself names the rate. */
  isRateStated: boolean;
  /** Whether two rows have the same values. */
  areAlike(row: number, other: number): boolean;
}

interface Stamped {
  rows: Uint32Array | null;
  times: Float64Array;
}

/** With more repeats than this the clock is coarser than the sampling. */
const COARSE_CLOCK_SHARE = 0.2;
const REPEATS_COMPARED = 50;
/** Faster than a monitor gives its numbers. */
const SLOWEST_SAMPLER_HZ = 10;

function pick({ rows, times }: Stamped, indices: Uint32Array): Stamped {
  const picked = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) picked[i] = times[indices[i]];
  return { times: picked, rows: rows ? indices.map((i) => rows[i]) : indices };
}

/** The rows that have a time, oldest first apart from jitter. A clock that was set back cannot be sorted out. */
function stampedRows(file: string, all: Float64Array): Stamped {
  const { rises, repeats, falls } = countSteps(all);
  let stamped: Stamped = { rows: null, times: all };
  if (falls > rises || rises + repeats + falls + 1 < all.length) {
    const rows = indicesWhere(all.length, (row) => Number.isFinite(all[row]));
    stamped = pick(stamped, falls > rises ? rows.reverse() : rows);
  }
  const { rows, times } = stamped;
  const reachS = Math.max(MAX_BRIDGED_S, 2 * typicalStep(times));
  for (let i = 1; i < times.length; i++) {
    if (times[i] - times[i - 1] >= -reachS) continue;
    const cause = `Its time runs backwards by ${Number((times[i - 1] - times[i]).toPrecision(4))} s at data row ${(rows?.[i] ?? i) + 1}.`;
    throw new InputError({ file, cause, remedy: 'Sort the rows by time, or split the file there.' });
  }
  if (rises + falls === 0)
    throw new InputError({
      file,
      cause: 'It has fewer than two rows with different times.',
      remedy: 'Export a longer stretch.',
    });
  return stamped;
}

/** Rows that share a stamp are different samples, unless they share their values too. */
function areWrittenTwice({ rows, times }: Stamped, source: Source): boolean {
  const repeated = indicesWhere(times.length, (i) => times[i] === times[i - 1]);
  if (repeated.length >= COARSE_CLOCK_SHARE * times.length) return false;
  const compared = repeated.filter((_, i) => i % Math.ceil(repeated.length / REPEATS_COMPARED) === 0);
  return compared.filter((i) => source.areAlike(rows?.[i] ?? i, rows?.[i - 1] ?? i - 1)).length > 0.8 * compared.length;
}

/** Each row at its own stamp. */
function byStamps(stamped: Stamped): RowTiming {
  const { times } = stamped;
  const order = (): Uint32Array => indicesWhere(times.length, () => true).sort((a, b) => times[a] - times[b] || a - b);
  const sorted = countSteps(times).falls > 0 ? pick(stamped, order()) : stamped;
  const { repeats } = countSteps(sorted.times);
  if (repeats > COARSE_CLOCK_SHARE * times.length) {
    const spread = spreadRepeats(sorted.times);
    return { rows: sorted.rows, timing: timingOf(spread, spread[0]) };
  }
  const isNew = (i: number): boolean => sorted.times[i] !== sorted.times[i - 1];
  const distinct = repeats > 0 ? pick(sorted, indicesWhere(times.length, isNew)) : sorted;
  return { rows: distinct.rows, timing: timingOf(distinct.times, distinct.times[0]) };
}

/** Decides whether the stamps are the samples' own times, or those of packets from a steady sampler. Uses up `all`. */
export function rowTimingOf(file: string, all: Float64Array, source: Source): RowTiming {
  const isFilled = fillPacketStamps(all);
  const stamped = stampedRows(file, all);
  const { rows, times } = stamped;
  const { rises, repeats, falls } = countSteps(times);
  if (isFilled && rises < 3) {
    // Too few stamps to show a drop-out. Two in the first rows give the step.
    const row = times.findIndex((timeS) => timeS > times[0]);
    const fs =
      (source.isRateStated && source.fs) || Number((row / (times[row] - times[0])).toPrecision(row > 1 ? 3 : 5));
    if (fs > 0) return { rows, timing: evenTiming({ rows: [0], positions: [0] }, times.length, fs, times[0]) };
  }
  const bursts = burstsIn(times);
  const byCount = (): RowTiming | null => {
    const starts = packetStarts(times, bursts);
    const timing = starts && steadyTiming(times, starts, source);
    return timing && (isFilled || timing.fs >= SLOWEST_SAMPLER_HZ) ? { rows, timing } : null;
  };
  const isCoarse = repeats > 0 && !areWrittenTwice(stamped, source);
  if (isFilled || bursts?.isSure || isCoarse || isCoarselyRounded(times)) return byCount() ?? byStamps(stamped);
  const own = byStamps(stamped);
  const isJittered = !own.timing.isEven && !source.isCamera && (bursts !== null || falls > 0 || source.isRateStated);
  return (isJittered && byCount()) || own;
}
