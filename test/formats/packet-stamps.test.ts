import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tableSignals } from '../../main/formats/table/signals.ts';
import { range } from './support.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 30);
const levelOf = (sample) => (sample * 37) % 1009;
const toMs = (timeS) => Math.round(1000 * timeS) / 1000;

function opened(times, samples, name = 'ECG') {
  const columns = [
    { name: 'time', unit: 's', values: Float64Array.from(times) },
    { name, unit: '', values: Float64Array.from(samples, levelOf) },
  ];
  return tableSignals('table.csv', 'Table', { columns, warnings: [] }, {});
}
const valuesOf = async (file) => [...(await file.read(0, 0, file.channels[0].samples))];

/** The stamp of a packet's row `i`, from the packet's own. */
const STAMPS = {
  'once a packet': (packetS, i) => (i === 0 ? packetS : Number.NaN),
  'alike for a packet': (packetS) => packetS,
  'in a burst': (packetS, i, fs) => packetS + (0.07 * i) / fs,
};

test.each(Object.keys(STAMPS))('samples stamped %s are even, and a drop-out stays a gap', async (style) => {
  const link = fc.record({
    fs: fc.constantFrom(64, 125, 130, 250, 256, 360, 500, 512),
    packetS: fc.constantFrom(0.05, 0.1, 0.256, 0.48, 1),
    jitter: fc.constantFrom(0, 0.1, 0.3),
    lostS: fc.constantFrom(0, 0.6, 3),
    lateness: fc.infiniteStream(fc.noBias(fc.nat(1000))),
  });
  const property = fc.asyncProperty(link, async ({ fs, packetS, jitter, lostS, lateness }) => {
    const size = Math.round(packetS * fs);
    const [count, lost] = [20, lostS].map((seconds) => Math.ceil((seconds * fs) / size));
    const packets = range(count, (packet) => packet + (packet > count / 2 ? lost : 0));
    const times = packets.flatMap((packet) => {
      const stampS = (packet * size) / fs + (Math.min(0.05, jitter * packetS) * lateness.next().value) / 1000;
      return range(size, (i) => toMs(STAMPS[style](stampS, i, fs)));
    });
    const samples = packets.flatMap((packet) => range(size, (i) => packet * size + i));
    const file = opened(times, samples);
    const values = await valuesOf(file);
    expect([file.channels[0].fs, file.gaps.length, file.warnings]).toEqual([fs, Math.sign(lost), []]);
    expect(values.filter(Number.isFinite).join()).toBe(samples.map(levelOf).join());
    expect(Math.abs(values.length - samples.at(-1) - 1)).toBeLessThan(lost ? 0.05 * fs : 1);
  });
  await fc.assert(property, { seed: 3, numRuns: RUNS, endOnFailure: true });
});

const wobble = (i) => ((i * 7919) % 101) / 101;

test.each([
  ['rounded to five digits', 125, 30, (i) => Number((90 + i / 125).toPrecision(5))],
  ['rounded ever more coarsely', 125, 1100, (i) => Number((i / 125).toPrecision(5))],
  ['rounded to less than a step', 80, 20, (i) => Number((i / 80).toFixed(2))],
  ['in whole seconds, from the middle of one', 250, 20, (i) => Math.floor(0.6 + i / 250)],
  ['counted back from each arrival', 130, 30, (i) => toMs(i / 130 + 0.04 * wobble(Math.floor(i / 73)))],
  ['late by up to three steps', 250, 20, (i) => toMs((i + 3 * wobble(i)) / 250)],
  ['of packets that differ in size', 250, 20, (i) => Math.ceil((i + 1) / 31) * 0.124 + (i % 93 < 31 ? 0.124 : 0)],
  ['in bursts four seconds apart', 250, 40, (i) => 4 * Math.floor(i / 1000) + (i % 1000) / 1e5],
  ['held up by a stall', 250, 30, (i) => Math.max(0.1 * Math.floor(i / 25), i > 2500 ? 13 + (i - 2500) / 1e4 : 0)],
])('no sample is lost to stamps that are %s', async (_, fs, seconds, timeAt) => {
  const samples = range(fs * seconds, (i) => i);
  const file = opened(samples.map(timeAt), samples);
  expect([file.channels[0].fs, file.gaps, file.warnings]).toEqual([fs, [], []]);
  expect((await valuesOf(file)).join()).toBe(samples.map(levelOf).join());
});

test("a sampler whose clock wanders stays on the stamps' time", async () => {
  const samples = range(50 * 1200, (i) => i);
  const timeAt = (i) => i / 50 + 1.5 * Math.sin(i / 15_000);
  const file = opened(
    samples.map((i) => timeAt(i - (i % 25))),
    samples,
  );
  const [{ fs, samples: count }] = file.channels;
  expect([count / fs, file.gaps]).toEqual([expect.closeTo(timeAt(samples.length), 0), []]);
});

test.each([
  ['a camera that is off half of the time', 'G', 30],
  ['a lead that is lost half of the time', 'ECG', 250],
])('%s keeps its rate and its gaps', (_, name, fs) => {
  const samples = range(20 * fs, (i) => i).filter((i) => Math.floor(i / fs) % 2 === 0);
  const file = opened(
    samples.map((i) => i / fs),
    samples,
    name,
  );
  expect([file.channels[0].fs, file.gaps.length]).toEqual([fs, 9]);
});
