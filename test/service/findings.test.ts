import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { chosenSignal } from '../../main/report/data/chosen-signal.ts';
import { edfFile } from '../../main/report/data/edf.ts';
import { wfdbFiles } from '../../main/report/data/wfdb.ts';
import { pulsesift } from '../support/command.ts';
import { pagesOf } from '../support/pdf.ts';
import { hasRealData, realData } from '../support/real-data.ts';
import { analysedEcg, openLibrary } from './library.ts';

/** The heart stands still across the edge between the second window and the third. */
async function paused() {
  const review = await analysedEcg({ table: { pause: [18, 21.5] } });
  const pause = async () =>
    (await review.view()).findings.find(({ automatic, kind }) => (automatic ?? { kind }).kind === 'pause');
  const decide = async (verdict, relabel) =>
    review.edit({ kind: 'decide-finding', findingIds: [(await pause()).id], verdict, relabel });
  return { ...review, pause, decide };
}

const csvRows = (path) => Papa.parse(readFileSync(path, 'utf8'), { header: true, skipEmptyLines: true }).data;

/** Reads annot(5) as [sample, code, text]. */
function annotationsIn(bytes) {
  const found = [];
  for (let [at, sample] = [0, 0]; bytes.readUInt16LE(at) !== 0; at += 2) {
    const [code, value] = [bytes.readUInt16LE(at) >> 10, bytes.readUInt16LE(at) & 1023];
    if (code === 59) sample += (bytes.readUInt16LE(at + 2) << 16) + bytes.readUInt16LE(at + 4);
    else if (code === 63) found.at(-1).push(bytes.toString('utf8', at + 2, at + 2 + value));
    else {
      sample += value;
      found.push([sample, code]);
    }
    at += code === 59 ? 4 : code === 63 ? value + (value % 2) : 0;
  }
  return found;
}

test('confirming, relabelling, dismissing and adding are audit events that can be undone', async () => {
  const { call, edit, view, pause, decide, restart, recordingId } = await paused();
  const { id, start, end, status } = await pause();
  expect([start < 18, end > 21.5, status]).toEqual([true, true, 'open']);
  await decide('confirm');
  await decide('confirm', 'fibrillation');
  expect(await pause()).toMatchObject({ kind: 'fibrillation', status: 'relabelled', automatic: { kind: 'pause' } });
  await decide('dismiss');
  await restart();
  expect(await pause()).toMatchObject({ id, kind: 'pause', status: 'dismissed' });
  await call('undo', { recordingId });
  expect((await pause()).status).toBe('relabelled');

  await edit({ kind: 'add-finding', finding: { kind: 'wide-run', start: 33, end: 99 } });
  expect((await view()).findings.at(-1)).toMatchObject({ kind: 'wide-run', start: 33, end: 40, status: 'added' });
  expect(
    (await call('getAuditTrail', { recordingId })).events.slice(2).map(({ summary }) => summary.split(' ')[0]),
  ).toEqual(['Confirmed', 'Relabelled', 'Dismissed', 'Undid:', 'Added']);
  await expect(edit({ kind: 'add-finding', finding: { kind: 'pause', start: 5, end: 5 } })).rejects.toThrow(
    /end after/,
  );
  await expect(edit({ kind: 'decide-finding', findingIds: ['pause@1-5'], verdict: 'dismiss' })).rejects.toThrow(
    /changed/,
  );
});

test('a confirmed finding outlasts a rejection, and waits for the reviewer once beats fill it', async () => {
  const { edit, view, pause, decide } = await paused();
  await decide('confirm');
  await edit({ kind: 'decide', windows: [1, 2], verdict: 'reject' });
  expect((await pause()).status).toBe('confirmed');
  await edit({ kind: 'beats', window: 1, beats: [...(await view()).windows[1].automatic.beats, 18.7, 19.6] });
  expect((await pause()).status).toBe('lost');
  await decide('confirm');
  expect((await pause()).status).toBe('added');
  await decide('dismiss');
  expect(await pause()).toBeUndefined();
});

test("findings and the reviewer's marks reach every export", async () => {
  const { edit, view, write, pause, decide, analysisId } = await paused();
  await decide('confirm');
  await edit({ kind: 'put-interval', interval: { id: 'a', start: 31, end: 33, label: 'Absaugen\x14ö' } });
  const { start, end, text } = await pause();

  const [first] = await pagesOf((await write('pdf', 'r.pdf')).paths[0]);
  for (const part of [text, 'confirmed', 'Absaugen', '25 mm/s', 'cECG1', 'no alarm system', 'Sign-off'])
    expect(first).toContain(part);

  const rows = csvRows((await write('csv', 'r.csv')).paths[0]);
  expect(Object.keys(rows[0]).indexOf('notes')).toBe(19);
  expect(rows.map((row) => row.findings.includes(text))).toEqual([false, true, true, false]);
  expect(rows[3]).toMatchObject({ marks: expect.stringContaining('Absaugen'), findings_looked_for: 'true' });

  const edf = readFileSync((await write('edf', 'r.edf')).paths[0], 'utf8');
  expect(edf).toContain(
    `+${start.toFixed(3)}\x15${(end - start).toFixed(3)}\x14Finding pause (confirmed): ${text}\x14\0`,
  );
  expect(edf).toContain('+31.000\x152.000\x14Mark: Absaugen ö\x14\0');

  const notes = annotationsIn(readFileSync((await write('wfdb', 'r.hea')).paths[1]));
  expect(notes).toContainEqual([Math.round(200 * start), 22, `Finding pause (confirmed): ${text}`]);
  expect(notes).toContainEqual([6600, 22, 'End: Mark']);

  const [exported] = JSON.parse(readFileSync((await write('json', 'r.json')).paths[0], 'utf8')).analyses;
  expect(exported.findings).toContainEqual(expect.objectContaining({ kind: 'pause', text, status: 'confirmed' }));
  expect(readFileSync((await write('fhir', 'r.json')).paths[0], 'utf8')).toContain(text);

  const other = await openLibrary();
  await other.call('importBundle', { path: (await write('bundle', 'r.pulsesift', true)).paths[0] });
  expect(await other.call('getAnalysis', { analysisId })).toEqual(await view());
});

test('beat kinds get their codes, and an arrest without any rate is still exported', () => {
  const data = { recording: { durationS: 10 }, review: { intervals: [] } };
  const window = { index: 0, start: 0, end: 10, beatKinds: ['usual', 'ectopic', 'paced'] };
  const waveform = () => ({ startS: 0, fs: 100, samples: new Float32Array(1000) });
  const signal = (heartRate, findings) => {
    const windows = [{ ...window, final: { heartRate, beats: [1, 2, 3] } }];
    return chosenSignal({ analysis: { parameters: { modality: 'ecg' } }, windows, findings, waveform }, data);
  };
  const codes = (chosen) => annotationsIn(wfdbFiles(chosen, [], 'r')[1].bytes).map(([, code]) => code);
  expect(codes(signal(60, []))).toEqual([1, 5, 12]);
  expect(Buffer.from(edfFile(signal(60, []), [], { studyCode: 'PS', patient: '', start: null })).toString()).toContain(
    '+3.000\x14Beat\x14Paced\x14\0',
  );
  const fibrillation = { kind: 'fibrillation', start: 0, end: 10, text: 'Possibly.', status: 'open' };
  expect(codes(signal(null, [fibrillation]))).toEqual([22, 32, 22, 33]);
});

test('a named method says in every export that it looks for no findings', async () => {
  const { analyse, view, write, recordingId } = await paused();
  const named = await view(await analyse(recordingId, { modality: 'ecg', method: 'pca' }));
  expect(named).toMatchObject({ findings: [], findingSearch: { lookedFor: false } });
  for (const format of ['pdf', 'json', 'edf', 'wfdb', 'fhir']) {
    const path = (await write(format, 'r')).paths.at(-1);
    const text = format === 'pdf' ? (await pagesOf(path))[0] : readFileSync(path, 'utf8');
    expect(text, format).toContain('a named method looks for none');
    expect(text, format).not.toMatch(/no findings/i);
  }
  expect(csvRows((await write('csv', 'r.csv')).paths[0])[1].findings_looked_for).toBe('false');
});

test('the command prints findings, and takes their limits', async () => {
  const { folder, file } = await paused();
  const analyze = (...flags) => pulsesift(folder, 'analyze', file, ...flags);
  expect(analyze().stdout).toMatch(/^pause +1\d\.\d-2\d\.\d +Possible pause/m);
  const [{ findings, findingsLookedFor }] = analyze('--json', '--pause', '6', '--slow', '20', '--fast', '60').json()
    .analyses;
  expect([findingsLookedFor, ...new Set(findings.map(({ kind }) => kind))]).toEqual([true, 'fast']);
  expect(Object.keys(findings[0])).toEqual(['kind', 'start', 'end', 'text']);
  expect(analyze('--method', 'pca').stdout).toContain('a named method looks for none');
});

test.skipIf(!hasRealData)(
  'a real ICU alarm goes from its file to a signed report that leads with the finding',
  async () => {
    const { call, analyse, home } = await openLibrary();
    const spec = { files: [realData('alarms', 'a670s.hea')] };
    const { recording } = await call('importRecording', { spec, details: { name: 'Alarm', patient: '' }, roles: {} });
    const recordingId = recording.id;
    const analysisId = await analyse(recordingId, { modality: 'ecg' });
    // From 56 s on, the pacemaker's spikes capture nothing.
    const { findings } = await call('getAnalysis', { analysisId });
    const finding = findings.find(({ kind, end }) => kind === 'pause' && end > 59);
    await call('updateSettings', { reviewer: 'Test reviewer' });
    const edit = { kind: 'decide-finding', analysisId, findingIds: [finding.id], verdict: 'confirm' };
    await call('edit', { recordingId, edit });
    await call('sign', { recordingId, analysisIds: [analysisId], statement: '' });
    const { paths } = await call('exportReview', { recordingId, format: 'pdf', path: `${home}/alarm.pdf` });
    const [first] = await pagesOf(paths[0]);
    for (const part of [`${finding.text} confirmed`, 'mm/mV', 'Signed by Test reviewer']) expect(first).toContain(part);
    expect(first).not.toMatch(/not a finding|not the patient/);
  },
);
