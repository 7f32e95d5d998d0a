import { chmodSync, copyFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openBinary } from '../../main/files/binary-file.ts';
import { problemOf } from '../../main/files/errors.ts';
import { openRecording } from '../../main/recording/open.ts';
import { befall, failReads, MISHAPS } from '../support/mishaps.ts';
import { edfBytes, int16, matBytes, openSignalsText, pureText, range, ubfcText, written } from './support.ts';

const samples = int16(range(40, (i) => i));
const header = (name: string): string => `${name} 1 10 40\n${name}.dat 16 200 16 0 0 0 0 II\n`;

/** The first file is opened, and the last one fails. */
const FORMATS: Record<string, Record<string, string | Buffer>> = {
  EDF: { 'r.edf': edfBytes({ records: 200 }) },
  WFDB: { 'r.hea': header('r'), 'r.dat': samples },
  'WFDB segments': {
    'm.hea': 'm/2 1 10 80\na 40\nb 40\n',
    'a.hea': header('a'),
    'b.hea': header('b'),
    'a.dat': samples,
    'b.dat': samples,
  },
  table: { 'r.csv': ['time,II', ...range(40, (i) => `${i / 10},${i}`)].join('\n') },
  MATLAB: { 'r.mat': matBytes({ ecg: [range(40, (i) => i)], fs: [[10]] }) },
  OpenSignals: { 'r.txt': openSignalsText(range(40, (i) => i)) },
  UBFC: { 'ground_truth.txt': ubfcText },
  PURE: { 'r.json': pureText },
};

async function opened(files: Record<string, string | Buffer>) {
  const path = written(files);
  const recording = await openRecording({ files: [path], options: {} }, { cache: null });
  onTestFinished(() => recording.close());
  const [{ file, indexInFile, samples: count }] = recording.channels;
  const victim = join(dirname(path), Object.keys(files).at(-1) ?? '');
  return { recording, victim, read: (first = 0) => file.read(indexInFile, first, count - first) };
}

describe.each(Object.keys(FORMATS))('%s', (format) => {
  test.each(Object.keys(MISHAPS))(
    'a file that is %s gives an error, and its samples once it is back',
    async (mishap) => {
      const { read, victim } = await opened(FORMATS[format]);
      const whole = await read();
      const putBack = befall(victim, mishap);
      await expect(read(1)).rejects.toMatchObject({
        problem: { file: victim, cause: expect.stringMatching(/has changed|no such file/) },
      });
      putBack();
      expect(await read(1)).toEqual(whole.subarray(1));
    },
  );

  test('a touch that changes no byte is no failure', async () => {
    const { read, victim } = await opened(FORMATS[format]);
    const whole = await read();
    chmodSync(victim, 0o600);
    expect(await read(1)).toEqual(whole.subarray(1));
    copyFileSync(victim, `${victim}.copy`);
    befall(victim, 'overwritten');
    renameSync(`${victim}.copy`, victim);
    expect(await read(2)).toEqual(whole.subarray(2));
  });
});

test('annotations that are held in memory are watched too', async () => {
  const { recording, victim } = await opened({ ...FORMATS.WFDB, 'r.atr': int16([1029, 1029, 0]) });
  await recording.confirm();
  befall(victim, 'deleted');
  await expect(recording.confirm()).rejects.toThrow(/r\.atr: There is no such file/);
});

test.each(['EDF', 'WFDB'])('a read error in %s names the file and the drive, and passes', async (format) => {
  const { read, victim } = await opened(FORMATS[format]);
  const whole = await read();
  const mend = await failReads();
  expect(problemOf(await read(8).catch((error) => error))).toEqual({
    file: victim,
    cause: 'The system could not read the file (EIO).',
    remedy: expect.stringContaining('drive'),
  });
  mend();
  expect(await read(1)).toEqual(whole.subarray(1));
});

test('bytes that a file has lost never read as zeros', async () => {
  const path = written({ 'r.dat': samples });
  const file = await openBinary(path);
  onTestFinished(() => file.close());
  expect([...(await file.read(78, 4))]).toEqual([39, 0, 0, 0]);
  befall(path, 'cut');
  await expect(file.read(0, 80)).rejects.toThrow(/has changed/);
});
