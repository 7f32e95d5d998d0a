import type { Span } from '../../../shared/contract/time.ts';
import { DAY_S, instantsOf, wallTimeOf } from '../../../shared/time/zones.ts';
import type { StatedStart } from '../../files/stated-start.ts';

/** What aligning needs to know of a file. Its span is on its own clock. */
export interface TimedFile extends Span {
  source: number;
  path: string;
  kind: 'video' | 'signals' | 'reference';
  stated: StatedStart | null;
  channelNames: string[];
}

/** What turns a stated start into a moment. */
export interface Calendar {
  zone: string;
  /** Days from 1970 on which a time without a date may lie, the likeliest first. */
  days: number[];
}

/** One zone for each common rule of summer time. */
export const SUMMER_TIME_ZONES = [
  'Europe/Berlin',
  'Europe/London',
  'Europe/Athens',
  'America/New_York',
  'Australia/Sydney',
  'Pacific/Auckland',
];

export const isDated = ({ stated }: TimedFile): boolean => stated?.kind === 'unix' || stated?.kind === 'local';

/** An uptime can be compared only with another. */
export const clockKind = ({ stated }: TimedFile): 'wall' | 'uptime' | null =>
  stated && (stated.kind === 'uptime' ? 'uptime' : 'wall');

/** A time without a date borrows that of the first file which has one. */
export function calendarOf(files: TimedFile[], zone: string): Calendar {
  const dated = files.find(isDated)?.stated;
  const firstDay = dated
    ? Math.floor((dated.kind === 'unix' ? wallTimeOf(dated.seconds, zone) : dated.seconds) / DAY_S)
    : 0;
  const later = Math.ceil(files.reduce((totalS, { end }) => totalS + end, 0) / DAY_S);
  const days = [0, -1, ...Array.from({ length: later }, (_, i) => i + 1)];
  return { zone: dated ? zone : 'UTC', days: days.map((day) => firstDay + day) };
}

/** Every moment that the start may mean. */
export function momentsOf({ kind, seconds }: StatedStart, { zone, days }: Calendar): number[] {
  if (kind === 'local') return instantsOf(seconds, zone);
  return kind === 'time-of-day' ? days.flatMap((day) => instantsOf(day * DAY_S + seconds, zone)) : [seconds];
}
