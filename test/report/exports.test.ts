import { readFileSync } from 'node:fs';
import { Fhir } from 'fhir';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { openSignalFile } from '../../main/formats/open.ts';
import { readBeats } from '../../main/formats/wfdb/annotations.ts';
import { standardDeviation } from '../../shared/dsp/statistics.ts';
import { analysedEcg } from '../service/library.ts';
import { pagesOf } from '../support/pdf.ts';

/** The second window is rejected, and the third withheld. */
async function reviewed() {
  const review = await analysedEcg();
  await review.edit({ kind: 'decide', windows: [1], verdict: 'reject' });
  await review.edit({ kind: 'note', window: 0, text: '=1+1 Mrs Mustermann turned' });
  return review;
}

test('the first page holds the summary and the sign-off, in Latin, Greek and Cyrillic', async () => {
  const { call, edit, sign, write } = await reviewed();
  await call('updateSettings', { reviewer: 'Ærø Δοκιμή Проверка' });
  await edit({ kind: 'note', window: 3, text: 'A long note. '.repeat(380) });
  await sign();
  const { paths, warnings } = await write('pdf', 'report.pdf', true);
  const [first, ...rest] = await pagesOf(paths[0]);
  expect(warnings).toEqual([]);
  for (const text of [
    'Erika Mustermann',
    'Signed by Ærø Δοκιμή Проверка',
    '50%',
    'lead off (1 window)',
    'rejected by the reviewer',
    'not authenticated',
    'not a certified medical device',
  ])
    expect(first).toContain(text);
  for (const text of ['Bland-Altman', 'Rejected: 1 window', 'Mrs Mustermann turned', 'Content hash'])
    expect(rest.join(' ')).toContain(text);
  expect(rest.join(' ').match(/note\./g)).toHaveLength(380);
});

test('a script that the font lacks gets a warning', async () => {
  const { edit, write } = await reviewed();
  await edit({ kind: 'details', details: { name: '病房', patient: '' } });
  expect((await write('pdf', 'report.pdf', true)).warnings).toEqual([expect.stringMatching(/script/)]);
});

test('by default no format holds a name, date or path', async () => {
  const { sign, write, folder } = await reviewed();
  await sign();
  const today = new Date().toISOString().slice(0, 10);
  for (const format of ['pdf', 'csv', 'intervals', 'json', 'edf', 'wfdb', 'fhir']) {
    for (const path of (await write(format, 'review')).paths) {
      const text = readFileSync(path, 'latin1') + (format === 'pdf' ? await pagesOf(path) : '');
      for (const secret of ['Mustermann', 'Bed 4', folder, today, `D:${today.replaceAll('-', '')}`])
        expect(text, format).not.toContain(secret);
    }
  }
});

test('the CSV holds no formula, and no rate for a rejected window', async () => {
  const { paths } = await (await reviewed()).write('csv', 'windows.csv');
  const rows = Papa.parse(readFileSync(paths[0], 'utf8'), { header: true, skipEmptyLines: true }).data;
  expect(rows[0].notes).toBe("'=1+1 Mrs [removed] turned");
  expect(rows[1]).toMatchObject({ decision: 'rejected', heart_rate_bpm: '', error_bpm: '', acc: '' });
});

test('the intervals that the export counts give the SDNN of the summary, and none spans a rejected window', async () => {
  const { edit, view, write } = await analysedEcg({ table: {} });
  const { beats } = (await view()).windows[0].final;
  await edit({ kind: 'beats', window: 0, beats: beats.filter((_, i) => i !== 5) });
  await edit({ kind: 'decide', windows: [2], verdict: 'reject' });
  const text = readFileSync((await write('intervals', 'rr.csv')).paths[0], 'utf8');
  const rows = Papa.parse(text, { header: true, skipEmptyLines: true, dynamicTyping: true }).data;
  const [counted, leftOut] = [true, false].map((wanted) => rows.filter((row) => row.counted === wanted));
  expect(leftOut).toMatchObject([{ time_s: expect.closeTo(beats[6]), kind: 'usual', left_out: 'long' }]);
  expect(rows.filter(({ time_s }) => time_s > 20 && time_s < 30.8)).toEqual([]);
  const countedMs = counted.map((row) => row.interval_ms);
  expect(standardDeviation(countedMs, 1)).toBeCloseTo((await view()).summary.sdnnMs.value);
});

test('EDF+ and WFDB hold the chosen signal with its beats, and nothing of rejected windows', async () => {
  const { write, view } = await reviewed();
  const beats = (await view()).windows.flatMap(({ final }) => (final.heartRate ? final.beats : []));
  const [, annotations, header] = (await write('wfdb', 'chosen.hea')).paths;
  const [edfPath] = (await write('edf', 'chosen.edf')).paths;
  const [wfdb, edf] = await Promise.all([header, edfPath].map((path) => openSignalFile(path)));
  const [fromWfdb, fromEdf] = await Promise.all([wfdb, edf].map((file) => file.read(0, 0, 8000)));
  await Promise.all([wfdb.close(), edf.close()]);
  expect([...(await readBeats(annotations, 200)).beats]).toEqual(beats.map((timeS) => expect.closeTo(timeS, 2)));
  expect(Math.abs(fromWfdb[Math.round(200 * beats[1])])).toBeGreaterThan(2);
  expect(fromWfdb.subarray(2000, 6000).every(Number.isNaN)).toBe(true);
  expect(fromEdf.every((value, i) => Math.abs(value - (fromWfdb[i] || 0)) < 1e-9)).toBe(true);
  expect(readFileSync(edfPath, 'latin1').split('\x14Beat\x14')).toHaveLength(beats.length + 1);
});

test.each([false, true])('a validator accepts the FHIR bundle (identified: %s)', async (identified) => {
  const bundle = JSON.parse(
    readFileSync((await (await reviewed()).write('fhir', 'rates.json', identified)).paths[0], 'utf8'),
  );
  const { valid, messages } = new Fhir().validate(bundle, { errorOnUnexpected: true });
  expect([valid, messages.filter(({ severity }) => severity === 'error')]).toEqual([true, []]);
  expect(bundle.entry.slice(1).map(({ resource }) => 'valueQuantity' in resource)).toEqual([true, false, true]);
});
