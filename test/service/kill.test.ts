import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import Sqlite from 'better-sqlite3';
import { build } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBundle } from '../../main/bundle/bundle.ts';
import { packageRoot } from '../../main/paths.ts';
import { ask, jobEnd } from '../../main/service/client.ts';
import { createService } from '../../main/service/service.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable } from '../support/tables.ts';
import { openLibrary } from './library.ts';

const KILLS = 50;
const PHASES = { import: 'import', analyse: 'analysing', edit: 'edit', export: 'export' };

/** Loading the service's hundreds of modules one by one would take most of each session's life. */
async function bundleSession(folder) {
  symlinkSync(join(packageRoot, 'node_modules'), join(folder, 'node_modules'), 'junction');
  await build({
    entryPoints: [join(import.meta.dirname, 'killed-session.ts')],
    ...{ outdir: folder, outExtension: { '.js': '.mjs' }, format: 'esm', platform: 'node' },
    ...{ bundle: true, splitting: true, packages: 'external' },
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(packageRoot, 'main/paths.ts'))) },
  });
}

/** Kills the session `delayMs` after it first reports the phase's step, and returns what it had confirmed. */
async function killDuring(folder, file, phase, delayMs) {
  const child = spawn(process.execPath, [join(folder, 'killed-session.mjs'), folder, file, phase], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const steps = [];
  for await (const line of createInterface(child.stdout)) {
    steps.push(JSON.parse(line));
    if (steps.findIndex(({ step }) => step === PHASES[phase]) === steps.length - 1)
      setTimeout(() => child.kill('SIGKILL'), delayMs);
  }
  expect((await closed)[1]).toBe('SIGKILL');
  return steps;
}

test(`nothing confirmed is lost in ${KILLS} kills`, { timeout: 400_000 }, async () => {
  const folder = scratchFolder();
  const home = join(folder, 'home');
  const file = writeEcgTable(join(folder, 'ecg.csv'), { seconds: 20 });
  const first = await createService({ home, threads: 1 });
  const { recording } = await ask(first, 'importRecording', {
    spec: { files: [file] },
    details: { name: 'Whole', patient: '' },
    roles: {},
  });
  const job = await ask(first, 'startAnalysis', {
    recordingId: recording.id,
    parameters: { modality: 'ecg', stepS: 2 },
  });
  await jobEnd(first, job);
  const automatic = async (service, analysisId) =>
    (await ask(service, 'getAnalysis', { analysisId })).windows.map((w) => w.automatic);
  const expected = await automatic(first, job.analysisId);
  await first.close();

  await bundleSession(folder);
  const confirmed = [];
  for (const [i, delayMs] of fc.sample(fc.noBias(fc.nat(40)), { seed: 1, numRuns: KILLS }).entries()) {
    confirmed.push(...(await killDuring(folder, file, Object.keys(PHASES)[i % 4], delayMs)));
  }

  const { call, service } = await openLibrary(home);
  const ids = (await call('listRecordings')).map(({ id }) => id);
  expect(ids).toEqual(expect.arrayContaining(confirmed.flatMap(({ recordingId }) => recordingId ?? [])));
  const hashes = [];
  let resumed = 0;
  for (const recordingId of ids) {
    const { events, brokenAt } = await call('getAuditTrail', { recordingId });
    expect(brokenAt).toBeNull();
    hashes.push(...events.map(({ hash }) => hash));
    for (const { id: analysisId, complete } of (await call('getRecording', { recordingId })).analyses) {
      if (!complete) resumed++;
      await jobEnd(service(), await call('resumeAnalysis', { analysisId }));
      expect(await automatic(service(), analysisId)).toEqual(expected);
    }
  }
  expect(resumed).toBeGreaterThan(0);
  expect(hashes).toEqual(expect.arrayContaining(confirmed.flatMap(({ hash }) => hash ?? [])));

  const exports = readdirSync(join(folder, 'exports')).filter((name) => !name.startsWith('.'));
  expect(exports).not.toEqual([]);
  for (const name of exports) await readBundle(join(folder, 'exports', name));
  const database = new Sqlite(join(home, 'pulsesift.db'), { readonly: true });
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(database.pragma('foreign_key_check')).toEqual([]);
  database.close();
});
