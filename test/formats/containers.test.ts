import { describe, expect, test } from 'vitest';
import { openSignalFile } from '../../main/formats/open.ts';
import {
  dicomBytes,
  hdf5Bytes,
  mat4Bytes,
  movesensePackets,
  put,
  WAVE,
  wavBytes,
  xdfBytes,
  xlsxBytes,
} from './container-samples.ts';
import { matBytes, range, readAll, written } from './support.ts';

const TEN_O_CLOCK = Date.UTC(2024, 4, 6, 10) / 1000;
const SHORT = WAVE.slice(0, 20);
const described = ({ channels }: { channels: { name: string; unit: string; fs: number }[] }): string[] =>
  channels.map(({ name, unit, fs }) => `${name} ${fs} ${unit}`.trim());

describe('MATLAB', () => {
  test.each([
    ['rates named after them', { ecg: [SHORT], fs_ecg: [[25]], abp: [WAVE], fs: [[50]] }],
    ['structs', { ecg: { data: [SHORT], fs: [[25]] }, abp: { data: [WAVE], fs: [[50]] } }],
    ['times', { ecg: [SHORT], t_ecg: [range(20, (i) => i / 25)], abp: [WAVE], t_abp: [range(60, (i) => i / 50)] }],
  ])('signals of two lengths have their own %s, and the longest stays first', async (_, variables) => {
    const file = await readAll({ 'r.mat': matBytes(variables) });
    expect([described(file), file.values]).toEqual([
      ['abp 50', 'ecg 25'],
      [WAVE, SHORT],
    ]);
  });

  test("a shorter signal does not take the longest one's rate", async () => {
    const { names, warnings } = await readAll({ 'r.mat': matBytes({ abp: [WAVE], ecg: [SHORT], fs: [[50]] }) });
    expect([names, warnings]).toEqual([['abp'], [expect.stringContaining('left out: ecg')]]);
  });

  test("nor does the longest take another struct's", async () => {
    const reading = readAll({ 'r.mat': matBytes({ ecg: [WAVE], cuff: { abp: [SHORT], fs: [[9]] } }) });
    await expect(reading).rejects.toMatchObject({ problem: { question: { option: 'fs' } } });
  });

  test("AcqKnowledge's interval, labels and units", async () => {
    const variables = {
      data: [WAVE, WAVE],
      labels: ['ECG', 'RSP'],
      units: ['mV', 'V '],
      isi: [[4]],
      isi_units: ['ms'],
    };
    expect(described(await readAll({ r: mat4Bytes(variables) }))).toEqual(['ECG 250 mV', 'RSP 250 V']);
  });

  test("LabChart's channels and blocks", async () => {
    const day = 719_529 + TEN_O_CLOCK / 86_400;
    // biome-ignore format: a column for each block
    const variables = {
      data: [[...WAVE, ...SHORT]], datastart: [[1, 41], [61, -1]], dataend: [[40, 60], [80, -1]],
      samplerate: [[20, 10], [20, 0]], titles: ['ECG  ', 'Pleth'], unittext: ['V'], unittextmap: [[1, -1], [1, -1]],
      blocktimes: [[day], [day + 5 / 86_400]],
    };
    const file = await readAll({ 'r.mat': mat4Bytes(variables) });
    expect(described(file)).toEqual(['ECG 20 V', 'Pleth 10']);
    expect(file.values).toEqual([[...WAVE.slice(0, 40), ...range(60, () => Number.NaN), ...SHORT], WAVE.slice(40)]);
    expect(file).toMatchObject({ start: { kind: 'local', seconds: TEN_O_CLOCK }, gaps: [{ start: 2, end: 5 }] });
  });

  test('version 7.3, with a struct and a cell of labels', async () => {
    const hdf5 = await hdf5Bytes((file) => {
      const [struct, cells] = [file.create_group('rec'), file.create_group('#refs#')];
      const text = (name: string) =>
        put(
          cells,
          { name, data: Uint16Array.from(Buffer.from(name)), shape: [name.length, 1] },
          { MATLAB_class: 'char' },
        ).create_reference();
      put(struct, { name: 'data', data: Float64Array.from([...WAVE, ...WAVE.toReversed()]), shape: [2, 60] });
      put(struct, { name: 'fs', data: Float64Array.of(50), shape: [1, 1] });
      put(struct, { name: 'labels', data: [text('II'), text('Pleth')] }, { MATLAB_class: 'cell' });
    });
    const file = await readAll({ 'r.mat': Buffer.concat([Buffer.from('MATLAB 7.3 MAT-file'.padEnd(512)), hdf5]) });
    expect([file.format, described(file), file.values]).toEqual([
      'MATLAB',
      ['II 50', 'Pleth 50'],
      [WAVE, WAVE.toReversed()],
    ]);
  });
});

describe('HDF5', () => {
  test('each group has its own rate, scale and start, and no link is followed', async () => {
    const other = written({ 'other.h5': await hdf5Bytes((file) => put(file, { name: 'V5', data: WAVE }, { fs: 50 })) });
    const bytes = await hdf5Bytes((file) => {
      file.create_attribute('patient_id', 'P7');
      const attributes = { sample_rate: 50, units: 'mV', scale_factor: 0.5, start_time: '2024-05-06T10:00:00Z' };
      put(file, { name: 'II', data: Int16Array.from(WAVE) }, attributes);
      const pleth = file.create_group('pleth');
      put(pleth, { name: 'data', data: Float64Array.from(SHORT) });
      put(pleth, { name: 'timestamps', data: Float64Array.from(SHORT, (_, i) => TEN_O_CLOCK + 0.1 + i / 20) });
      pleth.create_soft_link('/pleth', 'circle');
      file.create_external_link(other, '/V5', 'V5');
    });
    const file = await readAll({ 'r.bin': bytes });
    expect(described(file)).toEqual(['II 50 mV', 'pleth 20']);
    expect(file.values).toEqual([WAVE.map((value) => value / 2), [Number.NaN, Number.NaN, ...SHORT]]);
    expect(file).toMatchObject({ start: { kind: 'unix', seconds: TEN_O_CLOCK }, startUnixS: null, patient: 'P7' });
  });

  test('a packed matrix with more values than memory may hold is read a window at a time', async () => {
    const length = 400_000_000;
    const bytes = await hdf5Bytes((file) => {
      const made = {
        name: 'ecg',
        data: new Int16Array(3),
        shape: [1, 3],
        maxshape: [null, 3],
        chunks: [4096, 3],
        compression: 'gzip' as const,
      };
      const dataset = put(file, made, { fs: 500 });
      dataset.resize([length, 3]);
      dataset.write_slice([[length - 2, length], []], Int16Array.of(1, 2, 3, 4, 5, 6));
    });
    const file = await openSignalFile(written({ 'r.h5': bytes }));
    expect([...(await file.read(1, length - 3, 4).finally(file.close))]).toEqual([0, 2, 5, Number.NaN]);
  });
});

describe('Excel', () => {
  const days = (seconds: number): { days: number } => ({ days: 25_569 + (TEN_O_CLOCK + seconds) / 86_400 });

  test('the first sheet with data is read, with its dates to the millisecond', async () => {
    const rows = WAVE.map((value, i) => [days(i / 500), value]);
    const bytes = xlsxBytes([['Age', 54]], [['Bed 4'], ['time', 'ECG (mV)'], ...rows], [[1], [2]]);
    const file = await readAll({ 'r.csv': bytes });
    expect([file.format, described(file), file.values]).toEqual(['Excel', ['ECG 500 mV'], [WAVE]]);
    expect(file).toMatchObject({
      start: { kind: 'local', seconds: TEN_O_CLOCK },
      warnings: [expect.stringMatching(/only its sheet 2/)],
    });
  });

  test('a question names the workbook', async () => {
    const reading = readAll({ 'r.xlsx': xlsxBytes([['ECG'], ...WAVE.map((value) => [value])]) });
    await expect(reading).rejects.toMatchObject({
      problem: { file: expect.stringMatching(/r.xlsx$/), question: { option: 'fs' } },
    });
  });
});

test("DICOM gives its rhythm's leads in their unit", async () => {
  const file = await readAll({ ECG0001: dicomBytes() });
  expect(described(file)).toEqual(['II 50 uV', 'V1 50 uV']);
  expect(file.values[1]).toEqual(WAVE.map((value, i) => (i === 0 ? Number.NaN : 10 - 2.5 * value)));
  expect(file).toMatchObject({ start: { kind: 'unix', seconds: TEN_O_CLOCK + 0.5, zone: '+02:00' }, patient: 'P7' });
});

test("XDF's streams are evened out and put on one clock, and a cut-off file is read as far as it goes", async () => {
  const file = await readAll({ 'r.xdf': xdfBytes().subarray(0, -5) });
  expect(described(file)).toEqual(['ECG Strap 50', 'HR Strap 1']);
  expect([file.startS, file.values[0].slice(50), file.values[1]]).toEqual([-1, WAVE.slice(0, -1), [70, 71, 72]]);
  expect(file).toMatchObject({
    start: { kind: 'uptime', seconds: 1000 },
    warnings: [expect.stringMatching(/cut off/)],
  });
});

test('WAV is read in shares of its full scale, as far as it goes', async () => {
  const { fs, values, warnings } = await readAll({ 'r.wav': wavBytes().subarray(0, -3) });
  expect([fs, values[0], values[1][0]]).toEqual([50, WAVE.slice(0, -1).map((value) => value / 8), -0.5]);
  expect(warnings[1]).toMatch(/cut off/);
});

describe('JSON', () => {
  const clock = { TimeDetailed: { utcTime: TEN_O_CLOCK * 1e6, relativeTime: 3000 } };

  test.each([
    [{ data: movesensePackets.map((ecg) => ({ ecg })) }, 0.000_381_47, { kind: 'uptime', seconds: 5 }],
    [
      { Samples: [clock, ...movesensePackets.map((MeasECGmV) => ({ MeasECGmV }))] },
      1,
      { kind: 'unix', seconds: TEN_O_CLOCK + 2 },
    ],
  ])('Movesense keeps time across lost packets (%#)', async (json, mvPerStep, start) => {
    const file = await readAll({ 'r.json': JSON.stringify(json) });
    expect([described(file), file.start, file.gaps.length]).toEqual([['ECG 125 mV'], start, 1]);
    expect([file.values[0][100], file.values[0][200]]).toEqual([Number.NaN, expect.closeTo(200 * mvPerStep, 5)]);
  });

  test('of another kind is told which is read', async () => {
    await expect(readAll({ 'r.json': '{"ecg": [1, 2]}' })).rejects.toThrow(/Movesense.*PURE/);
    await expect(readAll({ 'r.json': '{"ecg": [1, 2' })).rejects.toThrow(/line 1, the file ends/);
  });
});
