import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { alignSources } from '../../main/recording/clock/align.ts';
import { givenOffset } from '../../main/recording/clock/improvement.ts';
import { startIso } from '../../shared/time/start.ts';
import { int16, range } from '../formats/support.ts';
import { edf, lead, monitor, table } from '../support/monitors.ts';
import { open } from './support.ts';

beforeEach(() => void vi.stubEnv('TZ', 'UTC'));
afterEach(() => void vi.unstubAllEnvs());

const BERLIN = { timeZone: 'Europe/Berlin' };
const unixS = (iso) => Date.parse(iso) / 1000;
const unixLead = (iso) => table({ time: (t) => (unixS(iso) + t).toFixed(2), ECG: lead });
const level = (start, value, more) => edf(start, { signals: { ECG: () => value }, ...more });
const wfdbRates = (when, switchS) => ({
  'n.hea': `n 1 1 ${switchS + 30} ${when}\nn.dat 16 1/bpm 16 0 0 0 0 HR\n`,
  'n.dat': int16(range(switchS + 30, (t) => (t < switchS ? 110 : 72))),
});

describe('a reference that starts earlier is compared at the right time', () => {
  test.each([
    ['EDF', edf('05.03.2410.16.00'), { 'm.edf': monitor('05.03.2410.15.00', 60) }],
    ['WFDB', edf('05.03.2410.16.00'), wfdbRates('10:15:00 05/03/2024', 60)],
    ['over midnight at new year', edf('01.01.2500.00.30'), wfdbRates('23:59:30 31/12/2024', 60)],
    ['over midnight, without a date', edf('06.03.2400.00.30'), wfdbRates('23:59:30', 60)],
    ['with the dates removed', edf('01.01.8500.00.30'), { 'm.edf': monitor('01.01.8523.59.30', 60) }],
    ['as summer time ends', edf('27.10.2402.00.30'), { 'm.edf': monitor('27.10.2402.59.30', 60) }, BERLIN],
    ['as summer time starts', edf('31.03.2403.00.30'), { 'm.edf': monitor('31.03.2401.59.30', 60) }, BERLIN],
    ['local beside Unix time', unixLead('2024-07-05T08:16:00Z'), { 'm.edf': monitor('05.07.2410.15.00', 60) }, BERLIN],
    ['in the second 02:15', unixLead('2024-10-27T01:16:00Z'), { 'm.edf': monitor('27.10.2402.15.00', 60) }, BERLIN],
  ])('%s', async (_, file, reference, options) => {
    const recording = await open({ chest: file }, reference, options);
    expect(await recording.referenceBpm()).toBe(72);
    expect(recording.alignment.notes).toEqual(['By their stated starts, the reference starts 1 min before file 1.']);
  });

  test('in a zone that nobody named, with a warning', async () => {
    const recording = await open(
      { 'a.csv': unixLead('2024-07-05T08:16:00Z') },
      { 'm.edf': monitor('05.07.2410.15.00', 60) },
    );
    expect([await recording.referenceBpm(), startIso(recording)]).toEqual([72, '2024-07-05T10:16:00.000+02:00']);
    expect(recording.warnings.join()).toMatch(/one time zone only/);
  });

  test('to the fraction of a second that EDF+ gives', async () => {
    const recording = await open(
      { 'a.edf': edf('05.03.2410.16.00', { fractionS: 0.25 }) },
      wfdbRates('10:15:00.5 05/03/2024', 60),
    );
    expect(recording.alignment.streams[1][0].shiftS).toBe(-59.75);
  });

  test('when it is in parts', async () => {
    const parts = {
      'b.edf': monitor('05.03.2410.15.50', 10),
      'a.edf': monitor('05.03.2410.14.50', 60, { seconds: 60 }),
    };
    const recording = await open({ 'c.edf': edf('05.03.2410.15.40', { seconds: 40 }) }, parts);
    expect([await recording.referenceBpm(0), await recording.referenceBpm(25)]).toEqual([110, 72]);
  });
});

test('a reference from another hour is compared with nothing, unless the user says that its clock was wrong', async () => {
  const files = [{ 'a.edf': edf('05.03.2412.00.00') }, { 'm.edf': monitor('05.03.2410.00.00', 0) }];
  const [stated, together] = [await open(...files), await open(...files, { align: 'together' })];
  expect([await stated.referenceBpm(), await together.referenceBpm()]).toEqual([null, 72]);
  expect(stated.warnings.join()).toMatch(/ends 1 h 59 min before the start of file 1/);
});

test('a placeholder is no start, and the start of the reference alone is not the recording’s', async () => {
  const recording = await open({ 'a.edf': edf('01.01.8500.00.00') }, { 'm.edf': monitor('05.03.2410.00.00', 0) });
  expect([await recording.referenceBpm(), recording.clock]).toEqual([72, undefined]);
  expect(recording.warnings.join()).toMatch(/only the reference states a start/);
});

test('an offset that a script gave for the unread starts is not applied twice', async () => {
  const files = [{ 'a.edf': edf('05.03.2410.16.00') }, { 'm.edf': monitor('05.03.2410.15.00', 60) }];
  const [{ opened }, asked] = [await open(...files), await open(...files, { align: 'stated' })];
  expect([-60.5, 0.5, undefined].map((givenS) => givenOffset(opened, givenS).offsetS)).toEqual([-0.5, 0.5, 0]);
  expect(givenOffset(asked.opened, -60).offsetS).toBe(-60);
});

describe('consecutive files are one recording', () => {
  test.each([
    ['in any order', ['05.03.2410.00.20', '05.03.2410.00.00'], [2, 1]],
    ['when the files are to start together', ['05.03.2410.00.20', '05.03.2410.00.00'], [2, 1], { align: 'together' }],
    ['over midnight', ['05.03.2423.59.40', '06.03.2400.00.00'], [1, 2]],
    ['over midnight, without dates', ['01.01.8500.00.01', '01.01.8523.59.41'], [2, 1]],
    ['as summer time ends', ['27.10.2402.00.00', '27.10.2402.59.40'], [2, 1], BERLIN],
    ['as summer time ends in a zone that nobody named', ['03.11.2401.59.40', '03.11.2401.00.00'], [1, 2]],
    ['as summer time starts in a zone that nobody named', ['31.03.2401.59.40', '31.03.2403.00.00'], [1, 2]],
  ])('%s', async (_, [first, second], values, options) => {
    const recording = await open({ 'a.edf': level(first, 1), 'b.edf': level(second, 2) }, {}, options);
    expect([recording.durationS, recording.channels.length, recording.gaps]).toEqual([40, 1, []]);
    expect(await recording.valuesAt(19.99, 20)).toEqual(values);
  });

  test('with a gap, another rate, and a channel that comes and goes', async () => {
    const later = edf('05.03.2410.00.30', { fs: 200, signals: { PLETH: () => 5, ECG: () => 2 } });
    const recording = await open({ 'a.edf': level('05.03.2410.00.00', 1), 'b.edf': later });
    expect(recording.channels.map(({ name, fs, samples }) => [name, fs, samples])).toEqual([
      ['ECG', 200, 10_000],
      ['PLETH', 200, 10_000],
    ]);
    expect([recording.gaps, await recording.valuesAt(10, 25, 35)]).toEqual([
      [{ start: 20, end: 30 }],
      [1, Number.NaN, 2],
    ]);
    expect(recording.said).toMatch(/Files 1 and 2 follow each other by their own times, with 1 gap of up to 10 s/);
  });

  const part = (value, fromS = 0, more) => table({ time: (t) => (fromS + t).toFixed(2), II: () => value }, more);
  test.each([
    ['times that go on', { 'z.csv': part(2, 20), 'a.csv': part(1) }],
    ['names, where the times begin again', { 'rec_10.csv': part(2), 'rec_9.csv': part(1) }],
    ['serial numbers', { 'ecg_001.csv': part(1), 'ecg_002.csv': part(2) }],
    ['times, where only the first has names', { xaa: part(1), xab: part(2, 20, { hasHeader: false }) }],
    ['request', { 'day.csv': part(1), 'night.csv': part(2) }, { align: 'follow' }],
  ])('tables, by their %s', async (_, files, options) => {
    const recording = await open(files, {}, options);
    expect([recording.channels.length, await recording.valuesAt(5, 25)]).toEqual([1, [1, 2]]);
  });

  test.each([
    ['leads in files of their own', { 'lead1.csv': part(1), 'lead2.csv': part(2) }],
    ['two devices', { 'a1.edf': level('05.03.2410.00.00', 1), 'a2.edf': level('05.03.2410.00.00', 2) }],
  ])('but not %s', async (_, files) => {
    const { channels, durationS, warnings } = await open(files);
    expect([channels.length, Math.round(durationS), warnings]).toEqual([
      2,
      20,
      [expect.stringContaining('side by side')],
    ]);
  });

  test('and files that are weeks apart are refused', async () => {
    const files = { 'a.edf': edf('05.03.2410.00.00'), 'b.edf': edf('25.03.2410.00.20') };
    await expect(open(files)).rejects.toThrow(/b\.edf: .* and a\.edf were recorded 20 d apart/);
  });
});

test.each([
  ['P1 F 02-MAY-1951 Smith_Jane', 'P2 M 09-JUN-1950 Smith_John', true],
  ['P1 F 02-MAY-1951 Smith_Jane', 'P1 X X X', false],
  ['P1 F 02-MAY-1951 Smith_Jane', 'Jane Smith', false],
  ['X X X X', 'P2 M X X', false],
])('"%s" and "%s" are warned of: %s', async (a, b, isWarned) => {
  const { said } = await open({
    'a.edf': edf('05.03.2410.00.00', { patient: a }),
    'b.edf': edf('05.03.2410.00.20', { patient: b }),
  });
  expect([said.includes('different patients'), /Smith|P1/.test(said)]).toEqual([isWarned, false]);
});

test.each([
  ['is used where it fits', '2024-03-05T10:16:00Z', -60, /stamp may as well/],
  ['is passed over where it does not', '2025-01-09T08:00:00Z', 0, /passed over/],
])("a video's stamp %s", async (_, stamp, shiftS, warning) => {
  const [signals] = (await open({ 'm.edf': monitor('05.03.2410.15.00', 60) })).opened.sources;
  const video = { start: { kind: 'unix', seconds: unixS(stamp), isDoubtful: true }, info: { durationS: 20 } };
  const sources = [
    { source: { path: 'v.mp4', kind: 'video' }, video },
    { ...signals, source: { path: 'm.edf', kind: 'reference' } },
  ];
  const { alignment, warnings } = alignSources(sources, video, {});
  expect([alignment.streams[0][0].shiftS, warnings.join()]).toEqual([shiftS, expect.stringMatching(warning)]);
});
