import { expect, test } from 'vitest';
import { range, readAll } from './support.ts';

const wall = (iso) => Date.parse(`${iso}Z`) / 1000;
const isoOf = (seconds) => new Date(Math.round(1000 * seconds)).toISOString().slice(0, -1);
const SAMPLES = range(40, (i) => i % 7);
/** Ten rows a second, whose clock jumps by `jumpS` after two seconds. */
const read = (from, write, { jumpS = 0, ...options } = {}) => {
  const rows = SAMPLES.map((value, i) => `${write(isoOf(wall(from) + i / 10 + (i >= 20 ? jumpS : 0)))};${value}`);
  return readAll({ 'table.csv': ['datetime;G', ...rows].join('\n') }, options);
};
const dated = (form) => (iso) => iso.replace(/(\d+)-(\d+)-(\d+)T/, form);
const [iso, serial] = [(text) => text, (text) => wall(text) / 86_400 + 25_569];
const DAY = '2024-03-05T10:15:00';

test.each([
  ['a zone', DAY, (text) => `${text}+01:00`, { kind: 'unix', seconds: wall(DAY) - 3600, zone: '+01:00' }],
  ['no zone', DAY, iso, { kind: 'local', seconds: wall(DAY) }],
  ['dots', DAY, dated('$3.$2.$1 '), { kind: 'local', seconds: wall(DAY) }],
  ["a month's name", DAY, dated('$3-Mar-$1 '), { kind: 'local', seconds: wall(DAY) }],
  ['serial dates', DAY, serial, { kind: 'local', seconds: wall(DAY) }],
  ['a day that could be a month', DAY, dated('$2/$3/$1 '), { kind: 'time-of-day', seconds: 36_900 }],
  ['a late day', '2024-03-25T10:15:00', dated('$2/$3/$1 '), { kind: 'local', seconds: wall('2024-03-25T10:15:00') }],
  ['a midnight', '2024-03-05T23:59:58', dated('$2/$3/$1 '), { kind: 'local', seconds: wall('2024-03-05T23:59:58') }],
  ['Unix time', DAY, (text) => 1000 * wall(text), { kind: 'unix', seconds: wall(DAY) }],
])('stamps with %s state their start', async (_, from, write, start) => {
  const table = await read(from, write);
  expect([table.start, table.fs, table.values]).toEqual([start, 10, [SAMPLES]]);
});

test.each([
  ['back', '2024-10-27T02:59:58', iso, { jumpS: -3600, timeZone: 'Europe/Berlin' }, /end of summer time\.$/],
  ['back, elsewhere', '2024-11-03T01:59:58', iso, { jumpS: -3600, timeZone: 'Europe/Berlin' }, /name the zone/],
  ['back, in serial dates', '2024-10-27T02:59:58', serial, { jumpS: -3600 }, /end of summer time/],
  ['back, with no date', '2024-10-27T02:59:58', dated(''), { jumpS: -3600 }, /end of summer time/],
  ['forward', '2024-03-31T01:59:58', iso, { jumpS: 3600, timeZone: 'Europe/Berlin' }, /start of summer time\.$/],
  ['forward, in a zone not named', '2024-03-10T01:59:58', iso, { jumpS: 3600 }, /start of summer time/],
])('a clock that is set %s gives continuous samples', async (_, from, write, options, warning) => {
  const table = await read(from, write, options);
  expect([table.values, table.gaps, table.start.seconds % 86_400]).toEqual([[SAMPLES], [], wall(from) % 86_400]);
  expect(table.warnings).toEqual([expect.stringMatching(warning)]);
});

test('an hour that is missing on another night is a gap, and a step back by day is refused', async () => {
  expect((await read('2024-06-12T01:59:58', iso, { jumpS: 3600 })).gaps).toHaveLength(1);
  await expect(read('2024-10-27T14:59:58', iso, { jumpS: -3600 })).rejects.toThrow('runs backwards by 3600 s');
});
