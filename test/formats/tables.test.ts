import { describe, expect, test } from 'vitest';
import { readFrameTimes } from '../../main/formats/frame-times.ts';
import { openRecording } from '../../main/recording/open.ts';
import { range, readAll, written } from './support.ts';

const COUNT = 120;
const lead = (i) => ((i * 37) % 41) / 8 - 2;
const LEAD = range(COUNT, lead);
const lines = (header, rowAt) => [header, ...range(COUNT, rowAt)].join('\n');
const timed = (name, timeAt) => lines(`${name},II`, (i) => `${timeAt(i)},${lead(i)}`);
const clean = timed('time', (i) => (i / 100).toFixed(2));
const read = (content, options = {}) => readAll({ 'table.csv': content }, options);
const fraction = (i) => (i / 100).toFixed(2).padStart(5, '0');
const withLine = (text, index, line) => text.split('\n').with(index, line).join('\n');

describe('the same samples come from a table with', () => {
  test.each(
    Object.entries({
      tabs: clean.replaceAll(',', '\t'),
      spaces: clean.replaceAll(',', '   '),
      bars: clean.replaceAll(',', '|'),
      'decimal commas': clean.replaceAll(',', ';').replaceAll('.', ','),
      'quoted decimal commas': clean.replace(/[^,\n]+/g, (cell) => `"${cell.replace('.', ',')}"`),
      'a byte-order mark and CRLF': `\ufeff${clean.replaceAll('\n', '\r\n')}`,
      'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
      'a legacy code page': Buffer.from(`Messung für Raum 3\n${clean}`, 'latin1'),
      'titles and comments': `Study 12, visit 3\n# exported 2024-03-05\n\n${clean}\n# end`,
      'a row of totals': `${clean}\nTotal,31.5`,
      'a units row': clean.replace('\n', '\ns,mV\n'),
      'empty rows': clean.replace('\n0.50', '\n\n,\n0.50'),
      'a row written twice': clean.replace(/\n0\.50.*/, '$&$&'),
      'newest rows first': lines('TIME,II', (i) => `${(COUNT - 1 - i) / 100},${lead(COUNT - 1 - i)}`),
      milliseconds: timed('Time [ms]', (i) => 10 * i),
      'Unix seconds': timed('timestamp', (i) => (1.7e9 + i / 100).toFixed(2)),
      'Unix milliseconds': timed('timestamp', (i) => 1.7e12 + 10 * i),
      'clock times across midnight': timed('time', (i) =>
        i < 50 ? `23:59:59.${50 + i}` : `00:00:${fraction(i - 50)}`,
      ),
      'ISO dates': timed('time', (i) => `2024-03-05T10:00:${fraction(i)}Z`),
      'day-first dates': timed('time', (i) => `05.03.2024 10:00:${fraction(i)}`),
      "a month's name": timed('time', (i) => `05-Mar-2024 10:00:${fraction(i)}`),
      'spreadsheet serial dates': timed('datetime', (i) => 45356.5 + i / 8_640_000),
      "a device's milliseconds since it was switched on": timed('time', (i) => 123_456_789 + 10 * i),
      'full-width digits': withLine(clean, 1, '０．００,－２'),
      'units in the cells': lines('time,II', (i) => `${10 * i} ms,${lead(i)} mV`),
    }),
  )('%s', async (_, content) => {
    const table = await read(content);
    expect([table.names, table.fs, table.startS, table.values]).toEqual([['II'], 100, 0, [LEAD]]);
  });
});

describe('a flawed cell spoils only itself', () => {
  const untimed = lines('I,II', (i) => `${lead(i)},${lead(i)}`);
  test.each(['', 'NaN', '#DIV/0!', 'about 3'].flatMap((cell) => [0, 50].map((row) => [cell, row])))(
    '"%s" in row %i',
    async (cell, row) => {
      const table = await read(withLine(untimed, row + 1, `${cell},${lead(row)}`), { fs: 100 });
      expect([table.names, table.values]).toEqual([
        ['I', 'II'],
        [LEAD.with(row, Number.NaN), LEAD],
      ]);
    },
  );

  test('in a table of one column, where dropping it would move every later sample', async () => {
    const table = await read(withLine(lines('II', lead), 51, '#VALUE!'), { fs: 100 });
    expect(table.values).toEqual([LEAD.with(50, Number.NaN)]);
    expect(table.warnings.join()).toContain('line 52');
  });
});

describe('time', () => {
  test('uneven times are resampled, and a pause stays a gap', async () => {
    const timeAt = (i) => i / 30 + 0.012 * Math.sin(i) + (i >= 60 ? 1 : 0);
    const { fs, gaps, values } = await read(lines('time,G', (i) => `${timeAt(i)},${timeAt(i)}`));
    expect(gaps).toEqual([{ start: timeAt(59), end: timeAt(60) }]);
    const inGap = (timeS) => timeS > timeAt(59) && timeS < timeAt(60);
    expect(values[0]).toEqual(values[0].map((_, i) => (inGap(i / fs) ? Number.NaN : expect.closeTo(i / fs, 6))));
  });

  test('stamps that are coarser than the sampling are spread', async () => {
    const table = await read(timed('time (s)', (i) => Math.floor(i / 20)));
    expect([table.fs, table.values]).toEqual([20, [LEAD]]);
  });

  test('a rate beside a waveform does not turn milliseconds into seconds', async () => {
    expect((await read(lines('time,HR,PPG', (i) => `${20 * i},70,${lead(i)}`))).fs).toBe(50);
  });

  test("a monitor's slow rate has no gaps between its readings", async () => {
    const table = await read(lines('time,HR', (i) => `${4 + 8 * i},70`));
    expect([table.startS, table.fs, table.gaps]).toEqual([4, 1 / 8, []]);
  });

  test.each([
    ['10:00:05', '10:00:00', -5],
    ['23:59:58', '00:01:03', 65],
  ])('a recording from %s and a reference from %s are aligned by their clocks', async (own, other, startS) => {
    const table = (start, name) => {
      const clockAt = (i) => new Date(Date.parse(`2024-03-05T${start}Z`) + 100 * i).toISOString().slice(11, 23);
      return written({ 'table.csv': lines(`time,${name}`, (i) => `${clockAt(i)},70`) });
    };
    const spec = { files: [table(own, 'G')], reference: table(other, 'HR'), options: {} };
    const recording = await openRecording(spec, { cache: null });
    await recording.close();
    expect(recording.description.referenceSpan.start).toBe(startS);
  });

  test.each([
    ['Unix seconds, minutes apart', (i) => 1.7e9 + 300 * i, 1 / 300, 1.7e9],
    ['serial dates, which name no time zone', (i) => 45356.5 + i / 86_400, 1, null],
  ])('a rate is timed by %s', async (_, timeAt, fs, startUnixS) => {
    expect(await read(lines('time,HR', (i) => `${timeAt(i)},70`))).toMatchObject({ fs, startUnixS });
  });

  test('frame times without a plain name are the last column, and state their start', async () => {
    const path = written({ 'times.csv': lines('pts,pts_time', (i) => `${512 * i},${1.7e9 + i / 32}`) });
    const { times, start } = await readFrameTimes(path);
    expect([start, times[1]]).toEqual([{ kind: 'unix', seconds: 1.7e9 }, 1 / 32]);
  });

  test('frame times keep their Unix start', async () => {
    const path = written({ 'times.csv': lines('frame,timestamp', (i) => `${i},${1.7e9 + i / 32}`) });
    const { times, startUnixS } = await readFrameTimes(path);
    expect([startUnixS, [...times]]).toEqual([1.7e9, range(COUNT, (i) => i / 32)]);
  });
});

test('one column of decimal commas with no header is not two channels', async () => {
  const text = LEAD.map((value) => value.toFixed(3).replace('.', ',')).join('\n');
  expect((await read(text, { fs: 100 })).values).toEqual([LEAD]);
});

test.each([
  ['fs', lines('II', lead), { fs: 100 }],
  ['timeUnit', timed('time', (i) => 10_000 * i), { timeUnit: 'us' }],
  ['decimal', lines('t (ms);II', (i) => `${10 * i};${i % 2 ? '1.234' : '987'}`), { decimal: ',' }],
])('a table that leaves %s open asks, and opens with the answer', async (option, content, answer) => {
  await expect(read(content)).rejects.toMatchObject({ problem: { question: { option } } });
  expect((await read(content, answer)).fs).toBe(100);
});

test.each([
  ['', /empty/],
  ['time,II\n', /no table of numbers/],
  [withLine(clean, 100, '0.10,1'), /runs backwards/],
  [withLine(clean, 100, '0,99,1,5'), /Line 101 has 4 values/],
])('a broken table is refused with its cause (%#)', async (content, cause) => {
  await expect(read(content)).rejects.toThrow(cause);
});
