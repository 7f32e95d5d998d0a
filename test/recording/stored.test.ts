import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inspect } from '../../main/batch/inspect.ts';
import { asStored } from '../../main/recording/stored-channels.ts';
import { databasePath } from '../../main/store/location.ts';
import { openLibrary, tamper, textOf } from '../service/library.ts';
import { edf, monitor } from '../support/monitors.ts';
import { specOf } from './support.ts';

async function imported(spec, earlier) {
  const library = await openLibrary();
  const { recording } = await library.call('importRecording', {
    spec,
    details: { name: 'Bed', patient: '' },
    roles: earlier?.roles ?? {},
  });
  if (earlier) {
    const channels = `json('${JSON.stringify(earlier.channels ?? recording.channels)}')`;
    tamper(
      databasePath(library.home),
      `UPDATE recordings SET recording = json_set(json_remove(recording, '$.alignment', '$.clock'), '$.channels', ${channels})`,
    );
    await library.restart();
  }
  const recordingId = recording.id;
  const analysisId = await library.analyse(recordingId);
  const windows = async () =>
    (await library.call('getAnalysis', { analysisId })).windows.map(({ automatic }) => automatic);
  return { ...library, recordingId, windows, state: () => library.call('getRecording', { recordingId }) };
}

test('a recording from before starts were read keeps its alignment, and is offered the better one', async () => {
  const spec = specOf({ 'a.edf': edf('05.03.2410.16.00') }, { 'm.edf': monitor('05.03.2410.15.00', 60) });
  const { call, recordingId, windows, state } = await imported(spec, {});
  const reference = async () => Math.round((await windows())[0].referenceHeartRate);
  expect([await reference(), (await state()).betterReading]).toEqual([
    110,
    { referenceOffsetS: -60, text: expect.stringContaining('1 min earlier') },
  ]);
  const { betterReading } = await call('edit', { recordingId, edit: { kind: 'reference-offset', offsetS: -60 } });
  expect([await reference(), betterReading]).toEqual([72, null]);
});

test('files that were laid over each other stay so, and are offered a new import', async () => {
  const channels = ['0:0', '1:0'].map((id) => ({
    id,
    name: 'ECG',
    unit: 'mV',
    fs: 100,
    samples: 2000,
    guessedRole: 'ecg',
  }));
  const spec = specOf({ 'a.edf': edf('05.03.2410.00.00'), 'b.edf': edf('05.03.2410.00.20') });
  const { windows, state } = await imported(spec, { channels, roles: { '1:0': 'ecg' } });
  expect([(await windows()).length, (await state()).betterReading?.referenceOffsetS]).toEqual([2, null]);
});

test('a stored channel keeps its samples when a column before it is no longer a channel', () => {
  const file = { channelNumbers: [1, 2] };
  const named = (...names) => names.map((name, i) => ({ id: `0:${i}`, name, indexInFile: i, file }));
  expect(asStored(named('Timestamp_CAL', 'ECG', 'Temp'), named('ECG', 'Temp'))[1]).toMatchObject({
    id: '0:1',
    indexInFile: 0,
  });
  expect(asStored(named('column 1', 'column 2'), named('ECG'))[1]).toMatchObject({ id: '0:1', indexInFile: 0 });
  const timed = named('ECG', 'Resp').map((channel) => ({ ...channel, file: { channelNumbers: [0, 1] } }));
  expect(asStored(named('column 1', 'column 2', 'column 3'), timed)[2]).toMatchObject({ id: '0:2', indexInFile: 1 });
  expect(asStored(named('column 1', 'column 2', 'column 3'), timed)[1]).toMatchObject({ id: '0:1', indexInFile: 0 });
  expect(asStored(named('data'), timed)[0].file).toBe(timed[0].file);
});

test('identified exports carry the true start, and de-identified ones none', async () => {
  const files = { 'a.edf': edf('05.07.2423.59.50', { fractionS: 0.25 }) };
  const { call, recordingId, home } = await imported(
    specOf(files, { 'm.edf': monitor('05.07.2423.58.50', 60) }, { timeZone: 'Europe/Berlin' }),
  );
  const write = (format, name, identified) =>
    call('exportReview', { recordingId, format, path: join(home, '..', `${identified}`, name), identified });
  const startOf = async ({ paths }) => (await inspect(paths.at(-1), { timeZone: 'UTC' })).start;
  for (const [format, name] of [
    ['edf', 'r.edf'],
    ['wfdb', 'r.hea'],
  ]) {
    expect(await startOf(await write(format, name, true))).toBe('2024-07-05 23:59:50.250 UTC+00:00');
    expect(await startOf(await write(format, name, false))).toBeNull();
  }
  expect(await textOf(await write('pdf', 'r.pdf', true))).toMatch(
    /Started 2024-07-05 23:59:50\.250 UTC\+02:00.*channel "HR" of the reference file.*the reference starts 1 min before file 1/s,
  );
  const fhir = JSON.parse(readFileSync((await write('fhir', 'r.json', true)).paths[0], 'utf8'));
  expect(fhir.entry[1].resource.effectivePeriod).toEqual({
    start: '2024-07-05T23:59:50.250+02:00',
    end: '2024-07-06T00:00:00.250+02:00',
  });
  for (const [format, name] of [
    ['json', 'r.json'],
    ['bundle', 'r.pulsesift'],
    ['fhir', 'f.json'],
    ['pdf', 'r.pdf'],
  ])
    expect(await textOf(await write(format, name, false))).not.toMatch(/Berlin|2024-07|17202\d{5}/);
});
