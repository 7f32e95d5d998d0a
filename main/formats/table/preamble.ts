import { DAY_S } from '../../../shared/time/zones.ts';
import { LIMITS } from '../../files/limits.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import { bare, type DecimalMark, numberOf } from './cells.ts';
import { isDate, startOf } from './clock-cells.ts';
import { PER_SECOND, serialStart, timeUnitOf, unixUnitOf } from './time-units.ts';

/** What a table says of itself, outside its columns. */
export interface Stated {
  fs?: number;
  start?: StatedStart;
  /** The day, for a start or a time column that has only the time of day. */
  date?: string;
  patient?: string;
}

export const COMMENT = /^\s*"?(#(?!n\/a|(div\/0|value|ref|num|null)!|name\?)|\/\/|%|```)+\s*/i;

export const isComment = (line: string): boolean => COMMENT.test(line);

const NUMBER = String.raw`(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)`;
/** A unit before the number, as in `Rate (Hz):= 250` or `rate_hz=250`, then the number, then a unit after it. */
const quantity = (key: string, unit: string): RegExp =>
  new RegExp(
    String.raw`(?:${key})[ _]?(?:in )?[([]?(${unit})?[)\]]?(?: is| of)?["'\s:=,;|]{0,9}${NUMBER}["\s,;|]{0,4}[([]?(?:(${unit})(?!\p{L}))?`,
    'iu',
  );
const HERTZ = 'k?hz|hertz|sps|fps|(?:samples|frames) ?(?:/|per) ?s(?:ec(?:ond)?)?';
const SECONDS = '(?:[muµμ]|milli|micro)?s(?:ec(?:onds?)?)?';
const RATE_KEY = String.raw`(?:sampl(?:e|ing)|frame|acquisition|data|scan)[ _-]?(?:rate|freq(?:uency)?)|(?<!\p{L})(?:fs|srate|sfreq|fps)|abtast(?:rate|frequenz)|messrate|[ée]chantillonnage|muestreo|campionamento|采样率`;
const RATE = quantity(RATE_KEY, HERTZ);
/** These words may also come before something else, so they need their unit. */
const RATE_IN_HERTZ = quantity('^rate|^sampling|(?:sampled|recorded|acquired|digiti[sz]ed) at', HERTZ);
const INTERVAL = quantity(
  '(?:sampl(?:e|ing)|time)[ _-]?(?:interval|period|step)|abtastintervall|^(?:interval|period|dt)',
  SECONDS,
);
const PER_SAMPLE = new RegExp(`(?<![\\d.,])${NUMBER} ?(${SECONDS}) ?(?:/|per) ?sample`, 'iu');
const RATE_ALONE = new RegExp(`^${NUMBER} ?(k?hz)[\\s,;]*$|(?<![\\d.,])${NUMBER} ?samples ?(?:/|per) ?s`, 'i');

const START_KEY = /start|begin|record(ed|ing)|acqui|measure|aufzeich|aufnahme|^t0$/;
const PLAIN_TIME_KEY = /^(date|datum|time|zeit|uhrzeit|timestamp|date( |and|&|\/|_)*time)$/;
const OTHER_TIME_KEY = /end|stop|finish|durat|length|dauer|birth|export|print|modif/;
const PATIENT_KEYS = [/^(patient|subject|participant|proband)[ _]?(name)?$/, /^(patient|subject|participant)[ _]?id$/];
const NAMES_KEY = /^(labels?|(channel|column|signal)[ _]?(titles?|names?|labels?)|columns|channels?|leads?|signals?)$/;
const UNITS_KEY = /^(units?|unit ?names?)$/;
const LONGEST_LINE = 2000;

const textOf = (line: string): string =>
  line
    .slice(0, LONGEST_LINE)
    .replace(COMMENT, '')
    .replace(/[^µ]+/g, (text) => text.normalize('NFKC'))
    .replace(/^[\s"']+/, '');

/** A line as a name and a value, such as `Start: 10:15:00` or `ChannelTitle=⇥ECG⇥Pressure`. */
export function entryOf(line: string): { key: string; value: string; isMarked: boolean } {
  const [, key = '', mark = '', value = ''] =
    /^(\p{L}(?:0\b|[^\d:=,;\t|"])*)([\s:=,;|"]*)(.*)$/u.exec(textOf(line)) ?? [];
  return {
    key: key
      .replace(/[([].*/, '')
      .trim()
      .toLowerCase(),
    value: value.replace(/(?<![\s,;|"])[\s,;|"]+$/, ''),
    isMarked: /[:=]/.test(mark),
  };
}

/** The rate that a line states, in Hz. `decimal` settles a number such as 1,000. */
export function rateIn(line: string, decimal: DecimalMark = '.'): number | undefined {
  const text = textOf(line);
  const amount = (number: string): number =>
    ([decimal, ',', '.'] as const).map((mark) => numberOf(number, mark)).find((value) => value && value <= LIMITS.fs) ??
    0;
  const inHertz = (number: string, unit = ''): number => amount(number) * (/^k/i.test(unit) ? 1000 : 1);
  const perSample = (number: string, unit: string): number =>
    Number((PER_SECOND[timeUnitOf(unit) ?? 's'] / amount(number)).toPrecision(12));
  const withUnit = (pattern: RegExp, toHertz: typeof perSample): number | undefined => {
    const [, before, number, after = before] = pattern.exec(text) ?? [];
    return after ? toHertz(number, after) : undefined;
  };
  const [named, each, alone] = [RATE, PER_SAMPLE, RATE_ALONE].map((pattern) => pattern.exec(text));
  // In `Rate,250,250` the commas part the columns.
  const isList = named && !named[3] && /^(\d+),\1$/.test(named[2]);
  const fs =
    (named ? inHertz(isList ? named[2].split(',')[0] : named[2], named[3] ?? named[1]) : undefined) ??
    withUnit(RATE_IN_HERTZ, inHertz) ??
    withUnit(INTERVAL, perSample) ??
    (each ? perSample(each[1], each[2]) : undefined) ??
    (alone ? inHertz(alone[1] ?? alone[3], alone[2]) : undefined);
  return fs && Number.isFinite(fs) ? fs : undefined;
}

function startIn(value: string): StatedStart | null {
  const number = numberOf(value, '.') ?? numberOf(value, ',') ?? 0;
  const unit = unixUnitOf(number);
  return unit
    ? { kind: 'unix', seconds: number / PER_SECOND[unit] }
    : startOf(value.replace(/"?[,;\t]"?(?=\d\d?:)/, ' '));
}

function whenOf(lines: string[]): Pick<Stated, 'start' | 'date'> {
  const entries = lines.flatMap((line) => [line, ...line.split(/; |\|/).slice(1), line.split(/; |\|/)[0]]).map(entryOf);
  const serial = /^\d[\d.,]*(e[+-]?\d+)?/i.exec(entries.find(({ key }) => key === 'exceldatetime')?.value ?? '')?.[0];
  const days = Number(
    serial
      ?.replace(/,$/, '')
      .replace(/(\.\d*),.*/, '$1')
      .replace(',', '.'),
  );
  if (days > 1) return { start: serialStart(days) };
  const candidates = [START_KEY, PLAIN_TIME_KEY].flatMap((pattern) =>
    entries.filter(({ key }) => pattern.test(key) && !OTHER_TIME_KEY.test(key)),
  );
  const date = candidates.find(({ value }) => isDate(value))?.value;
  const start = candidates
    .flatMap(({ key, value }) => {
      const found = startIn(value);
      if (found?.kind !== 'time-of-day' || !/^[\d:.,]+( ?[ap]m)?$/i.test(value)) return found ?? [];
      // A time alone may be a length, or the zero of elapsed time.
      const isStart = date ? !/recording|measure|acqui/.test(key) || /start/.test(key) : /start|begin/.test(key);
      return isStart && /:.*:|m$/i.test(value) && found.seconds < DAY_S && (date || found.seconds > 0) ? found : [];
    })
    .at(0);
  return { start, date };
}

export function statedIn(lines: string[], decimal: DecimalMark): Stated {
  const rates = new Set(lines.flatMap((line) => rateIn(line, decimal) ?? []));
  const [fs] = rates;
  const entries = lines.map(entryOf);
  const [patient] = PATIENT_KEYS.flatMap((pattern) =>
    // A row of the columns' names may begin with one of these words.
    entries.filter(({ key, value, isMarked }) => pattern.test(key) && value && (isMarked || !/[,;\t|]/.test(value))),
  );
  const isOneRate = [...rates].every((other) => Math.abs(other / fs - 1) < 0.01);
  return { fs: isOneRate ? fs : undefined, ...whenOf(lines), patient: patient?.value };
}

export const isLabelKey = (key: string): boolean => NAMES_KEY.test(key) || UNITS_KEY.test(key);

/** Whether a line is a fact about the recording, and so neither the columns' names nor samples. */
export function isEntry(line: string): boolean {
  const { key, value, isMarked } = entryOf(line);
  const isWhen = (START_KEY.test(key) || PLAIN_TIME_KEY.test(key)) && (isDate(value) || startOf(value) !== null);
  return (isMarked && /^[^,;\t|:=]*(=|:\s)/.test(textOf(line))) || isWhen || rateIn(line) !== undefined;
}

/** The names and units that lines such as `Labels: ECG, PPG` give to the last columns of a table of this width. */
export function labelsIn(lines: string[], width: number): { names: string[]; units: string[] } {
  const listUnder = (pattern: RegExp): string[] => {
    const line = lines.find((text) => pattern.test(entryOf(text).key) && !/^\d+$/.test(entryOf(text).value)) ?? '';
    const { value } = entryOf(line);
    const marks = width === 1 || line.includes('\t') ? [/\t/] : [/[;|]/, /,/, /\s+/];
    const lists = marks.map((mark) => value.split(mark).map(bare));
    const list = lists.find(({ length }) => length > 1 && length <= width) ?? lists[0];
    return value && list.length <= width ? [...Array<string>(width - list.length).fill(''), ...list] : [];
  };
  const ranges = listUnder(/^range$/).map((range) => /\d ?(\p{L}.*)$/u.exec(range)?.[1] ?? '');
  const units = listUnder(UNITS_KEY).map((unit, i) => (unit === '*' ? (ranges[i] ?? '') : unit));
  return { names: listUnder(NAMES_KEY), units: units.length > 0 ? units : ranges };
}
