import { basename } from 'node:path';
import { correlation, median } from '../../../shared/dsp/statistics.ts';
import { FROM_INTERVALS_UNIT, plainName } from '../roles.ts';
import type { SignalFile } from '../signal-file.ts';
import type { Column } from '../table/column.ts';
import { timeUnitOf } from '../table/time-units.ts';
import { finite, isBeatLength, stepsOf } from './lengths.ts';

const INTERVALS = /\b(r ?ri?(ms|s)?|ibis?|nni?|ppi?|inter ?beat|intervals?)\b|^(rr|pp)intervals?/;
/** A longer interval is lost contact more often than a pause. */
const LONGEST_INTERVAL_S = 4;
/** A stamp tells when a row arrived, which may be this far from its beat. */
const STAMP_SLACK_S = 2.5;
const RATE_FS = 20;
/** A wave would be too short to be a reference with fewer rows, or seconds. */
const SHORTEST_WAVE = { rows: 200, seconds: 5 };
/** In rows. The rhythms of a heart rate are shorter. */
const SHORTEST_WAVE_PERIOD = 15;

/** 1 or 1000, by which of seconds and milliseconds makes them beats. A monitor's `RR` is breathing, and has neither. */
function perSecondOf({ values, clock }: Column): number | undefined {
  const usual = median(values.filter((value) => value > 0));
  return clock ? undefined : [1, 1000].find((perSecond) => isBeatLength(usual / perSecond));
}

/** A wave moves on smoothly from row to row, or comes back to itself after many. */
function looksLikeWave(values: Float64Array): boolean {
  const head = finite(values.subarray(0, 5000));
  const likenessAt = (series: Float64Array, lag: number): number =>
    correlation(series.subarray(lag), series.subarray(0, -lag));
  const likeness = Array.from({ length: Math.min(1000, head.length >> 1) }, (_, i) => likenessAt(head, i + 1));
  const dip = likeness.findIndex((value) => value < 0);
  const period = dip < 0 ? -1 : likeness.findIndex((value, i) => i > dip && value > 0.5);
  return likenessAt(stepsOf(head), 1) > 0.5 || period >= SHORTEST_WAVE_PERIOD;
}

/** The column that is called so, or a lone one of the right size that can be no wave. */
export function intervalsAmong(file: string, columns: Column[], fs?: number): Column | undefined {
  const named = columns.find((column) => INTERVALS.test(plainName(column.name)) && perSecondOf(column));
  const [only] = columns;
  if (named || columns.length > 1 || !perSecondOf(only)) return named;
  const { name, unit, values } = only;
  if (INTERVALS.test(plainName(basename(file))) || timeUnitOf(unit || name)) return only;
  if (name !== '' || values.some((value) => value < 0)) return undefined;
  const isNoWave = fs
    ? values.length < SHORTEST_WAVE.seconds * fs
    : values.length < SHORTEST_WAVE.rows || !looksLikeWave(values);
  return isNoWave ? only : undefined;
}

/**
 * Intervals do not tell exactly when each beat was, so they become a rate that holds for the length of each. They are
 * counted up from the first stamp, and from any that shows that some are missing.
 */
export function rateFromIntervals(
  intervals: Column,
  stampsS?: Float64Array,
): Pick<SignalFile, 'startS' | 'channels' | 'read'> {
  const perSecond = perSecondOf(intervals) ?? 1;
  const beats: { endS: number; lengthS: number }[] = [];
  for (const [row, value] of intervals.values.entries()) {
    if (!(value > 0)) continue;
    const [lengthS, stampS, before] = [value / perSecond, stampsS?.[row] ?? Number.NaN, beats.at(-1)];
    const countedS = (before?.endS ?? 0) + lengthS;
    const endS = Math.abs(stampS - countedS) > (before ? STAMP_SLACK_S : 0) ? stampS : countedS;
    if (!before || endS > before.endS) beats.push({ endS, lengthS });
  }
  const startS = beats[0].endS - beats[0].lengthS;
  const samples = Math.round((beats[beats.length - 1].endS - startS) * RATE_FS);
  return {
    startS,
    channels: [{ name: intervals.name || 'RR', unit: FROM_INTERVALS_UNIT, fs: RATE_FS, samples }],
    async read(_channel, first, count) {
      let next = beats.findIndex(({ endS }) => endS > startS + first / RATE_FS);
      return Float64Array.from({ length: count }, (_, i) => {
        const timeS = startS + (first + i) / RATE_FS;
        while (beats[next]?.endS <= timeS) next++;
        const { endS = 0, lengthS = Number.NaN } = beats[next] ?? {};
        return lengthS <= LONGEST_INTERVAL_S && timeS > endS - lengthS - 1e-6 ? 60 / lengthS : Number.NaN;
      });
    },
  };
}
