import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test, vi } from 'vitest';
import { verifyPath } from '../../main/signature/verify.ts';
import { DEFAULT_LIMITS } from '../../shared/beats/findings.ts';
import { pulsesift } from '../support/command.ts';
import { pagesOf } from '../support/pdf.ts';
import { pulsingVideo } from '../support/pulsing-video.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable } from '../support/tables.ts';
import { analysedEcg, EXPORTS, openLibrary, tamper, textOf } from './library.ts';

const OTHER_RATE = `UPDATE windows SET estimate = json_set(estimate, '$.heartRate', 290) WHERE position = 0`;
const inRecording = (path, value) => `UPDATE recordings SET recording = json_set(recording, '$.${path}', ${value})`;

async function signed(options) {
  const review = await analysedEcg(options);
  await review.edit({ kind: 'note', window: 0, text: 'Calm' });
  await review.sign();
  return { ...review, database: join(review.home, 'pulsesift.db') };
}

test('any change to what a signed report is made from fails the check', async () => {
  const { call, folder } = await signed();
  const [backup, copy] = [join(folder, 'backup.db'), join(folder, 'copy.db')];
  await call('backUp', { path: backup });
  expect((await verifyPath(backup))[0]).toMatchObject({ flaws: [], signature: { version: 1 } });
  for (const [sql, flaw] of [
    [OTHER_RATE, /results were altered/],
    [inRecording('alignment.streams[1][0].shiftS', 5), /alignment was altered/],
    ['DELETE FROM windows WHERE position = 3', /results were altered/],
    ['DELETE FROM analyses', /analysis was removed/],
    [`UPDATE analyses SET analysis = json_set(analysis, '$.parameters.method', 'pca')`, /method/],
    [`UPDATE analyses SET analysis = json_set(analysis, '$.productVersion', '9')`, /method/],
    [`UPDATE windows SET reference = json_set(reference, '$.heartRate', 50)`, /reference/],
    ['UPDATE waveforms SET samples = zeroblob(length(samples)) WHERE position = 1', /waveform/],
    [inRecording('sources[0].hash', `'${'a'.repeat(64)}'`), /source file/],
    [inRecording('sources[0].path', `'/other.csv'`), /source file/],
    [inRecording('durationS', 4000), /description/],
    [inRecording('channels[0].name', `'V5'`), /description/],
    [`UPDATE signed_versions SET content = replace(content, 'Calm', 'Wild')`, /signed version/],
    ['DELETE FROM signed_versions', /signed version/],
    [`UPDATE events SET event = replace(event, 'Calm', 'Wild')`, /altered at event 3/],
    [`UPDATE events SET event = '{' WHERE sequence = 3`, /altered at event 3/],
    ['DELETE FROM events WHERE sequence = 4', /lost a signature/],
    ['DELETE FROM events WHERE sequence = 1', /import/],
    [`UPDATE windows SET estimate = '{'`, /cannot be read/],
  ]) {
    copyFileSync(backup, copy);
    tamper(copy, sql);
    expect((await verifyPath(copy))[0].flaws.join(' '), sql).toMatch(flaw);
  }
});

test('a failed check shows in the list and every export, and outlasts reopening and de-identification', async () => {
  const { call, write, sign, database, folder, recordingId } = await signed();
  expect(await textOf(await write('fhir', 'r.json'))).toContain('"final"');
  expect(pulsesift(folder, 'verify')).toMatchObject({ status: 0, stdout: expect.stringContaining('intact') });
  tamper(database, OTHER_RATE);

  expect(await call('listRecordings')).toMatchObject([{ status: 'check-failed' }]);
  for (const [format, name] of EXPORTS) {
    const written = await write(format, name);
    expect(written.warnings.join(' '), format).toContain('Check failed');
    const text = await textOf(written);
    expect(text, format).toContain('results were altered');
    if (format !== 'bundle')
      expect(text, format).not.toMatch(/Signed by|Signed, version|chain intact|"final",|290 bpm/);
  }
  expect(pulsesift(folder, 'verify')).toMatchObject({ status: 2, stdout: expect.stringContaining('FAILED') });

  for (const identified of [false, true]) {
    const [path] = (await write('bundle', 'r.pulsesift', identified)).paths;
    const other = await openLibrary();
    expect((await other.call('importBundle', { path })).flaws).toEqual([
      expect.stringContaining('results were altered'),
    ]);
    expect((await verifyPath(path))[0].flaws).toHaveLength(1);
  }

  await call('reopen', { recordingId, reason: 'Again' });
  await expect(sign()).rejects.toThrow(/check of this review failed/);
});

test('reopening does not wash out an altered reference, and a broken chain blocks the first signature', async () => {
  const review = await signed();
  tamper(review.database, `UPDATE windows SET reference = json_set(reference, '$.heartRate', 50)`);
  await review.call('reopen', { recordingId: review.recordingId, reason: 'Again' });
  await expect(review.sign()).rejects.toThrow(/reference was altered/);

  const { home, sign } = await analysedEcg();
  tamper(join(home, 'pulsesift.db'), `UPDATE events SET event = replace(event, 'Bed 4', 'Bed 5')`);
  await expect(sign()).rejects.toThrow(/altered at event 1/);
});

test('a review whose windows were all deleted still gives a report that says so', async () => {
  const { write, database } = await signed();
  tamper(database, 'DELETE FROM windows; DELETE FROM signed_versions');
  for (const [format, name] of [EXPORTS[0], EXPORTS[2]])
    expect(await textOf(await write(format, name))).toContain('Check failed');
});

test.each([false, true])('a bundle is refused once anything signed differs (identified: %s)', async (identified) => {
  const { write, recordingId, analysisId } = await signed();
  const [path] = (await write('bundle', 'r.pulsesift', identified)).paths;
  const sound = readFileSync(path);
  const other = await openLibrary();
  for (const change of [
    ({ analyses }) => Object.assign(analyses[0].analysis.parameters, { method: 'jade' }),
    ({ analyses }) => analyses[0].windows[0].reference.heartRate++,
    ({ analyses }) => Object.assign(analyses[0].waveforms[0], { samples: analyses[0].waveforms[1].samples }),
    ({ recording }) => Object.assign(recording.sources[0], { hash: 'a'.repeat(64) }),
    ({ signedVersions }) => signedVersions.pop(),
  ]) {
    const bundle = JSON.parse(gunzipSync(sound).toString());
    change(bundle);
    writeFileSync(path, gzipSync(JSON.stringify(bundle)));
    await expect(other.call('importBundle', { path })).rejects.toThrow(/check failed/);
  }
  writeFileSync(path, sound);
  expect(await other.call('importBundle', { path })).toMatchObject({
    flaws: [],
    review: { signature: { version: 1 } },
  });
  await other.call('reopen', { recordingId, reason: 'Second opinion' });
  await other.call('updateSettings', { reviewer: 'Another' });
  expect((await other.call('sign', { recordingId, analysisIds: [analysisId], statement: '' })).flaws).toEqual([]);
});

test('a restore is an audit event that keeps the signature, and an edited backup shows as failed', async () => {
  const { call, folder, recordingId } = await signed();
  const path = join(folder, 'backup.db');
  await call('backUp', { path });
  await call('reopen', { recordingId, reason: 'Again' });
  await call('restore', { path });
  expect((await call('getAuditTrail', { recordingId })).events.at(-1)).toMatchObject({
    action: 'restore',
    changes: [{ before: { events: 5 }, after: { events: 4 } }],
  });
  expect(await call('listRecordings')).toMatchObject([{ status: 'signed' }]);
  tamper(path, OTHER_RATE);
  await call('restore', { path });
  expect(await call('listRecordings')).toMatchObject([{ status: 'check-failed' }]);
});

test('a signed version stays as it is when a source comes or goes, and when the rules change', async () => {
  const { call, edit, view, sign, write, restart, file, recordingId } = await analysedEcg({
    table: { pause: [18, 21.5] },
  });
  const report = async () => textOf(await write('pdf', 'r.pdf'));
  renameSync(file, `${file}.away`);
  await edit({ kind: 'reference-offset', offsetS: 0.01 });
  await sign();
  const [before, printed] = [await view(), await report()];
  expect(before.summary.agreement).toBeNull();
  renameSync(`${file}.away`, file);
  vi.spyOn(DEFAULT_LIMITS, 'pauseS', 'get').mockReturnValue(20);
  await restart();
  expect(await view()).toEqual(before);
  expect(await report()).toBe(printed);
  vi.restoreAllMocks();

  await call('reopen', { recordingId, reason: 'With the reference' });
  await sign();
  const whole = await report();
  expect(whole).toMatch(/25 mm\/s.*Bland-Altman/);
  renameSync(file, `${file}.away`);
  expect(await report()).toBe(whole);
});

test('a review that has changed since it was shown is not signed', async () => {
  const { call, edit, recordingId, analysisId } = await analysedEcg();
  const { lastHash } = await call('getRecording', { recordingId });
  await edit({ kind: 'decide', windows: [0], verdict: 'reject' });
  const request = { recordingId, analysisIds: [analysisId], statement: '', lastHash };
  await expect(call('sign', request)).rejects.toThrow(/changed since it was shown/);
});

test("a signature covers every byte of a video, and both signals fit the report's first page", async () => {
  const folder = scratchFolder();
  const [video, bytes] = [join(folder, 'face.y4m'), pulsingVideo(72, 20)];
  writeFileSync(video, bytes);
  const { call, analyse } = await openLibrary();
  await call('updateSettings', { reviewer: 'Test reviewer' });
  const spec = { files: [video, writeEcgTable(join(folder, 'leads.csv'), { seconds: 20 })] };
  const { recording } = await call('importRecording', { spec, details: { name: 'Bed 4', patient: '' }, roles: {} });
  const recordingId = recording.id;
  const edit = (one) => call('edit', { recordingId, edit: one });
  const keyframes = [{ timeS: 0, shape: { kind: 'rectangle', x: 2, y: 2, width: 9, height: 9 } }];
  await edit({ kind: 'put-rois', rois: [{ id: 'a', name: 'Kowalski', role: 'face', keyframes }] });
  const analysisIds = [await analyse(recordingId, { modality: 'camera', method: 'green' }), await analyse(recordingId)];
  for (const analysisId of analysisIds)
    for (const start of [1, 6, 11])
      await edit({ kind: 'add-finding', analysisId, finding: { kind: 'pause', start, end: start + 3 } });
  const write = (format, name, identified) =>
    call('exportReview', { recordingId, format, path: join(folder, name), identified });
  const sign = () => call('sign', { recordingId, analysisIds, statement: 'Reviewed at length. '.repeat(20) });

  writeFileSync(video, pulsingVideo(110, 20));
  await expect(sign()).rejects.toThrow(/changed/);
  writeFileSync(video, bytes);
  await sign();
  renameSync(video, `${video}.away`);
  const pages = await pagesOf((await write('pdf', 'r.pdf', true)).paths[0]);
  expect(pages[0]).toMatch(/Pause \(Camera\).*Pause \(ECG\).*Signed by.*not authenticated/);
  expect(pages.join(' ')).toContain(createHash('sha256').update(bytes).digest('hex'));
  expect(pages.join(' ')).not.toContain('picture left out');
  expect(await textOf(await write('bundle', 'r.pulsesift', false))).not.toMatch(/Kowalski|rgba/);
});
