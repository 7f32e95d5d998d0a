import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { blanker } from '../../main/de-identify/blanking.ts';
import { analysedEcg, EXPORTS, openLibrary, textOf } from '../service/library.ts';
import { pulsesift } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable } from '../support/tables.ts';

const SECRETS = /kowalsk|\bLi\b|4711047|Nowak|secret|12\.03\.1950|Bed 4/i;

/** The name is in a lead's header, a unit and the file's name, and a record number in an ignored column's header. */
function namedTable(folder) {
  const path = writeEcgTable(join(folder, 'Kowalski.csv'), { leadOff: [25, 28], pause: [12, 16] });
  const [, ...rows] = readFileSync(path, 'utf8').split('\n');
  writeFileSync(path, ['time,ECG Kowalski,cECG2 (Nowak),MRN 4711047', ...rows.map((row) => `${row},0`)].join('\n'));
  return path;
}

async function indiscreetReview() {
  const folder = scratchFolder();
  const library = await openLibrary(join(folder, 'home'));
  const { call } = library;
  const details = { name: 'Bed 4', patient: 'Li Kowalsky' };
  const { recording } = await call('importRecording', { spec: { files: [namedTable(folder)] }, details, roles: {} });
  const recordingId = recording.id;
  const analysisId = await library.analyse(recordingId);
  const edit = (more) => call('edit', { recordingId, edit: { analysisId, ...more } });
  const sign = (statement) => call('sign', { recordingId, analysisIds: [analysisId], statement });
  await call('updateSettings', { reviewer: 'Dr Adams' });
  await edit({ kind: 'details', details: { name: 'Bed 4', patient: 'Jan Kowalski' } });
  const { components } = await call('getWindow', { analysisId, window: 0 });
  await edit({ kind: 'choose', window: 0, component: components.find(({ label }) => label.includes('Kowalski')).id });
  await call('undo', { recordingId });
  await call('redo', { recordingId });
  const keyframes = [{ timeS: 0, shape: { kind: 'rectangle', x: 0, y: 0, width: 9, height: 9 } }];
  await edit({ kind: 'put-rois', rois: [{ id: 'nowak', name: "Nowak's cheek", role: 'cheek', keyframes }] });
  await edit({ kind: 'note', window: 1, text: 'A secret, overwritten' });
  await edit({ kind: 'note', window: 1, text: 'Mr Li, or Kowalsky, born 12.03.1950, see /home/secret/file' });
  await edit({ kind: 'note', window: 2, text: 'A secret, undone' });
  await call('undo', { recordingId });
  await edit({ kind: 'put-interval', interval: { id: 'secret', start: 1, end: 2, label: 'A secret, deleted' } });
  await edit({ kind: 'delete-interval', id: 'secret' });
  await edit({ kind: 'put-interval', interval: { id: 'Nowak', start: 3, end: 4, label: 'Visitor' } });
  await edit({ kind: 'put-pin', pin: { id: 'Nowak', start: 3, end: 9, label: 'A secret, renamed' } });
  await edit({ kind: 'put-pin', pin: { id: 'Nowak', start: 3, end: 9, label: 'Kowalski coughs' } });
  await sign('A secret of version 1');
  await call('reopen', { recordingId, reason: 'Second look' });
  await sign('Stands');
  const write = (format, name, more) =>
    call('exportReview', { recordingId, format, path: join(folder, name), ...more });
  return { ...library, folder, recordingId, write };
}

test('no format names the patient or holds withdrawn text, and each has the study code', async () => {
  const { call, write, folder, recordingId } = await indiscreetReview();
  const { studyCode } = await call('getRecording', { recordingId });
  expect(studyCode).toMatch(/^PS(-[0-9A-F]{4}){3}$/);
  for (const [format, name] of EXPORTS) {
    const text = await textOf(await write(format, name));
    // Samples in base 64 can spell anything.
    expect(text.replace(/"samples":"[^"]*"/g, '').match(SECRETS), format).toBeNull();
    expect(text, format).toContain(studyCode);
    expect(text, format).not.toContain(folder);
  }
  const [patient] = JSON.parse(await textOf(await write('fhir', 'r.json'))).entry;
  expect(patient.resource.identifier).toMatchObject([{ value: studyCode }]);
  const other = await openLibrary();
  expect(await other.call('importBundle', { path: join(folder, 'r.pulsesift') })).toMatchObject({
    studyCode,
    flaws: [],
  });
  expect(await textOf(await write('json', 'r.json', { identified: true }))).toContain('ECG Kowalski');
});

test('all free text that leaves is listed, warned of, and can be dropped', async () => {
  const { call, write, folder, recordingId } = await indiscreetReview();
  const listed = await call('listFreeText', { recordingId, format: 'bundle' });
  expect(listed.map(({ text }) => text).sort()).toEqual([
    'Dr Adams',
    'Mr [removed], or [removed], born [removed], see [removed]',
    'Second look',
    'Stands',
    'Visitor',
    '[removed] coughs',
  ]);
  for (const [format, name] of EXPORTS) {
    const kept = await write(format, name);
    const text = await textOf(kept);
    const leaving = listed.filter((one) => text.includes(one.text));
    expect(kept.freeText, format).toEqual(expect.arrayContaining(leaving));
    expect(kept.warnings.length > 0, format).toBe(leaving.length > 0);
    const dropped = await write(format, name, { dropFreeText: true });
    expect(await textOf(dropped), format).not.toMatch(/Adams|born|Second look|Stands|Visitor|coughs/);
    expect(dropped).toMatchObject({ freeText: [], warnings: [] });
  }
  expect(pulsesift(folder, 'export', 'latest', '--out', 'r.csv').stderr).toMatch(
    /free text.*mark: Visitor.*--drop-free-text/s,
  );
});

test("a batch run's files name nobody, and share the study code of the saved recording", async () => {
  const folder = scratchFolder();
  const { studyCode } = pulsesift(folder, 'analyze', namedTable(folder), '--out', 'out', '--save', '--json').json();
  for (const name of readdirSync(join(folder, 'out'))) {
    const text = await textOf({ paths: [join(folder, 'out', name)] });
    expect(text.match(SECRETS), name).toBeNull();
    expect(text, name).toContain(studyCode);
  }
  expect(await (await openLibrary(join(folder, 'home'))).call('listRecordings')).toMatchObject([{ studyCode }]);
});

test('blanking spares clinical figures', () => {
  const blank = blanker(['Wu', '王伟'], []);
  expect(blank('BP 120/80, 2.5 mg/kg/h at 10:30, Wurst')).toBe('BP 120/80, 2.5 mg/kg/h at 10:30, Wurst');
  expect(blank('WU 患者王伟 3 March 1950 C:\\ward\\x')).toBe('[removed] 患者[removed] [removed] [removed]');
});

test('no cell of the CSV starts a formula, whichever list separator a spreadsheet uses', async () => {
  const { edit, write } = await analysedEcg();
  await edit({ kind: 'note', window: 0, text: 'calm;=1+1;@SUM(A1)\n=2' });
  await edit({ kind: 'note', window: 1, text: 'calm; awake' });
  const text = await textOf(await write('csv', 'r.csv'));
  expect(text).toContain('"calm; awake"');
  for (const delimiter of [',', ';'])
    expect(
      Papa.parse(text, { delimiter })
        .data.flat()
        .filter((cell) => /^[=@]/.test(cell)),
    ).toEqual([]);
});
