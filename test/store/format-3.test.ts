import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openLibrary } from '../service/library.ts';
import { scratchFolder } from '../support/scratch.ts';

// This file was written when format 3 was new, from synthetic signals. It is never written again.
const FIXTURE = join(import.meta.dirname, '../fixtures/format-3/pulsesift.db');

test('a database of format 3 keeps its backlog, its failures and its recent recordings', async () => {
  const home = scratchFolder();
  copyFileSync(FIXTURE, join(home, 'pulsesift.db'));
  const { call } = await openLibrary(home);
  expect(await call('listRecordings')).toMatchObject([
    { name: 'waiting', isWaiting: true },
    { name: 'short', failure: { cause: expect.stringMatching(/shorter/) } },
    { name: 'paused', flaws: [], signals: [{ findings: [{ kind: 'pause', open: 1 }] }] },
  ]);
  expect(await call('listRecent')).toMatchObject([{ name: 'paused' }]);
});
