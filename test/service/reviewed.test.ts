import { expect, test } from 'vitest';
import { analysedEcg, textOf } from './library.ts';

const verdictsOf = ({ windows }) => windows.map(({ decision }) => decision?.verdict ?? null);

test('a rejection holds on later analyses and in their report, until it is lifted', async () => {
  const { call, edit, view, analyse, write, recordingId } = await analysedEcg({ table: {} });
  await edit({ kind: 'decide', windows: [1], verdict: 'reject' });
  await edit({ kind: 'roles', roles: { '0:1': 'ignored' } });
  const analysisId = await analyse(recordingId);
  await edit({ kind: 'decide', analysisId, windows: [0, 1, 2, 3], verdict: 'accept' });
  await call('sign', { recordingId, analysisIds: [analysisId], statement: '' });
  expect((await view(analysisId)).summary).toMatchObject({ rejected: 1, meanBpm: { count: 3 } });
  expect(await textOf(await write('pdf', 'r.pdf'))).toContain('Rejected: 1 window, one by one, on another analysis');

  await call('reopen', { recordingId, reason: 'Again' });
  const shifted = await analyse(recordingId, { modality: 'ecg', fromS: 5 });
  expect(verdictsOf(await view(shifted))).toEqual(['rejected', 'rejected', null]);
  await edit({ kind: 'decide', analysisId: shifted, windows: [0], verdict: 'clear' });
  expect(verdictsOf(await view(shifted))).toEqual([null, 'rejected', null]);
  await edit({ kind: 'decide', analysisId: shifted, windows: [1], verdict: 'accept' });
  expect(verdictsOf(await view(await analyse(recordingId)))).toEqual([null, null, null, null]);
  await call('undo', { recordingId });
  expect(verdictsOf(await view(shifted))).toEqual([null, 'rejected', null]);
});

test('the report states the analysed span, what is undecided, and what was accepted at once', async () => {
  const { edit, analyse, write, recordingId } = await analysedEcg({ table: { seconds: 80, pause: [33, 37] } });
  const analysisId = await analyse(recordingId, { modality: 'ecg', toS: 40 });
  await edit({ kind: 'decide', analysisId, windows: [0], verdict: 'accept' });
  await edit({ kind: 'decide', analysisId, windows: [1, 2], verdict: 'accept' });
  const text = await textOf(await write('pdf', 'r.pdf'));
  for (const part of [
    "Analysed from 0:00 to 0:40: only 0:40 of the recording's 1:20 (50%)",
    '3 accepted (1 one by one, 2 in bulk), 0 overruled, 0 rejected, 1 undecided (1 still in the queue)',
    'Accepted: 2 windows, among 2 decided at once',
  ])
    expect(text).toContain(part);
  expect(text).toMatch(/\(Pause 1[^)]*\), [1-9] undecided/);
});

test('two marks give no rate, and a few give one that warns and counts in no mean', async () => {
  const { edit, view, sign, write } = await analysedEcg();
  await edit({ kind: 'beats', window: 0, beats: [2, 2.55] });
  await edit({ kind: 'beats', window: 1, beats: [12, 12.5, 13] });
  const { windows, summary } = await view();
  expect(windows[0]).toMatchObject({
    final: { heartRate: null },
    caution: expect.stringContaining('at least 3 beats'),
  });
  expect(windows[1]).toMatchObject({ final: { heartRate: 120 }, caution: expect.stringContaining('3 beats in 1.0 s') });
  expect(summary.maxBpm.value).toBeLessThan(80);
  await sign();
  expect(JSON.parse(await textOf(await write('fhir', 'r.json'))).entry[2].resource.status).toBe('preliminary');
});

test('the reviewed analysis is known after a newer one has run, unless it is stale', async () => {
  const { call, edit, analyse, recordingId, analysisId } = await analysedEcg();
  await edit({ kind: 'decide', windows: [0], verdict: 'accept' });
  await analyse(recordingId, { modality: 'ecg', method: 'pca' });
  expect((await call('getRecording', { recordingId })).reviewedIds).toEqual([analysisId]);
  expect((await edit({ kind: 'roles', roles: { '0:1': 'ignored' } })).reviewedIds).toEqual([]);
});

test("without a name an edit works, and is not credited to the computer's account", async () => {
  const { call, edit, recordingId } = await analysedEcg({ reviewer: '' });
  await edit({ kind: 'decide', windows: [0], verdict: 'accept' });
  const names = (await call('getAuditTrail', { recordingId })).events.map(({ reviewer }) => reviewer);
  expect(names).toEqual(['unnamed', 'unnamed', 'unnamed']);
});
