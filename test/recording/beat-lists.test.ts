import { expect, test } from 'vitest';
import { int16, range } from '../formats/support.ts';
import { edf, lead, pulse, table } from '../support/monitors.ts';
import { open } from './support.ts';

const CHEST = { 'a.edf': edf('05.03.2410.16.00', { seconds: 30 }) };
const UTC = { timeZone: 'UTC' };
const START_S = Date.parse('2024-03-05T10:15:00Z') / 1000;

/** Beats at about 110 bpm until `switchS`, and about 72 from then on. */
function beats(switchS = 0, seconds = switchS + 32) {
  const list = [];
  for (let timeS = 0, i = 0; timeS < seconds; i++) {
    const lengthS = (timeS < switchS ? 60 / 110 : 60 / 72) + 0.02 * Math.sin(1.7 * i);
    timeS += lengthS;
    list.push({ timeS, lengthS, ms: Math.round(1000 * lengthS), i });
  }
  return list;
}
const rows = (header, list, rowOf) => [...(header ? [header] : []), ...list.map(rowOf)].join('\n');
const iso = (timeS) => new Date(1000 * (START_S + timeS)).toISOString().slice(0, -1);

test.each([
  ['intervals in ms without a name', rows('', beats(), ({ ms }) => ms)],
  ['many of them', rows('', beats(0, 600), ({ ms }) => ms)],
  ['intervals beside a rate meant for another file', rows('', beats(), ({ ms }) => ms), { fs: 250 }],
  ['intervals in s', rows('IBI', beats(), ({ lengthS }) => lengthS.toFixed(3))],
  ['numbered intervals', rows('beat,RR', beats(), ({ i, ms }) => `${i},${ms}`)],
  [
    'intervals with stamps',
    rows('Phone timestamp;RR-interval [ms]', beats(59), ({ timeS, ms }) => `${iso(timeS)};${ms}`),
  ],
  [
    'intervals stamped each second',
    rows('timestamp,rr', beats(59), ({ timeS, ms }) => `${START_S + Math.ceil(timeS)},${ms}`),
  ],
  ["Empatica's intervals", rows(`${START_S}.000000, IBI`, beats(59), ({ timeS, lengthS }) => `${timeS},${lengthS}`)],
  ['beat times', rows('', beats(), ({ timeS }) => timeS.toFixed(3))],
  ['beat times in ms', rows('R peak (ms),type', beats(), ({ timeS }) => `${Math.round(1000 * timeS)},N`)],
  ['beats in Unix time', rows('', beats(59), ({ timeS }) => Math.round(1000 * (START_S + timeS)))],
  ['beats as dates', rows('time', beats(59), ({ timeS }) => iso(timeS))],
  ['sample numbers', rows('ECG_R_Peaks', beats(), ({ timeS }) => Math.round(360 * timeS)), { fs: 360 }],
  ['times beside sample numbers', rows('sample,time', beats(), ({ timeS }) => `${Math.round(360 * timeS)},${timeS}`)],
])('a reference of %s', async (_, text, options) => {
  const recording = await open(CHEST, { 'ref.txt': text }, { ...UTC, ...options });
  expect([await recording.referenceBpm(0), await recording.referenceBpm(20)]).toEqual([72, 72]);
});

test('where a strap lost its beats there is no reference, and afterwards it is in step again', async () => {
  const kept = beats(78, 100).filter(({ timeS }) => timeS < 71 || timeS > 80);
  const recording = await open(
    CHEST,
    { 'ref.csv': rows('time,RR', kept, ({ timeS, ms }) => `${iso(timeS)},${ms}`) },
    UTC,
  );
  expect(await Promise.all([0, 10, 20].map(recording.referenceBpm))).toEqual([110, null, 72]);
});

test.each([
  ['sample numbers', rows('', beats(), ({ timeS }) => Math.round(360 * timeS))],
  [
    'a pulse wave of the size of intervals',
    table({ ppg: (t) => Math.round(600 + 90 * pulse(t)) }, { hasHeader: false }),
  ],
  ['a lead of the size of intervals', table({ ecg: (t) => Math.round(512 + 300 * lead(t)) }, { hasHeader: false })],
])('the rate is asked for with %s', async (_, text) => {
  await expect(open(CHEST, { 'ref.txt': text })).rejects.toMatchObject({ problem: { question: { option: 'fs' } } });
});

test("a monitor's RR is its breathing rate", async () => {
  const recording = await open(CHEST, {
    'ref.csv': rows('time (s),RR', range(30, Number), (t) => `${t},${16 + (t % 3)}`),
  });
  expect(await recording.referenceBpm()).toBeNull();
});

test('annotated beats give no rate across flutter', async () => {
  const [N, ON, OFF] = [1, 32, 33];
  const marks = [...range(3, () => [N, 100]), [ON, 10], [OFF, 500], ...range(20, () => [N, 100])];
  const annotations = int16([...marks.map(([code, step]) => (code << 10) | step), 0]);
  const recording = await open(CHEST, { 'r.atr': annotations, 'r.hea': 'r 0 100' }, { align: 'together' });
  expect([await recording.referenceBpm(0), await recording.referenceBpm(10)]).toEqual([null, 60]);
});
