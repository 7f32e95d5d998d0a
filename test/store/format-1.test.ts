import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRoiFile } from '../../main/recording/roi-file.ts';
import { verifyPath } from '../../main/signature/verify.ts';
import { openLibrary, tamper, textOf } from '../service/library.ts';
import { scratchFolder } from '../support/scratch.ts';
import { expectSignedVariability } from './signed-earlier.ts';

// These files were written by the first release, from synthetic signals. They are never written again.
const fixture = (name) => join(import.meta.dirname, '../fixtures/format-1', name);
const { recordingId, review, views, audit } = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'));

async function expectWhole({ call }) {
  expect(await call('getRecording', { recordingId })).toMatchObject({ review, flaws: [] });
  expect(await call('getAuditTrail', { recordingId })).toEqual({ ...audit, brokenAt: null });
  const findingSearch = { lookedFor: false, text: expect.stringContaining('not looked for') };
  for (const view of views)
    expect(await call('getAnalysis', { analysisId: view.analysis.id })).toMatchObject({ ...view, findingSearch });
  const { paths } = await call('exportReview', { recordingId, format: 'wfdb', path: join(scratchFolder(), 'chosen') });
  expect(paths).toHaveLength(6);
  await expectSignedVariability(call, recordingId, views);
}

test('a database of format 1 opens whole', async () => {
  const home = join(scratchFolder(), 'home');
  mkdirSync(home);
  copyFileSync(fixture('pulsesift.db'), join(home, 'pulsesift.db'));
  const library = await openLibrary(home);
  await expectWhole(library);
  expect(await library.call('getSettings')).toMatchObject({
    reviewer: 'Test reviewer',
    savedWeights: { ward: [0.3, -0.8, 0.5] },
  });
});

test('a bundle of format 1 opens whole', async () => {
  const library = await openLibrary();
  await library.call('importBundle', { path: fixture('review.pulsesift') });
  await expectWhole(library);
});

test('a ROI file of format 1 opens whole', async () => {
  expect(await readRoiFile(fixture('rois.json'), null)).toMatchObject(review.rois);
});

test('signatures of format 1 verify by their own rule, and fail when a result is altered', async () => {
  for (const name of ['review.pulsesift', 'reanalysed.pulsesift', 'de-identified.pulsesift'])
    expect(await verifyPath(fixture(name)), name).toMatchObject([
      { flaws: [], signature: { reviewer: 'Test reviewer' } },
    ]);
  const path = join(scratchFolder(), 'backup.db');
  copyFileSync(fixture('pulsesift.db'), path);
  expect((await verifyPath(path))[0].flaws).toEqual([]);
  tamper(path, `UPDATE windows SET estimate = json_set(estimate, '$.heartRate', 127)`);
  const { call } = await openLibrary();
  await call('restore', { path });
  expect(await call('listRecordings')).toMatchObject([{ status: 'check-failed' }]);
});

test('what was signed in format 1 keeps its figures until it is reopened, and its account name stays behind', async () => {
  // A window was rejected on the first analysis, and the second was signed. The account was called root.
  const { call } = await openLibrary();
  const { recording, analyses } = await call('importBundle', { path: fixture('reanalysed.pulsesift') });
  const view = () => call('getAnalysis', { analysisId: analyses[0].id });
  expect((await view()).summary).toMatchObject({ rejected: 0, agreement: null });
  expect((await view()).windows[1].decision.together).toBe(2);

  const path = join(scratchFolder(), 'copy.pulsesift');
  expect(await textOf(await call('exportReview', { recordingId: recording.id, format: 'bundle', path }))).not.toContain(
    '"root"',
  );
  expect(await verifyPath(path)).toMatchObject([{ flaws: [], signature: { version: 1 } }]);

  await call('reopen', { recordingId: recording.id, reason: 'Again' });
  expect((await view()).summary.rejected).toBe(1);
});
