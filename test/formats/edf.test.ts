import { expect, test } from 'vitest';
import { edfBytes, range, readAll } from './support.ts';

const read = (form) => readAll({ 'r.edf': edfBytes(form) });
const COUNTING = range(12, (i) => i);

test('EDF+D has its gaps in their true places', async () => {
  const { values, gaps } = await read({ onsets: [0.5, 1.5, 4.5] });
  expect(gaps).toEqual([{ start: 2, end: 4 }]);
  expect(values).toEqual([COUNTING.toSpliced(8, 0, ...range(8, () => Number.NaN))]);
});

test.each([-1, 0])('a record count of %i is taken from the size of the file', async (stated) => {
  expect((await read({ stated })).values).toEqual([COUNTING]);
});

test('records beyond the stated count are left out with a warning', async () => {
  const { values, warnings } = await read({ stated: 2 });
  expect([values, warnings]).toEqual([[COUNTING.slice(0, 8)], [expect.stringContaining('holds 3')]]);
});

test('a file that was cut off is read as far as it goes, with a warning', async () => {
  const { values, warnings } = await readAll({ 'r.edf': edfBytes({ records: 4, stated: 99 }).subarray(0, -3) });
  expect([values, warnings]).toEqual([[COUNTING], [expect.stringContaining('cut off')]]);
});

test('channels may share a label', async () => {
  const { names, values } = await read({ labels: ['ECG', 'ECG'] });
  expect([...names, ...values]).toEqual(['ECG', 'ECG', COUNTING, COUNTING]);
});

test('a channel whose minimum equals its maximum is invalid, with a warning', async () => {
  const { values, warnings } = await read({ digital: [5, 5] });
  expect([values[0].some(Number.isFinite), warnings]).toEqual([false, [expect.stringContaining('II')]]);
});

test.each([
  [{ records: 0, stated: 99_999_999 }, /claims 99999999/],
  [{ onsets: [0, 5, 2] }, /record 3 starts before/],
  [{ onsets: [0, 1, 9e9] }, /limit/],
])('%j is refused', async (form, cause) => {
  await expect(read(form)).rejects.toThrow(cause);
});
