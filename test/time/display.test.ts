import fc from 'fast-check';
import { expect, test } from 'vitest';
import { elapsed, type TimeWriter, timeWriter } from '../../shared/time/display.ts';

function writerFrom(iso: string, durationS: number, timeZone = 'Europe/Berlin', hasDate = true): TimeWriter {
  const clock = { startUnixS: Date.parse(iso) / 1000, timeZone, hasDate, isZoneAssumed: false };
  return timeWriter({ clock, durationS }, 'clock');
}

const plain = timeWriter({ durationS: 7200 }, 'clock');
const afternoon = writerFrom('2026-03-02T13:00:00Z', 1800);
const summerEnds = writerFrom('2026-10-24T20:00:00.4Z', 30 * 3600);
const undated = writerFrom('1970-01-01T23:50:00Z', 1800, 'UTC', false);

test('without a clock, times count from the start', () => {
  expect([1560, 3723.5, 59.96, -5].map((timeS) => elapsed(timeS))).toEqual(['26:00', '1:02:03.5', '1:00', '−0:05']);
  expect(plain.span({ start: 27.8, end: 32 })).toBe('0:27.8–0:32.0');
  expect(['26:00', '1560', '1560 s', '90:00', '0:12,5'].map((text) => plain.parse(text))).toEqual([
    1560, 1560, 1560, 5400, 12.5,
  ]);
  for (const text of ['', '1,560', '1:75', '1:75:00', '-3', 'noon']) expect(plain.parse(text), text).toBeNull();
});

test('clock time names the day after midnight, and the offset in the hour that comes twice', () => {
  expect(afternoon.span({ start: 1560, end: 1570 })).toBe('14:26:00–14:26:10');
  expect(['14:26', '14:26:00', '1560', '26:00'].map((text) => afternoon.parse(text))).toEqual([1560, 1560, 1560, null]);
  expect(undated.span({ start: 590, end: 610 })).toBe('day 1, 23:59:50–day 2, 00:00:10');
  expect(undated.parse('0:05')).toBe(900);
  expect([0, 4.5, 5.5, 6.5].map((hours) => summerEnds.time(3600 * hours))).toEqual([
    '24 Oct 22:00:00',
    '25 Oct 02:30:00 UTC+02:00',
    '25 Oct 02:30:00 UTC+01:00',
    '25 Oct 03:30:00',
  ]);
  expect(summerEnds.parse('2:30', 6 * 3600)).toBe(5.5 * 3600 - 0.4);
});

test('what is written is read back', () => {
  for (const [times, durationS] of [
    [plain, 7200],
    [undated, 1800],
    [summerEnds, 30 * 3600],
  ] as const)
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 10 * durationS }), (tenths) => {
        expect(times.parse(times.time(tenths / 10, 1))).toBeCloseTo(tenths / 10, 3);
      }),
      { seed: 1 },
    );
});

test('ticks are round on the clock that is shown, and none lies before the start', () => {
  expect(plain.ticks({ start: -500, end: 1900 }, 5).map(({ text }) => text)).toEqual([
    '0:00',
    '10:00',
    '20:00',
    '30:00',
  ]);
  expect(writerFrom('2026-03-02T22:43:20Z', 1800).ticks({ start: 0, end: 1800 }, 4)).toEqual([
    { timeS: 400, text: '2 Mar 23:50:00' },
    { timeS: 1000, text: '3 Mar 00:00:00' },
    { timeS: 1600, text: '00:10:00' },
  ]);
});

test("a stored summary is shown in the chosen time, except for the reviewer's own words", () => {
  expect(plain.summary('Undid: Accepted the window 1560-1570 s')).toBe('Undid: Accepted the window 26:00–26:10');
  expect(afternoon.summary('Relabelled the finding pause at 27.8-31.9 s as slow')).toBe(
    'Relabelled the finding pause at 14:00:27.8–14:00:31.9 as slow',
  );
  expect(plain.summary('Reopened as version 2: look at 10-20 s')).toBe('Reopened as version 2: look at 10-20 s');
});
