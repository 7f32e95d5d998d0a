import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openLibrary, textOf } from '../service/library.ts';
import { scratchFolder } from '../support/scratch.ts';

// These files were written when format 3 was new, from synthetic signals. They are never written again.
const fixture = (name) => join(import.meta.dirname, '../fixtures/format-3', name);

test('a database of format 3 keeps its backlog, its failures and its recent recordings', async () => {
  const home = scratchFolder();
  copyFileSync(fixture('pulsesift.db'), join(home, 'pulsesift.db'));
  const { call } = await openLibrary(home);
  expect(await call('listRecordings')).toMatchObject([
    { name: 'waiting', isWaiting: true },
    { name: 'short', failure: { cause: expect.stringMatching(/shorter/) } },
    { name: 'paused', flaws: [], signals: [{ findings: [{ kind: 'pause', open: 1 }] }] },
  ]);
  expect(await call('listRecent')).toMatchObject([{ name: 'paused' }]);
});

test('a bundle of format 3 keeps its clock, alignment, pins, reasons and blinding under its signature', async () => {
  const { call } = await openLibrary();
  const { recording, review, flaws } = await call('importBundle', { path: fixture('review.pulsesift') });
  expect([flaws, review.signature.version, review.pins]).toMatchObject([
    [],
    1,
    [{ label: 'Midnight', gainMmPerMv: 20 }],
  ]);
  expect(recording.alignment.streams.flat().map(({ shiftS }) => shiftS)).toEqual([0, 20, -60]);
  const request = { recordingId: recording.id, format: 'pdf', identified: true, path: join(scratchFolder(), 'r.pdf') };
  const text = await textOf(await call('exportReview', request));
  for (const words of ['Signed by Test reviewer', '23:59:40 UTC+02:00', 'Midnight', 'Patient washed', 'blind'])
    expect(text).toContain(words);
});
