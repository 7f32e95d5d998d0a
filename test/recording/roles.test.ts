import { expect, test } from 'vitest';
import { referenceText, referenceTrouble } from '../../shared/review/reference.ts';
import { lead, pulse, table } from '../support/monitors.ts';
import { open } from './support.ts';

const time = (t) => t.toFixed(2);
const TRACE = { 'trace.csv': table({ time, G: pulse }) };
const noise = (t) => (Math.sin(12_989.8 * t + 1) * 43_758.5453) % 1;
const breath = (t) => Math.sin(1.6 * t);
const withReference = (columns, form, options) =>
  open(TRACE, { 'ref.csv': table({ 'time (s)': time, ...columns }, form) }, options);

test.each([
  ['a tick counter', { ch1: (t) => 4096 * Math.floor(4 * t), ch2: lead }, ['ignored', 'ecg']],
  ['a counter that wraps', { 'ECG sample': (t) => Math.round(100 * t + 3) % 16, ECG: lead }, ['ignored', 'ecg']],
  ['a number that is held', { ECGAmplitude: (t) => 1 + (Math.floor(t) % 3), II: lead }, ['ignored', 'ecg']],
  ['a lead that is flat', { II: () => 0 }, ['ecg']],
  ['a lead with spikes alone', { 'ECG raw': (t) => Number(Math.round(100 * t) % 80 === 0) }, ['ecg']],
  ['plain names', { ch1: lead, voltage: lead, amplitude: lead, temperature: lead }, ['ecg', 'ecg', 'ecg', 'ignored']],
  ['a held "Pulse"', { II: lead, Pulse: (t) => 70 + (Math.floor(t) % 3) }, ['ecg', 'reference-rate']],
])('roles with %s', async (_, columns, roles) => {
  expect(Object.values((await open({ 'a.csv': table({ time, ...columns }) })).roles)).toEqual(roles);
});

const SLOW = { fs: 1, seconds: 30 };
test.each([
  ['a wave called hr', { hr: (t) => 500 + 60 * pulse(t) }, {}, /"hr".* a pulse wave/],
  ['a wave called hr, at the size of a rate', { hr: (t) => 100 + 30 * pulse(t) }, {}, /"hr".* a pulse wave/],
  ['a noisy rate beside every sample', { HR: (t) => 72 + noise(t) }, {}, /"HR".* a rate/],
  ['an oximeter that loses the pulse', { PR: (t) => [72, 255, 72, 72, 0][t % 5], SpO2: () => 97 }, SLOW, /"PR"/],
  ['figures named after waves', { PLETH_SPO2: () => 97, ECGAmplitude: noise, HR: () => 72 }, SLOW, /"HR"/],
  ['a lead that was never attached', { II: () => 0, PLETH: pulse }, {}, /"PLETH"/],
  ['a lead among others without names', { Fp1: noise, EXG1: breath, EXG2: noise, EXG3: lead }, {}, /"EXG3".* an ECG/],
  ['a pulse wave with any name', { belt: breath, Finger: pulse }, {}, /"Finger".* a pulse wave/],
  ['numbers without a name', { value: () => 72 }, SLOW, /a rate/],
])('the reference is found in %s', async (_, columns, form, text) => {
  const recording = await withReference(columns, form);
  expect([await recording.referenceBpm(), referenceText(recording, recording.roles)]).toEqual([
    72,
    expect.stringMatching(text),
  ]);
});

test("a monitor's figures are logged in seconds, even where one is named after a wave", async () => {
  const recording = await open(TRACE, { 'ref.csv': table({ time: Number, ECGAmplitude: noise, HR: () => 72 }, SLOW) });
  expect(await recording.referenceBpm(10)).toBe(72);
});

test('a rate that has no reading is not drawn towards the next', async () => {
  const recording = await withReference(
    { HR: (t) => (t === 5 ? 255 : 72), 'time (s)': (t) => t + 0.2 * noise(t) },
    SLOW,
  );
  expect(await recording.referenceBpm()).toBe(72);
});

test('a file with nothing usable says so, and does not blame the offset', async () => {
  const recording = await withReference({ ch1: noise, ch2: breath, SpO2: () => 97 });
  const trouble = referenceTrouble(recording, { roles: recording.roles, referenceOffsetS: 0 }, []);
  expect(trouble).toEqual({ cause: 'no-channel', text: expect.not.stringMatching(/offset|overlap/) });
});

test('the user names the channel, by name or number, in either file', async () => {
  const columns = { II: (t) => lead(t, 90), Finger: pulse, noise };
  for (const referenceChannel of ['finger', '2'])
    expect(await (await withReference(columns, {}, { referenceChannel })).referenceBpm()).toBe(72);
  await expect(withReference(columns, {}, { referenceChannel: 'Fnger' })).rejects.toThrow(
    /ref\.csv: .*no channel "Fnger".*Finger/,
  );
  await expect(withReference(columns, {}, { referenceChannel: 'noise' })).rejects.toThrow(/shows no ECG/);
  const { roles } = await open({ 'a.csv': table({ time, cECG1: lead, II: lead }) }, {}, { referenceChannel: 'II' });
  expect(Object.values(roles)).toEqual(['cecg', 'reference-ecg']);
});
