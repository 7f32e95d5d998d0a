import { readdir, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { loadKernels } from '../../native/load.ts';
import { catalogue } from '../../shared/catalogue.ts';
import type { DirectoryListing } from '../../shared/contract/api.ts';
import type { AuditEvent } from '../../shared/contract/review.ts';
import { onFile } from '../files/errors.ts';
import { refuseToReplace } from '../files/write.ts';
import { productVersion } from '../paths.ts';
import { cacheDirectory } from '../recording/decoding.ts';
import { link } from '../store/audit-chain.ts';
import { stageBackup, swapIn } from '../store/backup.ts';
import { copyDatabase, openDatabase } from '../store/database.ts';
import { allRecordings, insertEvent, lastEvent } from '../store/recordings.ts';
import { readSettings, writeSettings } from '../store/settings.ts';
import { cacheBytes, clearCache } from '../video/cache/index.ts';
import { stampNow } from './audit.ts';
import type { Context, Handlers } from './context.ts';
import { guardedPaths } from './guarded-paths.ts';

const naturalOrder = new Intl.Collator('en', { numeric: true });

async function listDirectory(path: string): Promise<DirectoryListing> {
  const names = (await onFile(path, () => readdir(path)))
    .filter((name) => !name.startsWith('.'))
    .sort(naturalOrder.compare);
  const files = await Promise.all(names.map((name) => stat(join(path, name)).catch(() => null)));
  const entries = names.flatMap((name, i) => {
    const file = files[i];
    return file ? [{ name, path: join(path, name), directory: file.isDirectory(), bytes: file.size }] : [];
  });
  entries.sort((a, b) => Number(b.directory) - Number(a.directory));
  return { path, parent: dirname(path) === path ? null : dirname(path), entries };
}

/** Written before the swap, so that no restored library is ever without it. `before` is the trail that it replaces. */
function logRestore(context: Context, stagedPath: string): void {
  const endOf = (event: AuditEvent | undefined): object | null =>
    event ? { events: event.sequence, lastHash: event.hash } : null;
  const staged = openDatabase(stagedPath, context.databaseOptions);
  try {
    staged.transaction(() => {
      for (const { id } of allRecordings(staged)) {
        const [replaced, last] = [lastEvent(context.database, id), lastEvent(staged, id)];
        const differs = replaced && replaced.hash !== last?.hash;
        const summary = `Restored from a backup${differs ? `, in place of a trail of ${replaced.sequence} events` : ''}`;
        const changes = [{ key: 'restore', before: endOf(replaced), after: endOf(last) }];
        insertEvent(staged, id, link(last, { ...stampNow(context), action: 'restore', summary, changes }));
      }
    })();
  } finally {
    staged.close();
  }
}

export const housekeepingHandlers = {
  async about({ home }) {
    const { path: kernels, notice } = loadKernels();
    return { version: productVersion, home, kernels, notice, cacheBytes: await cacheBytes(cacheDirectory(home)) };
  },

  catalogue: () => catalogue(),

  getSettings: ({ database }) => readSettings(database),

  async updateSettings(context, settings) {
    const before = readSettings(context.database);
    writeSettings(context.database, settings);
    const after = readSettings(context.database);
    if (before.ffmpegPath !== after.ffmpegPath || before.cacheLimitGb !== after.cacheLimitGb)
      await context.openRecordings.closeIdle();
    return after;
  },

  listDirectory: (_context, { path }) => listDirectory(resolve(path ?? homedir())),

  listJobs: ({ jobs }) => jobs.list(),

  async cancelJob({ jobs }, { jobId }) {
    await jobs.cancel((job) => job.id === jobId);
    return null;
  },

  async clearCache({ home, openRecordings }) {
    await openRecordings.closeIdle();
    await clearCache(cacheDirectory(home));
    return null;
  },

  async backUp(context, { path }) {
    await refuseToReplace([path], await guardedPaths(context));
    await onFile(path, async () => copyDatabase(context.database, resolve(path)));
    return null;
  },

  async restore(context, { path }) {
    await onFile(path, () => stat(path));
    const staged = stageBackup(context.database, path, context.databaseOptions);
    await context.jobs.cancel();
    await context.openRecordings.close();
    const live = context.database;
    logRestore(context, staged);
    try {
      swapIn(live, staged);
    } finally {
      if (!live.open) context.database = openDatabase(live.name, context.databaseOptions);
    }
    context.emit({ kind: 'changed', recordingId: null });
    return null;
  },
} satisfies Partial<Handlers>;
