import { expect, test } from 'vitest';
import { analysedEcg } from './library.ts';

test('an analysis is scored against the reference, and a window without signal joins the queue', async () => {
  const { windows, summary } = await (await analysedEcg()).view();
  expect(windows.map((w) => w.automatic.confidence)).toEqual(['good', 'good', 'withheld', 'good']);
  expect(windows[2].attention).toContain('withheld');
  expect(windows[0].automatic.acc).toBe(1);
  expect(summary.coverage).toBe(0.75);
  expect(summary.agreement.maeBpm).toBeLessThan(0.5);
  expect(summary.sdnnMs.value).toBeGreaterThan(15);
  expect(summary.sdnnMs.value).toBeLessThan(32);
});

test('decisions stand beside the automatic choice and outlive a restart', async () => {
  const { call, edit, view, restart, analysisId } = await analysedEcg();
  const before = await view();
  const other = (await call('getWindow', { analysisId, window: 0 })).components.at(-1);
  await edit({ kind: 'choose', window: 0, component: other.id });
  await edit({ kind: 'decide', windows: [1], verdict: 'reject' });
  await edit({ kind: 'beats', window: 2, beats: [23, 21, 22, 22.001, 99] });
  await edit({ kind: 'note', window: 3, text: "'); DROP TABLE events; --" });
  await edit({ kind: 'decide', windows: [0, 1, 2, 3], verdict: 'accept' });
  await restart();

  const { windows, summary } = await view();
  expect(windows.map((w) => w.automatic)).toEqual(before.windows.map((w) => w.automatic));
  expect(windows.map((w) => w.decision.verdict)).toEqual(['overruled', 'rejected', 'overruled', 'accepted']);
  expect(windows[0].final).toMatchObject({ component: other.id, heartRate: other.heartRate });
  expect(windows[1].final).toEqual({ heartRate: null, beats: [], component: null, error: null, acc: null });
  expect(windows[2].final).toMatchObject({ heartRate: 60, beats: [21, 22, 23] });
  expect(windows[3].notes).toEqual(["'); DROP TABLE events; --"]);
  expect(summary.rejected).toBe(1);
});

test('undo and redo add to the trail, across a restart', async () => {
  const { call, edit, view, restart, recordingId } = await analysedEcg();
  await edit({ kind: 'decide', windows: [0], verdict: 'accept' });
  await edit({ kind: 'decide', windows: [0], verdict: 'reject' });
  await call('undo', { recordingId });
  expect((await view()).windows[0].decision.verdict).toBe('accepted');
  await restart();
  expect((await call('redo', { recordingId })).redo).toBeNull();
  expect((await view()).windows[0].decision.verdict).toBe('rejected');

  const { events, brokenAt } = await call('getAuditTrail', { recordingId });
  expect(events.map((e) => e.action)).toEqual(['import', 'analyse', 'decide', 'decide', 'undo', 'redo']);
  expect(events[3]).toMatchObject({
    reviewer: 'Test reviewer',
    changes: [{ before: { verdict: 'accepted' }, after: { verdict: 'rejected' } }],
  });
  expect(brokenAt).toBeNull();
});

test('changed inputs make an analysis stale, and its decisions show on the next one', async () => {
  const { edit, view, analyse, sign, recordingId } = await analysedEcg();
  await edit({ kind: 'decide', windows: [1], verdict: 'accept' });
  expect((await edit({ kind: 'roles', roles: { '0:1': 'ignored' } })).analyses[0].stale).toBe(true);
  await expect(sign()).rejects.toThrow(/changed since/);

  const next = await view(await analyse(recordingId));
  expect(next.analysis.stale).toBe(false);
  expect(next.windows[1]).toMatchObject({ decision: null, earlierDecision: { verdict: 'accepted' } });
  expect(next.windows[1].attention).toContain('earlier-decision');
  expect((await view()).windows[1].decision.verdict).toBe('accepted');
});

test('signing locks a review, and reopening needs a reason and makes a new version', async () => {
  const { call, edit, sign, analyse, recordingId } = await analysedEcg();
  expect((await sign()).review.signature).toMatchObject({ reviewer: 'Test reviewer', version: 1 });
  await expect(edit({ kind: 'decide', windows: [0], verdict: 'reject' })).rejects.toThrow(/locked/);
  await expect(call('undo', { recordingId })).rejects.toThrow(/locked/);
  await expect(analyse(recordingId)).rejects.toThrow(/locked/);
  await expect(call('reopen', { recordingId, reason: ' ' })).rejects.toThrow(/reason/);
  expect((await call('reopen', { recordingId, reason: 'Wrong bed' })).review).toMatchObject({
    signature: null,
    version: 2,
  });
});

test("the suggested offset brings a monitor's clock into line", async () => {
  const { call, edit, view, analysisId } = await analysedEcg({ aheadS: 3.7 });
  expect((await view()).summary.meanAcc).toBeLessThan(0.6);
  const { offsetS } = await call('suggestOffset', { analysisId });
  expect(offsetS).toBeCloseTo(-3.7, 1);
  await edit({ kind: 'reference-offset', offsetS });
  // The monitor's trace is flat until its first beat, so it does not describe the first window.
  expect((await view()).windows.map((w) => w.automatic.acc)).toEqual([null, 1, 0, 1]);
});

test("the spectrogram peaks at the heart's rate", async () => {
  const { call, analysisId } = await analysedEcg();
  const { bpm, power } = await call('getSpectrogram', { analysisId });
  const first = [...power.subarray(0, bpm.length)];
  expect(Math.abs(bpm[first.indexOf(1)] - 72)).toBeLessThanOrEqual(2);
});

test('unknown operations and malformed requests are refused', async () => {
  const { service, recordingId } = await analysedEcg();
  expect((await service().call('constructor', {})).ok).toBe(false);
  expect(
    (await service().call('edit', { recordingId, edit: { kind: 'reference-offset', offsetS: '1' } })).problem.cause,
  ).toMatch(/offsetS/);
});
