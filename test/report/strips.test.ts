import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lanesOf } from '../../main/report/strips/lanes.ts';
import { plansOf } from '../../main/report/strips/plan.ts';
import { openLibrary } from '../service/library.ts';
import { linesOf, pagesOf } from '../support/pdf.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable } from '../support/tables.ts';

const MM = 72 / 25.4;
const sizeOf = (values) => Math.max(...values) - Math.min(...values);
const sizeMm = (line, axis) => sizeOf(line.map((point) => point[axis])) / MM;

/** A lead in mV and one without a unit, from 8 o'clock on. The heart stands still from 12 to 24 s. */
async function paused() {
  const folder = scratchFolder();
  const file = writeEcgTable(join(folder, 'bed.csv'), { pause: [12, 24] });
  const rows = readFileSync(file, 'utf8')
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').map(Number));
  const stamped = rows.map(([timeS, ...leads]) => [
    new Date(Date.UTC(2024, 2, 5, 8) + Math.round(1000 * timeS)).toISOString(),
    ...leads,
  ]);
  writeFileSync(file, ['time,cECG1 (mV),cECG2', ...stamped].join('\n'));
  const { call, analyse } = await openLibrary();
  await call('updateSettings', { reviewer: 'Test reviewer' });
  const spec = { files: [file], options: { timeZone: 'UTC' } };
  const { recording } = await call('importRecording', { spec, details: { name: 'Bed', patient: '' }, roles: {} });
  const recordingId = recording.id;
  const analysisId = await analyse(recordingId);
  return {
    ...{ call, file, rows, recording },
    pin: (pin) => call('edit', { recordingId, edit: { kind: 'put-pin', pin } }),
    sign: () => call('sign', { recordingId, analysisIds: [analysisId], statement: '' }),
    async report(more) {
      const path = join(folder, 'r.pdf');
      await call('exportReview', { recordingId, format: 'pdf', path, ...more });
      return { text: (await pagesOf(path)).join(' '), lines: linesOf(path) };
    },
  };
}

test('strips are true to scale, keep their times in one notation, and never come from a changed file', async () => {
  const { call, file, rows, recording, pin, sign, report } = await paused();
  const [first, second] = recording.channels.map(({ id }) => id);
  await pin({ id: 'beats', start: 1, end: 8, label: 'Before', channelIds: [first], gainMmPerMv: 20 });
  await pin({ id: 'flat', start: 14, end: 21, label: 'During', channelIds: [second] });
  const { text, lines } = await report();
  expect(text).toMatch(/Pause \(ECG\) at 0:1\d.*cECG1: 10 mm\/mV, unfiltered.*The marked stretch ends at 0:24/);
  expect(text).toMatch(
    /Pinned at 0:01–0:08: Before cECG1: 20 mm\/mV \(not the standard gain\), mark 0.5 mV.*During cECG2: not calibrated/,
  );
  expect(text).toMatch(/Slowest counted window.*Fastest counted window/);
  expect(new Set(text.match(/10 mm = \S+ a\.u\. in every strip/g)).size).toBe(1);

  // A lead is the line after its calibration mark, which has six corners.
  const lanes = lines.flatMap((mark, i) =>
    mark.length === 7 && lines[i + 1].length > 1400 ? { mark, lead: lines[i + 1] } : [],
  );
  for (const { lead } of lanes) expect(sizeMm(lead, 0)).toBeCloseTo(25 * (7 - 1 / 200), 1);
  for (const { mark } of lanes) expect(sizeMm(mark, 1)).toBeCloseTo(10, 1);
  // The pause has two strips of two leads, and page 1 repeats the first.
  const at = 6;
  const pinnedMv = sizeOf(rows.slice(200, 1600).map(([, mv]) => mv));
  expect(sizeMm(lanes[at].lead, 1)).toBeCloseTo(20 * pinnedMv, 1);
  expect(sizeMm(lanes[at + 1].lead, 1)).toBeLessThan(sizeMm(lanes.at(-1).lead, 1) / 8);
  const uprights = lines.filter((line) => line.length === 2 && sizeMm(line, 0) === 0 && sizeMm(line, 1) > 19);
  expect([1, 180].map((i) => (uprights[i][0][0] - uprights[0][0][0]) / MM)).toEqual([
    expect.closeTo(1),
    expect.closeTo(180),
  ]);

  await call('updateSettings', { timeDisplay: 'clock' });
  const clocked = (await report({ identified: true })).text;
  expect(clocked).toContain('Pinned at 08:00:01–08:00:08');
  expect(clocked).not.toMatch(/(at|from|to) 0:\d\d(?! of)|\d–0:\d\d/);
  expect((await report()).text).not.toContain('08:00');

  const original = readFileSync(file, 'utf8');
  writeFileSync(
    file,
    original.replace(/\d$/, (digit) => String((Number(digit) + 1) % 10)),
  );
  const changed = await report();
  expect(changed.text).toMatch(/Before The leads cannot be printed/);
  expect(changed.lines.filter((line) => line.length > 500)).toEqual([]);

  writeFileSync(file, original);
  await sign();
  writeFileSync(file, 'time,cECG1\n');
  expect((await report()).text).toMatch(/Before cECG1: 20 mm\/mV/);
});

test('every confirmed finding gets strips, a long one at its onset and its end', () => {
  const findings = Array.from({ length: 30 }, (_, i) => ({
    ...{ id: String(i), kind: 'pause', start: 100 * i + 10, end: 100 * i + (i === 0 ? 70 : 14) },
    status: ['confirmed', 'open', 'dismissed'][i % 3],
  }));
  const plans = plansOf({ findings, windows: [] }, [{ id: 'a', start: 0, end: 10 }], 3000);
  const planned = (status) => plans.filter(({ subject }) => findings[subject.findingId]?.status === status).length;
  expect(['confirmed', 'open', 'dismissed'].map(planned)).toEqual([10, 6, 0]);
  expect([plans[0].startsS, plans.at(-1).startsS]).toEqual([
    [8, 65],
    [0, 7],
  ]);
});

const beats = (timeS) => Math.exp(-((((timeS % 1) - 0.5) / 0.03) ** 2));

test.each([
  ['10 mm/mV, unfiltered', 'uV', (timeS) => 1000 * beats(timeS)],
  ['5 mm/mV (not the standard gain), unfiltered', 'mV', (timeS) => 6 * beats(timeS)],
  ['10 mm/mV, 0.5 Hz high-pass', 'mV', (timeS) => beats(timeS) + timeS],
  ['10 mm/mV, 50 Hz notch', 'mV', (timeS) => beats(timeS) + 0.3 * Math.sin(100 * Math.PI * timeS)],
  ['10 mm/mV, unfiltered, cut off at the edges', 'mV', (timeS) => beats(timeS) * (timeS < 1 ? 20 : 1)],
])('a lead says how it is drawn: %s', (label, unit, valueAt) => {
  const samples = Array.from({ length: 7 * 250 }, (_, i) => valueAt(i / 250));
  expect(lanesOf([{ fs: 250, leads: [{ name: 'II', unit, samples }] }], { hasBeats: true })[0].label).toBe(
    `II: ${label}`,
  );
});
