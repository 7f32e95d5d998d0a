import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { LIMITS } from '../../main/files/limits.ts';
import { roleByName } from '../../main/formats/roles.ts';
import { rateIn } from '../../main/formats/table/preamble.ts';
import { openRecording } from '../../main/recording/open.ts';
import { DEVICE_SAMPLES, labChartBlock, SAMPLES } from './device-samples.ts';
import { range, readAll, written } from './support.ts';

const read = (text, options) => readAll({ 'table.csv': text }, options);
const lines = (header, rowAt) => [header, ...SAMPLES.map(rowAt)].join('\n');

test.each(Object.entries(DEVICE_SAMPLES))(
  '%s gives its samples, whatever rate is given',
  async (name, [text, expected]) => {
    for (const options of [{}, { fs: 77 }]) {
      const file = await readAll({ [name]: text }, options);
      const units = file.channels.map(({ unit }) => unit);
      expect({ ...file, units, values: [] }).toMatchObject({ ...expected, gaps: [], warnings: [], startS: 0 });
      expect(file.values[0]).toEqual(SAMPLES);
    }
  },
);

test.each([
  ['# sample_rate_hz=130', 130],
  ['Sampling frequency;"1,000 Hz"', 1000],
  ['Abtastrate: 62,5 Hz', 62.5],
  ['Sample Rate,250,250', 250],
  ['ECG sampled at 360 Hz, lead II', 360],
  ['Sample interval [ms]\t2', 500],
  ['dt = 0.008 s', 125],
  ['Notch filter: 50 Hz', undefined],
  ['RR interval: 833 ms', undefined],
  ['Heart rate: 72', undefined],
  ['offs: 12', undefined],
])('the line %s states a rate of %s', (line, fs) => {
  expect(rateIn(line)).toBe(fs);
});

test('times go before a stated rate that they contradict', async () => {
  const { fs, warnings } = await read(lines('# fs: 500\ntime,II', (value, i) => `${i / 250},${value}`));
  expect([fs, warnings]).toEqual([250, [expect.stringContaining('states a rate of 500 Hz')]]);
});

test('counters and second clocks are no channels, and the others keep their numbers', async () => {
  const text = lines(
    'frame,time,ticks,II,host time (ms)',
    (value, i) => `${i},${i / 50},${640 * i},${value},${20 * i + 7}`,
  );
  expect(await read(text)).toMatchObject({ names: ['II'], channelNumbers: [2], fs: 50 });
});

test('a given rate is for the file that has none, and is warned of if no file has it', async () => {
  const described = async (texts, options) => {
    const [file, reference] = texts.map((text) => written({ 'table.csv': text }));
    const recording = await openRecording({ files: [file], reference, options }, { cache: null });
    await recording.close();
    return recording.description;
  };
  const [stated, bare] = [lines('# fs: 250\nII', String), lines('PPG', String)];
  const both = await described([stated, bare], { fs: 64 });
  expect([both.channels.map(({ fs }) => fs), both.warnings]).toEqual([[250, 64], []]);
  expect((await described([stated], { fs: 250 })).warnings).toEqual([]);
  expect((await described([stated], { fs: 64 })).warnings).toEqual([expect.stringContaining('64 Hz, was not used')]);
});

test('a counter that skips shows a drop-out', async () => {
  const text = lines('sample,II', (value, i) => `${(i + (i >= 300 ? 100 : 0)) % 256},${value}`);
  expect((await read(text, { fs: 100 })).gaps).toEqual([{ start: 2.99, end: 4 }]);
});

test.each([1, 2, 60])('numerics every %i s need no unit', async (stepS) => {
  const text = lines('Time,Pulse,SpO2', (_, i) => `${stepS * i},${70 + (i % 3)},97`);
  expect(await read(text)).toMatchObject({ fs: expect.closeTo(1 / stepS), warnings: [] });
});

test("the empty rows of VitalDB's waves keep their places", async () => {
  const [text] = DEVICE_SAMPLES['vitaldb.csv'];
  const { values } = await read(text.split('\r\n').with(101, ',').join('\n'));
  expect(values[0]).toEqual(SAMPLES.with(100, Number.NaN));
});

describe('blocks', () => {
  test('lie where they were recorded', async () => {
    const { values, gaps, warnings } = await read(`${labChartBlock()}\n${labChartBlock(10)}`);
    expect([values[0].slice(2500), gaps, warnings]).toEqual([SAMPLES, [{ start: 2.556, end: 10 }], []]);
  });

  test('with other channels are refused', async () => {
    await expect(read(`${labChartBlock()}\n${labChartBlock(10, 'Flow\tECG')}`)).rejects.toThrow('other channels');
  });
});

describe('size', () => {
  const limit = (limits) => {
    const before = { ...LIMITS };
    Object.assign(LIMITS, limits);
    onTestFinished(() => void Object.assign(LIMITS, before));
  };
  const text = lines('time,II', (value, i) => `${i / 100},${value}`);

  test('a table that is not held in memory gives the same samples, in either order', async () => {
    limit({ heldTableValues: 100 });
    const [header, ...rows] = text.split('\n');
    for (const ordered of [rows, rows.toReversed()])
      expect((await read([header, ...ordered].join('\n'))).values).toEqual([SAMPLES]);
  });

  test('the limit on values is exact, and a large table is refused before it is read', async () => {
    limit({ tableValues: 1280 });
    expect((await read(text)).values).toEqual([SAMPLES]);
    await expect(read(`${text}\n6.4,1`)).rejects.toThrow('limit of 1280');
    const broken = range(30_000, (i) => (i === 200 ? '1,2,3' : `${i},1`)).join('\n');
    await expect(read(`time,II\n${broken}`)).rejects.toThrow('limit of 1280');
  });

  test('a gzipped table is read, unless it is cut off or a bomb', async () => {
    expect((await read(gzipSync(text))).values).toEqual([SAMPLES]);
    await expect(read(gzipSync(text).subarray(0, -20))).rejects.toThrow('cut off');
    limit({ smallFileBytes: 1000 });
    await expect(read(gzipSync('0\n'.repeat(200_000)))).rejects.toThrow('200 times its size');
  });
});

test.each([
  ['S_1_ECG_EMG_Status1_CAL', 'ignored'],
  ['S_1_ECG_IBI_LA_RA_CAL', 'ignored'],
  ['S_1_ECGtoHR_LA_RA_CAL', 'reference-rate'],
  ['PPG100C', 'reference-ppg'],
])("the maker's name %s has the role %s", (name, role) => {
  expect(roleByName({ name, unit: '', fs: 250 }, false)).toBe(role);
});
