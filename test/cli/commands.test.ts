import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { analyze } from '../../main/index.ts';
import { pulsesift } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable, writeReferenceTable, writeSkinTrace } from '../support/tables.ts';

test('analyze prints its contract, whatever the number of threads', () => {
  const folder = scratchFolder();
  writeEcgTable(join(folder, '-a b:心.csv'), { leadOff: [20, 30] });
  writeReferenceTable(join(folder, 'monitor.csv'));
  const [one, two] = ['1', '2'].map((threads) =>
    pulsesift(folder, 'analyze', './-a b:心.csv', '--reference', 'monitor.csv', '--json', '--threads', threads),
  );
  expect(one.stdout).toBe(two.stdout);
  const [analysis] = one.json().analyses;
  expect(analysis).toMatchObject({ modality: 'ecg', method: 'auto', selector: 'auto', summary: { coverage: 0.75 } });
  expect(analysis.windows[0]).toMatchObject({
    start: 0,
    end: 10,
    heartRate: expect.closeTo(72, -0.5),
    referenceHeartRate: expect.closeTo(72, -0.5),
    snr: expect.any(Number),
  });
  expect(analysis.windows[0].beats).toHaveLength(12);
  expect(analysis.windows[2]).toMatchObject({ heartRate: null, reason: expect.stringMatching(/lead/) });
});

test('a saved analysis can be exported, also from its bundle', () => {
  const folder = scratchFolder();
  writeSkinTrace(join(folder, 'skin.csv'));
  expect(pulsesift(folder, 'analyze', 'skin.csv', '--method', 'pos', '--save', '--out', 'results').stdout).toMatch(
    /0-10 +72\.\d .*not quality-checked/,
  );
  expect(readdirSync(join(folder, 'results')).sort()).toEqual(['report.pdf', 'result.json', 'windows.csv']);
  expect(pulsesift(folder, 'export', 'skin', '--out', 'sent.pulsesift').status).toBe(0);
  expect(pulsesift(folder, 'export', 'sent.pulsesift', '--format', 'csv', '--out', 'received').stdout).toMatch(
    /received.review\.csv/,
  );
});

test('a folder is imported past a bad file, and what has findings is exported', () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'ward'));
  writeEcgTable(join(folder, 'ward/a.csv'), { seconds: 20, pause: [8, 13] });
  writeEcgTable(join(folder, 'ward/b.csv'), { seconds: 10 });
  writeFileSync(join(folder, 'ward/c.edf'), 'cut off');
  expect(pulsesift(folder, 'import', 'ward', '--threads', '1')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Skipped .*c\.edf: .*Imported 2 recordings/s),
    stdout: expect.stringMatching(/analysed +a .*Pause: 1 open.*analysed +b .*None found/s),
  });
  const { status } = pulsesift(
    folder,
    ...'export --all --findings pause --format json --identified --out out'.split(' '),
  );
  expect([status, ...readdirSync(join(folder, 'out'))]).toEqual([0, 'a.json', 'summary.csv']);
});

test.each([
  [['analyze', 'absent.hea'], /absent\.hea: There is no such file/],
  [['analyze', 'skin.csv', '--method', 'chorm'], /Did you mean chrom\?/],
  [['analyze', 'skin.csv', '--metod', 'pos'], /Did you mean --method\?/],
  [['analyze', 'skin.csv', '--window', '60'], /skin\.csv: The recording is 20 s long, shorter than one 60 s window/],
  [['analyze', 'skin.csv', '--selector', 'cascsel'], /is for ecg input/],
  [['inspect', 'untimed.csv'], /untimed\.csv: It has no time column.*--fs/],
])('%j exits 2 with one message', (args, message) => {
  const folder = scratchFolder();
  writeSkinTrace(join(folder, 'skin.csv'));
  writeFileSync(join(folder, 'untimed.csv'), 'II\n0.1\n0.3\n0.2\n');
  expect(pulsesift(folder, ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test("the package's example finds the pulse under flickering light", async () => {
  const file = writeSkinTrace(join(scratchFolder(), 'trace.csv'), { bpm: 96 });
  const { analyses } = await analyze({ files: [file] });
  expect(analyses[0].windows.map((window) => [Math.round(window.heartRate), window.confidence])).toEqual([
    [96, 'good'],
    [96, 'good'],
  ]);
});
