import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRoiFile } from '../../main/recording/roi-file.ts';
import { openLibrary } from '../service/library.ts';
import { scratchFolder } from '../support/scratch.ts';

// These files were written by the first release, from synthetic signals. They are never written again.
const fixture = (name) => join(import.meta.dirname, '../fixtures/format-1', name);
const { recordingId, review, views, audit } = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'));

async function expectWhole({ call }) {
  expect((await call('getRecording', { recordingId })).review).toMatchObject(review);
  expect(await call('getAuditTrail', { recordingId })).toEqual({ ...audit, brokenAt: null });
  const findingSearch = { lookedFor: false, text: expect.stringContaining('not looked for') };
  for (const view of views)
    expect(await call('getAnalysis', { analysisId: view.analysis.id })).toMatchObject({ ...view, findingSearch });
  const { paths } = await call('exportReview', { recordingId, format: 'wfdb', path: join(scratchFolder(), 'chosen') });
  expect(paths).toHaveLength(6);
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
