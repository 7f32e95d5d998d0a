import { DAY_S, offsetText, wallTime } from '../../../shared/time/zones.ts';
import type { StatedStart } from '../../files/stated-start.ts';

/** What a column of dates and times counts from: the midnight before its first row. */
export interface ColumnClock extends StatedStart {
  /** Its dates begin with the year. */
  isIso?: boolean;
}

export interface Stamp {
  /** As written; empty without one. */
  date: string;
  timeOfDayS: number;
  /** Null where no zone is named. */
  offsetS: number | null;
}

const DATE = String.raw`\d{4}[-/.]\d\d?[-/.]\d\d?|(?:\d\d?[./-] ?\d\d?[./-] ?|\d\d?\.?[ -]\p{L}{3,9}\.?[ -]|\p{L}{3,9}\.? \d\d?,? )\d{2,4}`;
const TIME = String.raw`(?:(\d+):)?(\d\d?):(\d\d(?:[.,]\d+|:\d{3})?) ?([ap]m)? ?(z|utc|gmt|(?:utc|gmt)?[+-]\d\d(?::?\d\d)?)?`;
const STAMP = new RegExp(`^(?:(${DATE})(?:T|,? +|_))?${TIME}$`, 'iu');
const DATE_ALONE = new RegExp(`^(${DATE})$`, 'iu');
const ISO_DATE = /^\d{4}/;
/** In English, German, French, Spanish, Italian and Dutch. */
const MONTHS =
  'jan|ene|gen f[eé][bv] m[aä]r|mrt|mrz a[pvb]r ma[yig]|mei jun|juin|giu jul|juil|lug aug|ao[uû]|ago se[pt] o[ckt]t nov d[eéi][cz]'
    .split(' ')
    .map((month) => new RegExp(`^(${month})`, 'i'));

function offsetOf(zone: string): number {
  const [, sign, hours = 0, minutes = 0] = /([+-])(\d\d):?(\d\d)?/.exec(zone) ?? [];
  return (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}

export const isDate = (text: string): boolean => DATE_ALONE.test(text);

export function stampOf(text: string): Stamp | null {
  const match = STAMP.exec(text);
  if (!match) return null;
  const [, date = '', first, middle, last, half, zone] = match;
  // Two numbers alone are minutes and seconds, but after a date or before "pm" they are hours and minutes.
  const isShort = first === undefined && (date !== '' || half !== undefined) && last.length === 2;
  const [hours, minutes, seconds] = isShort ? [middle, last, '0'] : [first ?? '0', middle, last];
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hours);
  const timeOfDayS = 3600 * hour + 60 * Number(minutes) + Number(seconds.replace(/[,:]/, '.'));
  return { date, timeOfDayS, offsetS: zone ? offsetOf(zone) : null };
}

/** The midnight that a date means, read with the day first and with the month first. Null where that is no date. */
function midnightsOf(date: string): (number | null)[] {
  const numbers = (date.match(/\d+/g) ?? []).map(Number);
  const last = numbers[numbers.length - 1];
  const year = last >= 100 ? last : last + (last < 85 ? 2000 : 1900);
  const both = (midnightS: number | null): (number | null)[] => [midnightS, midnightS];
  if (ISO_DATE.test(date)) return both(wallTime(numbers[0], numbers[1], numbers[2], 0));
  const word = /\p{L}+/u.exec(date)?.[0];
  if (word) return both(wallTime(year, 1 + MONTHS.findIndex((month) => month.test(word)), numbers[0], 0));
  const [dayFirst, monthFirst] = [wallTime(year, numbers[1], numbers[0], 0), wallTime(year, numbers[0], numbers[1], 0)];
  // Those who write the month first write no dots.
  return [dayFirst, date.includes('.') && dayFirst !== null ? null : monthFirst];
}

/** Turns a column's stamps into seconds, and learns on the way whether its dates have the day or the month first. */
export class ClockReader {
  #first: Stamp | undefined;
  /** The first date in each order, as long as the dates fit that order. */
  #zeros: (number | null)[] = [];
  #date = '';
  #daysS = 0;

  /** Null for a date that does not exist. */
  secondsOf(stamp: Stamp): number | null {
    if (stamp.date !== this.#date && !this.#turnTo(stamp.date)) return null;
    this.#first ??= stamp;
    const shiftS = stamp.offsetS === null ? 0 : stamp.offsetS - (this.#first.offsetS ?? stamp.offsetS);
    return this.#daysS + stamp.timeOfDayS - shiftS;
  }

  clock(isDayFirst = false): ColumnClock {
    const zeros = [...new Set(this.#zeros.filter((zeroS) => zeroS !== null))];
    if (!this.#first || zeros.length === 0 || (zeros.length > 1 && !isDayFirst))
      return { kind: 'time-of-day', seconds: 0 };
    const { date, offsetS } = this.#first;
    const isIso = ISO_DATE.test(date);
    if (offsetS === null) return { kind: 'local', seconds: zeros[0], isIso };
    // Programs write UTC wherever they run, so it says nothing about the clocks of the place.
    return { kind: 'unix', seconds: zeros[0] - offsetS, isIso, ...(offsetS !== 0 && { zone: offsetText(offsetS) }) };
  }

  #turnTo(date: string): boolean {
    if (date === '') return true;
    const midnights = midnightsOf(date);
    const zeros = this.#first ? this.#zeros : midnights;
    const distances = midnights.map((midnightS, order) => (midnightS ?? Number.NaN) - (zeros[order] ?? Number.NaN));
    const nearest = Math.min(...distances.map(Math.abs).filter(Number.isFinite));
    if (!Number.isFinite(nearest)) {
      // A month's name in another language, or a date under a row without one, still leaves the time of day.
      return !ISO_DATE.test(date) && zeros.every((zeroS) => zeroS === null);
    }
    this.#zeros = zeros.map((zeroS, order) => (Math.abs(distances[order]) === nearest ? zeroS : null));
    this.#daysS = distances.find((distance) => Math.abs(distance) === nearest) ?? 0;
    this.#date = date;
    return true;
  }
}

/** The start that one date and time states. */
export function startOf(text: string, isDayFirst = false): StatedStart | null {
  const stamp = stampOf(text);
  const reader = new ClockReader();
  const seconds = stamp && reader.secondsOf(stamp);
  return seconds === null || seconds > DAY_S ? null : startAfter(reader.clock(isDayFirst), seconds);
}

/** A time of day on this date, as far as the date can be read. */
export function onDate(start: StatedStart, date = ''): StatedStart {
  const midnight = start.kind === 'time-of-day' ? startOf(`${date} 00:00:00`) : null;
  return midnight?.kind === 'local' ? startAfter(midnight, start.seconds) : start;
}

export const startAfter = ({ kind, seconds, zone }: StatedStart, laterS: number): StatedStart => ({
  kind,
  seconds: seconds + laterS,
  ...(zone && { zone }),
});
