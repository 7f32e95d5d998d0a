import { createHash } from 'node:crypto';
import {
  copyFileSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { analyseFiles } from '../../main/batch/analyse-files.ts';
import { saveToLibrary } from '../../main/cli/library.ts';
import { WatchedFiles } from '../../main/files/watched-files.ts';
import * as audit from '../../main/service/audit.ts';
import { jobEnd } from '../../main/service/client.ts';
import { createService } from '../../main/service/service.ts';
import { wholeHashes } from '../../main/service/whole-hashes.ts';
import { runParts } from '../../main/study/run.ts';
import { Pool } from '../../main/worker/pool.ts';
import { studyDesignSchema } from '../../shared/contract/study.ts';
import { int16, range } from '../formats/support.ts';
import { pulsesift } from '../support/command.ts';
import { befall, overwrite } from '../support/mishaps.ts';
import { FRAME_RATE, pulsingVideo, writeWithLookalike } from '../support/pulsing-video.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable } from '../support/tables.ts';
import { encode } from '../video/support.ts';
import { openLibrary } from './library.ts';

const CAMERA = { modality: 'camera', method: 'green', windowS: 4, stepS: 4 };
const ECG = { modality: 'ecg', method: 'pca', selector: 'kurt', windowS: 4, stepS: 4 };
const sha256 = (path: string): string => createHash('sha256').update(readFileSync(path)).digest('hex');

function write(folder: string, name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const writeRates = (folder: string): string =>
  write(folder, 'monitor.csv', ['time,HR', ...range(49, (t) => `${t},72`)].join('\n'));

function record(folder: string) {
  const victim = write(folder, 'r.dat', int16(range(2 * 9600, (i) => ((i >> 1) % 166 < 4 ? 300 : 0) + ((i * i) % 17))));
  const header = write(folder, 'r.hea', 'r 2 200 9600\nr.dat 16 200 16 0 0 0 0 I\nr.dat 16 200 16 0 0 0 0 II\n');
  return { spec: { files: [header] }, parameters: ECG, victim };
}

function video(folder: string) {
  const victim = write(folder, 'a.y4m', pulsingVideo(72, 48));
  return { spec: { files: [victim] }, parameters: CAMERA, victim };
}

function reference(folder: string) {
  const { spec, parameters } = record(folder);
  const victim = writeRates(folder);
  return { spec: { ...spec, reference: victim }, parameters, victim };
}

function frameTimes(folder: string) {
  const victim = write(folder, 'a-times.csv', ['time', ...range(48 * FRAME_RATE, (i) => i / FRAME_RATE)].join('\n'));
  return { ...video(folder), victim };
}

async function imported(spec: object) {
  const library = await openLibrary();
  const { call, service } = library;
  await call('updateSettings', { reviewer: 'Test reviewer' });
  const { recording } = await call('importRecording', { spec, details: { name: 'Bed 4', patient: '' }, roles: {} });
  const recordingId = recording.id;
  const state = () => call('getRecording', { recordingId });
  return {
    ...library,
    recordingId,
    state,
    windows: async (analysisId: string) => (await call('getAnalysis', { analysisId })).windows,
    resume: async (analysisId: string) => jobEnd(service(), await call('resumeAnalysis', { analysisId })),
    /** Lets something happen once the first window is stored. */
    async analyseAcross(parameters: object, happen: () => void) {
      const job = await call('startAnalysis', { recordingId, parameters });
      const stop = service().subscribe((event) => {
        if (event.kind !== 'changed') return;
        stop();
        happen();
        // The window asks at every change.
        state();
      });
      return { analysisId: job.analysisId, outcome: await jobEnd(service(), job).catch((error) => error) };
    },
    /** It takes the context, which only a handler is given. */
    async hashes(analysisId: string) {
      const spy = vi.spyOn(audit, 'auditTrail');
      await call('getAuditTrail', { recordingId });
      const [[context]] = spy.mock.calls;
      spy.mockRestore();
      return wholeHashes(context, recordingId, [analysisId]);
    },
  };
}

test.each([
  [record, 'cut'],
  [record, 'overwritten'],
  [reference, 'replaced'],
  [video, 'cut'],
  [video, 'deleted'],
  [frameTimes, 'overwritten'],
])('%o %s: the job fails, cannot be signed, and resumes to the true result', async (make, mishap) => {
  const { spec, parameters, victim } = make(scratchFolder());
  const { analyseAcross, analyse, call, state, resume, windows, recordingId } = await imported(spec);
  let putBack = (): void => {};
  const { analysisId, outcome } = await analyseAcross(parameters, () => (putBack = befall(victim, mishap)));
  expect(outcome).toMatchObject({
    problem: { file: victim, cause: expect.stringMatching(/has changed|no such file/) },
  });
  expect((await state()).sourceStatus).toContain(mishap === 'deleted' ? 'missing' : 'changed');
  await expect(call('sign', { recordingId, analysisIds: [analysisId], statement: 'Reviewed.' })).rejects.toThrow();
  await expect(resume(analysisId)).rejects.toThrow();

  putBack();
  await resume(analysisId);
  await call('clearCache');
  expect(await windows(analysisId)).toEqual(await windows(await analyse(recordingId, parameters)));
  expect((await state()).recording.gaps).toEqual([]);
});

test.each([[record], [video]])('%o: a touch does not stop a job', async (make) => {
  const { spec, parameters, victim } = make(scratchFolder());
  const { outcome } = await (await imported(spec)).analyseAcross(parameters, () => utimesSync(victim, 1, 1));
  expect(outcome).toMatchObject({ state: 'done' });
});

test('a video that differs only outside its sampled hash is neither read, relinked nor vouched for', async () => {
  const folder = scratchFolder();
  const [path, kept] = [join(folder, 'a.y4m'), join(folder, 'kept.y4m')];
  const lookalike = writeWithLookalike(path);
  copyFileSync(path, kept);
  const rates = writeRates(folder);
  const { analyse, call, state, hashes, restart, recordingId } = await imported({ files: [path], reference: rates });
  const analysisId = await analyse(recordingId, { ...CAMERA, toS: 4 });
  const expected = [[sha256(path)], [sha256(rates)]];
  expect(await hashes(analysisId)).toEqual(expected);

  overwrite(path, lookalike);
  await restart();
  await expect(hashes(analysisId)).rejects.toThrow(/a\.y4m: This source file has changed/);
  expect((await state()).sourceStatus).toEqual(['changed', 'present']);
  await expect(analyse(recordingId, CAMERA)).rejects.toThrow(/has changed/);
  await expect(call('relinkSource', { recordingId, source: 0, path })).rejects.toThrow(/differs/);

  await call('relinkSource', { recordingId, source: 0, path: kept });
  expect(await hashes(analysisId)).toEqual(expected);
  rmSync(kept);
  expect(await hashes(analysisId)).toEqual(expected);
});

describe('a video too large to hash on opening', () => {
  function large(): string {
    const path = encode('a.mp4', '-c:v libx264 -pix_fmt yuv420p', { frames: 480, rate: 10 });
    truncateSync(path, 260 << 20);
    onTestFinished(() => rmSync(path, { force: true }));
    return path;
  }

  /** Its hash never comes, until the result is called. */
  function holdHash(): () => void {
    const spy = vi.spyOn(WatchedFiles.prototype, 'wholeHash').mockReturnValue(new Promise(() => {}));
    onTestFinished(() => spy.mockRestore());
    return () => spy.mockRestore();
  }

  test('is analysed without its hash, which a later run finishes', async () => {
    const [path, release] = [large(), holdHash()];
    const { analyse, hashes, restart, state, recordingId } = await imported({ files: [path] });
    const analysisId = await analyse(recordingId, { ...CAMERA, toS: 4 });
    release();
    await restart();
    await state();
    expect(await hashes(analysisId)).toEqual([[sha256(path)]]);
  });

  test('and touched before its hash is known, leaves its analyses unproven, and starts an unfinished one over', async () => {
    const [path, release] = [large(), holdHash()];
    const { analyse, analyseAcross, call, hashes, service, windows, recordingId } = await imported({ files: [path] });
    const earlier = await analyse(recordingId, { ...CAMERA, toS: 4 });
    const { analysisId, outcome } = await analyseAcross(CAMERA, () => {
      release();
      renameSync(path, `${path}.away`);
    });
    expect(outcome).toMatchObject({ problem: { file: path } });
    renameSync(`${path}.away`, path);
    await expect(hashes(earlier)).rejects.toThrow(/may not be what was analysed. Analyse it again/);

    expect(await windows(analysisId)).not.toEqual([]);
    let firstProgress = 0;
    await jobEnd(service(), await call('resumeAnalysis', { analysisId }), (progress) => (firstProgress ||= progress));
    expect(firstProgress).toBe(1 / 12);
    expect(await hashes(analysisId)).toEqual([[sha256(path)]]);
    await expect(hashes(earlier)).rejects.toThrow(/Analyse it again/);
  });
});

test('a study notes a recording that fails, and works one again that changed outside its sampled hash', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'a.y4m');
  const lookalike = writeWithLookalike(path);
  const request = { files: [path], reference: writeRates(folder), rois: [0, 0, 32, 32] };
  const design = studyDesignSchema.parse({ kind: 'compare', methods: ['green'], toS: 10 });
  const study = { design, cohort: [{ subject: 'a', group: '', roi: '', request }] };
  const run = async () => (await runParts(study, { directory: folder, decoding: { cache: null }, threads: 1 }))[0];

  const { wholeHash } = WatchedFiles.prototype;
  let putBack = (): void => {};
  const spy = vi.spyOn(WatchedFiles.prototype, 'wholeHash').mockImplementation(function (this: WatchedFiles) {
    if (this.stamps.paths[0] !== request.reference) return wholeHash.call(this);
    spy.mockRestore();
    putBack = befall(path, 'cut');
    return wholeHash.call(this);
  });
  expect(await run()).toMatchObject({ data: null, problem: expect.stringContaining('a.y4m: It has changed') });
  putBack();
  const before = await run();
  expect(before.problem).toBeNull();
  overwrite(path, lookalike);
  expect((await run()).data).not.toEqual(before.data);
});

test('analyze --save refuses before it works, and stores what it printed without analysing again', async () => {
  const folder = scratchFolder();
  const file = writeEcgTable(join(folder, 'leads.csv'), { seconds: 20 });
  const window = await createService({ home: join(folder, 'home') });
  const refused = pulsesift(folder, 'analyze', file, '--save', '--out', 'out');
  await window.close();
  expect(refused).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('already running') });
  expect(existsSync(join(folder, 'out'))).toBe(false);

  const { call, service, analyse } = await openLibrary(join(folder, 'home'));
  const batch = await analyseFiles({ files: [file] }, { threads: 1, forReport: true });
  const tasks = vi.spyOn(Pool.prototype, 'run');
  onTestFinished(() => tasks.mockRestore());
  const recordingId = await saveToLibrary(service(), batch);
  expect(tasks).not.toHaveBeenCalled();
  const [saved] = (await call('getRecording', { recordingId })).analyses;
  const shown = async (analysisId: string) => [
    (await call('getAnalysis', { analysisId })).windows,
    await call('getSpectrogram', { analysisId }),
  ];
  expect(saved.complete).toBe(true);
  expect(await shown(saved.id)).toEqual(await shown(await analyse(recordingId, saved.parameters)));

  writeEcgTable(file, { seconds: 20, leadOff: [0, 10] });
  await expect(saveToLibrary(service(), batch)).rejects.toThrow(/has changed/);
  expect(await call('listRecordings')).toHaveLength(1);
});

test('each chapter has its own hash and status, and a new name does not reorder them', async () => {
  const folder = scratchFolder();
  const files = [write(folder, 'part2.y4m', pulsingVideo(72, 5)), write(folder, 'part1.y4m', pulsingVideo(72, 7))];
  const { analyse, call, hashes, recordingId, state, windows } = await imported({ files });
  const analysisId = await analyse(recordingId, CAMERA);
  expect(await windows(analysisId)).toHaveLength(3);
  const expected = files.map((path) => [sha256(path)]);
  const moveTo = (name: string): string => {
    renameSync(files[1], join(folder, name));
    files[1] = join(folder, name);
    return files[1];
  };

  const path = moveTo('other.y4m');
  expect((await state()).sourceStatus).toEqual(['present', 'missing']);
  expect(await hashes(analysisId)).toEqual(expected);
  await call('relinkSource', { recordingId, source: 1, path });
  await expect(analyse(recordingId, CAMERA)).rejects.toThrow(/renamed/);
  await call('relinkSource', { recordingId, source: 1, path: moveTo('part1.y4m') });
  expect(await hashes(await analyse(recordingId, CAMERA))).toEqual(expected);
});
