import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EXPORTS, openLibrary, textOf } from '../service/library.ts';
import { scratchFolder } from '../support/scratch.ts';
import { expectSignedVariability } from './signed-earlier.ts';

// These files were written when format 2 was new, from synthetic signals. They are never written again.
const fixture = (name) => join(import.meta.dirname, '../fixtures/format-2', name);
const { recordingId, studyCode, review, views, audit } = JSON.parse(readFileSync(fixture('expected.json'), 'utf8'));

async function expectWhole({ call }) {
  expect(await call('getRecording', { recordingId })).toMatchObject({ studyCode, review, flaws: [] });
  expect(await call('getAuditTrail', { recordingId })).toEqual(audit);
  for (const view of views) expect(await call('getAnalysis', { analysisId: view.analysis.id })).toMatchObject(view);
  for (const [format, name] of EXPORTS) {
    const written = await call('exportReview', { recordingId, format, path: join(scratchFolder(), name) });
    expect(await textOf(written), format).toContain('Possible pause');
  }
  await expectSignedVariability(call, recordingId, views);

  // Behind the signed version lie the beat kinds, the signs and the decisions.
  await call('reopen', { recordingId, reason: 'Again' });
  const { analysis, windows, findings } = views.find((view) => view.analysis.parameters.modality === 'ecg');
  const reopened = await call('getAnalysis', { analysisId: analysis.id });
  expect(reopened.windows).toMatchObject(windows.map(({ automatic, decision }) => ({ automatic, decision })));
  expect(reopened.summary).toMatchObject({ sdnnMs: null, variability: { reasonCode: 'unread' } });
  expect(reopened.windows[0].automatic.beatKinds).toContain('paced');
  for (const { decision } of findings.filter(({ status }) => ['confirmed', 'added'].includes(status)))
    expect(reopened.findings).toContainEqual(expect.objectContaining({ decision }));
}

test('a database of format 2 opens whole', async () => {
  const home = scratchFolder();
  copyFileSync(fixture('pulsesift.db'), join(home, 'pulsesift.db'));
  await expectWhole(await openLibrary(home));
});

test('a bundle of format 2 opens whole', async () => {
  const library = await openLibrary();
  await library.call('importBundle', { path: fixture('review.pulsesift') });
  await expectWhole(library);
});
