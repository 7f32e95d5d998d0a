import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { openSignalFile } from '../../main/formats/open.ts';
import { int16, range, readAll, written } from './support.ts';

const header = (name, rest = '1 4 4', signal = '16 10/mV 16 0 0 0 0 II') => `${name} ${rest}\n${name}.dat ${signal}\n`;
const samples = int16([10, 20, -32768, 40]);
const VALUES = [1, 2, Number.NaN, 4];
const segments = (second) => ({
  'r.hea': 'r/3 1 4 12\na 4\n~ 4\nb 4\n',
  'a.hea': header('a'),
  'a.dat': samples,
  'b.hea': second,
  'b.dat': samples,
});

test('what a header leaves out has the default of the specification', async () => {
  const { channels, values } = await readAll({ 'r.hea': 'r 1\nr.dat 16\n', 'r.dat': int16([200, -100]) });
  expect([channels[0].fs, channels[0].unit, values]).toEqual([250, 'mV', [[1, -0.5]]]);
});

test('format 212 reads from any sample, and gives NaN outside the record', async () => {
  const bytes = Buffer.from([0x01, 0xf0, 0xff, 0xff, 0x07]);
  const file = await openSignalFile(written({ 'r.hea': header('r', '1 4 3', '212 1'), 'r.dat': bytes }));
  expect([...(await file.read(0, 1, 3))]).toEqual([-1, 2047, Number.NaN]);
  expect([...(await file.read(0, -1, 2))]).toEqual([Number.NaN, 1]);
  await file.close();
});

test('beats beside the header are read, and other marks are not beats', async () => {
  const [normal, rhythm, skip] = [1 << 10, 28 << 10, 59 << 10];
  const marks = int16([normal + 2, rhythm + 1, skip, 1, 0, normal + 1, 0]);
  const { beats } = await readAll({ 'r.hea': header('r'), 'r.dat': samples, 'r.atr': marks });
  expect([...beats]).toEqual([0.5, 16385]);
});

test('a record whose names were put in capitals opens, with its beats', async () => {
  const record = await readAll({ 'R.HEA': header('r'), 'R.DAT': samples, 'R.ATR': int16([1026, 0]) });
  expect([record.values, [...record.beats]]).toEqual([[VALUES], [0.5]]);
});

test('an absent segment is a gap', async () => {
  const { values, gaps } = await readAll(segments(header('b')));
  expect([values, gaps]).toEqual([[[...VALUES, ...range(4, () => Number.NaN), ...VALUES]], [{ start: 1, end: 2 }]]);
});

test.skipIf(!existsSync('/proc/self/fd'))('a record of many segments keeps few of them open', async () => {
  const path = written({ 'r.hea': `r/300 1 4 1200\n${'a 4\n'.repeat(300)}`, 'a.hea': header('a'), 'a.dat': samples });
  const before = readdirSync('/proc/self/fd').length;
  const file = await openSignalFile(path);
  for (const values of await Promise.all([file.read(0, 0, 1200), file.read(0, 0, 1200)]))
    expect([...values]).toEqual(range(300, () => VALUES).flat());
  expect(readdirSync('/proc/self/fd').length - before).toBeLessThan(30);
  await file.close();
});

test('a record that was cut off is read as far as it goes, with a warning', async () => {
  const { values, warnings } = await readAll({ 'r.hea': header('r', '1 4 999999999'), 'r.dat': samples });
  expect([values, warnings]).toEqual([[VALUES], [expect.stringContaining('cut off')]]);
});

test.each(['export/r', 'C:\\data\\r', '/home/lab/r', '../r'])(
  'a header written as %s finds its file beside it',
  async (name) => {
    expect((await readAll({ 'r.hea': header(name), 'r.dat': samples })).values).toEqual([VALUES]);
  },
);

test('a folder before a record that is called by a number announces no segments', async () => {
  expect((await readAll({ '100.hea': header('data/100'), '100.dat': samples })).values).toEqual([VALUES]);
});

test.each([
  ['samples in an empty file', { 'r.hea': header('r', '1 4 999999999'), 'r.dat': '' }, /claims 999999999/],
  ['too many signals', { 'r.hea': header('r', '99999 4 4') }, /limit/],
  ['an unknown format', { 'r.hea': header('r', '1 4 4', '17'), 'r.dat': samples }, /format 17/],
  ['a missing signal file', { 'r.hea': header('r') }, /missing/],
  ['a file above its folder', { 'r.hea': 'r 1 4 4\n../r.dat 16\n' }, /outside its folder/],
  ['itself as a segment', { 'r.hea': 'r/1 1 4 4\nr 4\n' }, /segments of its own/],
  ['a segment at another rate', segments(header('b', '1 8 4')), /8 Hz/],
])('a header that names %s is refused', async (_, files, cause) => {
  await expect(readAll(files)).rejects.toThrow(cause);
});

test.skipIf(process.platform === 'win32')('a link cannot lead out of the folder', async () => {
  const path = written({ 'r.hea': header('r') });
  symlinkSync(written({ 'other.dat': samples }), join(dirname(path), 'r.dat'));
  await expect(openSignalFile(path)).rejects.toThrow(/outside its folder/);
});
