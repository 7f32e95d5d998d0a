import { copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import Papa from 'papaparse';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { jobEnd } from '../../main/service/client.ts';
import { FINDING_FILTERS, gravityOf, searchText, stateOf } from '../../shared/review/rows.ts';
import { pulsingVideo } from '../support/pulsing-video.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable, writeReferenceTable, writeSkinTrace } from '../support/tables.ts';
import { openLibrary, tamper, textOf } from './library.ts';

async function ward() {
  const root = join(scratchFolder(), 'ward');
  const library = await openLibrary();
  const at = (name) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    return join(root, name);
  };
  const run = async (name, request) => jobEnd(library.service(), await library.call(name, request));
  const survey = async (path = root, answers = {}) => (await run('surveyImport', { path, answers })).survey;
  const rows = async () => Object.fromEntries((await library.call('listRecordings')).map((row) => [row.name, row]));
  const importAll = async (analyse, path = root) =>
    (await run('importRecordings', { entries: (await survey(path)).found, analyse })).imported;
  return { ...library, root, at, run, survey, rows, importAll };
}

const states = (rows) => Object.fromEntries(Object.values(rows).map((row) => [row.name, stateOf(row)]));

test('a folder is parted into its recordings, and only names that leave no choice join files', async () => {
  const { root, at, survey, importAll } = await ward();
  const ecg = (name, seconds) => writeEcgTable(at(name), { seconds });
  writeFileSync(at('bed 1/face.y4m'), pulsingVideo(72, 2));
  ecg('bed 1/face.csv', 2);
  ecg('bed 1/other.csv', 3);
  writeReferenceTable(at('bed 1/other-reference.csv'), { seconds: 3 });
  writeFileSync(at('bed 2/face.y4m'), pulsingVideo(80, 2));
  ecg('bed 2/face.csv', 4);
  ecg('bed 2/face.txt', 5);
  writeFileSync(at('bed 2/rec.hea'), 'rec 1 100 200\nrec.dat 16 200 16 0 0 0 0 II\n');
  writeFileSync(at('bed 2/rec.dat'), Buffer.alloc(400, 1));
  writeFileSync(at('bed 2/rec.atr'), Buffer.of(10, 4, 0, 0));
  writeFileSync(at('bed 2/cut.hea'), 'cut one\n');
  writeFileSync(at('bed 2/cut.dat'), Buffer.alloc(400, 1));
  for (const i of [1, 2, 3]) writeFileSync(at(`frames/${i}.png`), PNG.sync.write(new PNG({ width: 32, height: 32 })));
  copyFileSync(at('bed 1/other.csv'), at('copy.csv'));
  writeFileSync(at('README'), 'Ward 3');
  writeFileSync(at('.DS_Store'), 'x');
  symlinkSync(root, at('bed 1/loop'));

  const short = (path) => relative(root, path);
  const first = await survey();
  expect(first.found.map(({ details, paths }) => [details.name, ...paths.map(short)])).toEqual([
    ['bed 1/face', 'bed 1/face.y4m', 'bed 1/face.csv'],
    ['bed 1/other', 'bed 1/other.csv', 'bed 1/other-reference.csv'],
    ['bed 2/face.csv', 'bed 2/face.csv'],
    ['bed 2/face.txt', 'bed 2/face.txt'],
    ['bed 2/face.y4m', 'bed 2/face.y4m'],
    ['bed 2/rec', 'bed 2/rec.hea', 'bed 2/rec.dat', 'bed 2/rec.atr'],
  ]);
  expect(first.found[0].modalities).toEqual(['camera', 'ecg']);
  expect(first.found[1].spec.reference).toBe(at('bed 1/other-reference.csv'));
  expect(first.skipped.map(({ file, isFault, cause }) => [short(file), isFault, cause])).toEqual([
    ['bed 2/cut.hea', true, expect.stringMatching(/header/)],
    ['copy.csv', false, 'It has the same content as "bed 1/other".'],
    ['frames', true, expect.stringMatching(/how fast/)],
    ['README', false, expect.stringMatching(/note/)],
  ]);

  expect((await importAll(false)).recordingIds).toHaveLength(6);
  renameSync(at('bed 2'), at('bed 3'));
  const { found } = await survey(root, { frameRate: 30 });
  expect(found.find(({ details }) => details.name === 'bed 3/rec').importedAs).toBe('bed 2/rec');
  expect(found.filter(({ importedAs }) => importedAs === null)).toMatchObject([{ paths: [at('frames')] }]);
  // The answer reached the frames, which asked for it, and no video.
  expect(found.filter(({ spec }) => spec.options.frameRate)).toMatchObject([{ durationS: expect.closeTo(0.1) }]);
  expect(await importAll(false)).toMatchObject({ recordingIds: [], failed: { length: 6 } });
});

test("a manifest's subjects, channels, offsets and ROIs are kept, and a missing file stops nothing", async () => {
  const { at, call, rows, survey, importAll } = await ward();
  writeEcgTable(at('a.csv'), { seconds: 2 });
  writeReferenceTable(at('monitor.csv'), { seconds: 2 });
  writeFileSync(at('b.y4m'), pulsingVideo(72, 2));
  const lines = ['subject,files,reference,channels,offset,rois', 'P1,a.csv,monitor.csv,cECG2,1.5,', 'P2,gone.csv,,,,'];
  writeFileSync(at('cohort.csv'), [...lines, 'P3,b.y4m,,,,"1,2,8,9"'].join('\n'));
  expect((await survey(at('cohort.csv'))).skipped).toMatchObject([{ file: at('gone.csv'), isFault: true }]);
  await importAll(false, at('cohort.csv'));
  const { a, b } = await rows();
  expect((await call('getRecording', { recordingId: a.id })).review).toMatchObject({
    details: { patient: 'P1' },
    roles: { '0:0': 'ignored', '0:1': 'cecg', '1:0': 'reference-ecg' },
    referenceOffsetS: 1.5,
  });
  expect((await call('getRecording', { recordingId: b.id })).review.rois).toHaveLength(1);
});

test('the backlog outlives a restart and a failure, and gives way to what the reviewer opens', async () => {
  const { at, call, run, rows, restart, service, importAll } = await ward();
  for (const [name, seconds] of Object.entries({ a: 200, b: 5, c: 10, d: 80, e: 12 }))
    writeEcgTable(at(`${name}.csv`), { seconds });
  const { recordingIds } = await importAll(true);
  await restart();
  expect(await call('listJobs')).toEqual([]);
  await call('leaveBacklog', { recordingIds: [recordingIds[4]] });
  expect(states(await rows())).toEqual({ a: 'waiting', b: 'waiting', c: 'waiting', d: 'waiting', e: 'new' });

  const finished = [];
  let [progressOfA, progressMeanwhile] = [0, 0];
  service().subscribe(({ job }) => {
    if (job?.kind !== 'analysis') return;
    const name = 'abcde'[recordingIds.indexOf(job.recordingId)];
    if (name === 'a' && job.progress > 0 && progressOfA === 0)
      void call('noteOpened', { recordingId: recordingIds[3] });
    if (name === 'a') progressOfA = job.progress;
    if (job.state === 'done') finished.push([name, job.inBackground]);
    if (name === 'd') progressMeanwhile = progressOfA;
  });
  await run('analyseBacklog', { recordingIds: [] });
  expect(finished).toEqual([
    ['d', false],
    ['a', true],
    ['c', true],
  ]);
  expect(progressMeanwhile).toBeLessThan(0.2);
  const after = await rows();
  expect(states(after)).toEqual({ a: 'analysed', b: 'failed', c: 'analysed', d: 'analysed', e: 'new' });
  expect(after.b.failure).toMatchObject({ file: at('b.csv'), cause: expect.stringMatching(/shorter than/) });

  await call('noteOpened', { recordingId: after.c.id });
  expect((await call('listRecent')).map(({ name }) => name)).toEqual(['c', 'd']);
  await call('deleteRecording', { recordingId: after.c.id });
  expect(await call('listRecent')).toEqual([{ id: after.d.id, name: 'd' }]);
});

test('the list and the summary tell none from not looked for, and exports replace and give away nothing', async () => {
  const { at, home, call, run, rows, restart, analyse, importAll } = await ward();
  writeEcgTable(at('Meyer.csv'), { seconds: 20, pause: [8, 13] });
  writeEcgTable(at('meyer.txt'), { seconds: 21 });
  writeSkinTrace(at('=Müller.csv'));
  writeEcgTable(at('later.csv'), { seconds: 10 });
  await importAll(false);
  const { Meyer, meyer, '=Müller': named, later } = await rows();
  await run('analyseBacklog', { recordingIds: [Meyer.id, meyer.id] });
  await analyse(named.id, { modality: 'camera', method: 'pos' });
  expect((await rows()).Meyer.signals[0].findings).toEqual([{ kind: 'pause', open: 1, confirmed: 0, dismissed: 0 }]);

  const recordingId = Meyer.id;
  const analysisId = (await call('getRecording', { recordingId })).analyses[0].id;
  const findingIds = (await call('getAnalysis', { analysisId })).findings.map(({ id }) => id);
  await call('updateSettings', { reviewer: 'Test reviewer' });
  await call('edit', { recordingId, edit: { kind: 'decide-finding', analysisId, findingIds, verdict: 'confirm' } });
  await call('edit', { recordingId, edit: { kind: 'note', analysisId, window: 0, text: 'Daughter visiting' } });
  // The newest analysis is not the one that was reviewed.
  await analyse(recordingId, { modality: 'ecg', method: 'pca' });
  const signedId = (await call('getRecording', { recordingId: meyer.id })).analyses[0].id;
  await call('sign', { recordingId: meyer.id, analysisIds: [signedId], statement: '' });
  const listed = Object.values(await rows()).sort((a, b) => gravityOf(a) - gravityOf(b));
  expect(listed.map((row) => [row.name, searchText(row.signals[0])])).toEqual([
    ['Meyer', ''],
    ['later', 'Not looked for'],
    ['=Müller', 'Not looked for'],
    ['meyer', expect.stringMatching(/^None found/)],
  ]);
  const admitted = (filter) => listed.filter(FINDING_FILTERS[filter].admits).map(({ name }) => name);
  expect(['confirmed', 'open', 'none'].map(admitted)).toEqual([['Meyer'], [], ['meyer']]);

  // Stored findings must not stand in for the check.
  tamper(join(home, 'pulsesift.db'), `UPDATE signed_versions SET content = content || ' '`);
  await restart();
  const hurried = await call('listRecordings', { patienceMs: 0 });
  expect(hurried.map(stateOf).filter(Boolean)).toHaveLength(1);
  expect(states(await rows()).meyer).toBe('check-failed');

  const directory = join(scratchFolder(), 'out');
  const recordingIds = [Meyer, meyer, named, later].map(({ id }) => id);
  const write = async (more) => (await run('exportReviews', { recordingIds, directory, ...more })).exported;
  const tableOf = ({ summaryPath }) => Papa.parse(readFileSync(summaryPath, 'utf8').trim(), { header: true }).data;
  const hidden = await write({ format: 'csv' });
  expect(hidden.reviews).toMatchObject([
    { freeText: expect.arrayContaining([{ kind: 'note', text: 'Daughter visiting' }]), problem: null },
    { warnings: expect.arrayContaining([expect.stringMatching(/^Check failed/)]) },
    { paths: [join(directory, `${named.studyCode.replaceAll('-', '_')}.csv`)] },
    { paths: [], problem: { remedy: 'Analyse it first.' } },
  ]);
  expect(await textOf(hidden.reviews[0])).toContain('Possible pause');
  const everything = readdirSync(directory).map((name) => name + readFileSync(join(directory, name), 'utf8'));
  expect(everything.join()).not.toMatch(/meyer|müller|later\b/i);
  const rowOf = ({ studyCode }) => tableOf(hidden).find((row) => row.study_code === studyCode);
  expect(rowOf(Meyer)).toMatchObject({ method: 'auto', pause_confirmed: '1', slow_open: '0', pulseless_open: '' });
  expect(rowOf(meyer)).toMatchObject({ state: 'check-failed', findings_open: '0' });
  expect(Number(rowOf(meyer).mean_bpm)).toBeCloseTo(72, -0.5);
  expect(rowOf(named)).toMatchObject({ findings_looked_for: 'false', findings_open: '', pause_open: '' });
  expect(rowOf(later)).toMatchObject({ state: 'new', mean_bpm: '', files: '' });
  expect(await textOf((await write({ format: 'csv', dropFreeText: true })).reviews[0])).not.toContain('Daughter');

  writeFileSync(join(directory, 'Meyer.qrs'), 'theirs');
  const shown = await write({ format: 'wfdb', identified: true });
  expect(shown.reviews.slice(0, 2).map(({ paths }) => basename(paths.at(-1)))).toEqual(['Meyer_2.hea', 'meyer_3.hea']);
  expect(readFileSync(join(directory, 'Meyer.qrs'), 'utf8')).toBe('theirs');
  expect(basename(shown.summaryPath)).toBe('summary_3.csv');
  expect(tableOf(shown)[2].name).toBe("'=Müller");
});
