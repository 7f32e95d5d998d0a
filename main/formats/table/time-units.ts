import { DAY_S } from '../../../shared/time/zones.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import { plainName } from '../roles.ts';

/** The tick of a Philips monitor's clock. */
export const PHILIPS_TICK = '125 µs';
export const PER_SECOND = { s: 1, ms: 1e3, us: 1e6, ns: 1e9, min: 1 / 60, h: 1 / 3600, days: 1 / DAY_S, tick: 8000 };
export type TimeUnit = keyof typeof PER_SECOND;

const UNIT_WORDS: [RegExp, TimeUnit][] = [
  [/^125 µs$/, 'tick'],
  [/(^| |time)(ms|msecs?|millis\w*)$/, 'ms'],
  [/(^| )([uµμ]s(ec)?|micros\w*)$/, 'us'],
  [/(^| )(ns|nanos\w*)$/, 'ns'],
  [/(^| )min(ute)?s?$/, 'min'],
  [/^(h|hrs|hours)$/, 'h'],
  [/^days$/, 'days'],
  [/(^| )(s|secs?|seconds?)$/, 's'],
];
/** A spreadsheet's serial date of 1 January 1970. */
const SERIAL_1970 = 25_569;

/** The unit with which a name ends. */
export const timeUnitOf = (text: string): TimeUnit | undefined =>
  UNIT_WORDS.find(([pattern]) => pattern.test(plainName(text)))?.[1];

/** Unix time from 1998 to 2096. A large number outside it is some other clock's. */
export const isUnixTime = (timeS: number): boolean => timeS > 9e8 && timeS < 4e9;

export const unixUnitOf = (value: number): TimeUnit | undefined =>
  (['ns', 'us', 'ms', 's'] as const).find((unit) => isUnixTime(value / PER_SECOND[unit]));

/** A spreadsheet's serial dates over the same years. */
export const isSerialDate = (days: number): boolean => days > 35_800 && days < 71_600;

export const serialStart = (days: number): StatedStart => ({
  kind: 'local',
  seconds: Math.round(1000 * DAY_S * (days - SERIAL_1970)) / 1000,
});
