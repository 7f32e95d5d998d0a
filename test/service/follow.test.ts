import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { pulsingVideo } from '../support/pulsing-video.ts';
import { hasRealData, realData } from '../support/real-data.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable } from '../support/tables.ts';
import { openLibrary } from './library.ts';

const roiAt = (x) => ({
  id: 'a',
  name: 'Face',
  role: 'face',
  keyframes: [{ timeS: 0, shape: { kind: 'rectangle', x, y: 2, width: 8, height: 8 } }],
});

async function videoLibrary(otherFiles = []) {
  const library = await openLibrary();
  const { call } = library;
  const path = join(scratchFolder(), 'face.y4m');
  writeFileSync(path, pulsingVideo(72, 30));
  await call('updateSettings', { reviewer: 'Test reviewer' });
  const details = { name: 'Bed 4', patient: '' };
  const recordingId = (await call('importRecording', { spec: { files: [path, ...otherFiles] }, details, roles: {} }))
    .recording.id;
  return {
    ...library,
    recordingId,
    move: (x, more = { follow: {} }) =>
      call('edit', { recordingId, edit: { kind: 'put-rois', rois: [roiAt(x)] }, ...more }),
    async atRest() {
      await vi.waitFor(async () => expect(await call('listJobs')).toEqual([]), { timeout: 60_000, interval: 20 });
      return call('getRecording', { recordingId });
    },
  };
}

test('the analysis follows ROI edits, and keeps only the runs that were asked for or decided on', async () => {
  const { call, analyse, move, atRest, recordingId } = await videoLibrary();
  const summaries = async () =>
    (await call('getAuditTrail', { recordingId })).events.flatMap(({ action, summary }) =>
      action === 'analyse' ? summary : [],
    );
  await move(0);
  expect(await call('listJobs')).toEqual([]);
  const first = await analyse(recordingId, { modality: 'camera', method: 'green' });
  await move(1, {});
  expect(await call('listJobs')).toEqual([]);

  await Promise.all([2, 3, 4].map((x) => move(x)));
  const [decided] = (await atRest()).analyses;
  expect(decided).toMatchObject({ stale: false, complete: true, parameters: { method: 'green' }, rois: [roiAt(4)] });
  expect(await summaries()).toEqual([
    expect.not.stringContaining('automatically'),
    expect.stringContaining('automatically'),
  ]);
  await call('edit', {
    recordingId,
    edit: { kind: 'decide', analysisId: decided.id, windows: [0], verdict: 'accept' },
  });

  await move(5);
  const [passing] = (await atRest()).analyses;
  const [window] = (await call('getAnalysis', { analysisId: passing.id })).windows;
  expect(window).toMatchObject({ decision: null, attention: ['earlier-decision'] });

  await call('undo', { recordingId, follow: {} });
  const state = await atRest();
  expect(state).toMatchObject({ analyses: [{ id: decided.id }, { id: first }], reviewedIds: [decided.id], flaws: [] });
  expect((await summaries()).at(-1)).toContain('Removed 1 superseded run');

  const path = join(scratchFolder(), 'review.pulsesift');
  await call('exportReview', { recordingId, format: 'bundle', path });
  const copy = await (await openLibrary()).call('importBundle', { path });
  expect(copy).toMatchObject({ analyses: [{ followsEdit: true }, { id: first }], flaws: [] });

  await call('redo', { recordingId, follow: {} });
  await expect(call('sign', { recordingId, analysisIds: [decided.id], statement: '' })).rejects.toThrow(/have changed/);
  await call('undo', { recordingId, follow: {} });
  await call('sign', { recordingId, analysisIds: [decided.id], statement: '' });
  expect(await atRest()).toMatchObject({ review: { signature: { analysisIds: [decided.id] } }, flaws: [] });
});

test("an edit stops the backlog's camera run but not its ECG, and an undo takes that run up again", async () => {
  const { call, service, move, atRest, recordingId } = await videoLibrary([
    writeEcgTable(join(scratchFolder(), 'leads.csv'), { seconds: 10 }),
  ]);
  const ending = await new Promise((resolve) => {
    let isMoved = false;
    service().subscribe(({ job }) => {
      if (job?.kind !== 'analysis') return;
      if (job.state !== 'running') resolve(job);
      else if (!isMoved) queueMicrotask(() => move(1));
      isMoved = true;
    });
    void call('analyseBacklog', { recordingIds: [recordingId] });
  });
  expect(ending.state).toBe('cancelled');
  await atRest();
  await call('undo', { recordingId, follow: {} });
  expect((await atRest()).analyses).toMatchObject([
    { parameters: { modality: 'ecg' }, complete: true },
    { id: ending.analysisId, complete: true, stale: false },
  ]);

  const whyProvisional = async (startS, exact, method = 'auto') =>
    (await call('previewWindow', { recordingId, parameters: { modality: 'camera', method }, startS, exact }))
      .provisional;
  expect(await whyProvisional(10, false)).toContain('judged alone');
  expect(await whyProvisional(0, true)).toContain('rest of the recording');
  expect(await whyProvisional(0, true, 'green')).toBeUndefined();
});

test.skipIf(!hasRealData)(
  'the weak pulse of the real face has one rate in the preview, under way and at the end',
  async () => {
    const { call, service, analyse } = await openLibrary();
    const spec = { files: [realData('face-video', 'face.avi')] };
    const recordingId = (await call('importRecording', { spec, details: { name: 'Face', patient: '' }, roles: {} }))
      .recording.id;
    const shape = { kind: 'ellipse', x: 285, y: 160, width: 110, height: 140 };
    await call('edit', {
      recordingId,
      edit: { kind: 'put-rois', rois: [{ ...roiAt(0), keyframes: [{ timeS: 0, shape }] }] },
    });
    const parameters = { modality: 'camera' };
    const { estimate, provisional } = await call('previewWindow', { recordingId, parameters, startS: 0, exact: true });
    expect(provisional).toBeUndefined();
    expect(Math.abs(estimate.heartRate - 69.7)).toBeLessThan(2);

    const views = [];
    let analysisId = null;
    service().subscribe(({ kind, job }) => {
      analysisId ??= job?.analysisId;
      if (kind === 'changed' && analysisId) views.push(call('getAnalysis', { analysisId }));
    });
    await analyse(recordingId, parameters);
    const shown = (await Promise.all(views)).filter(({ windows }) => windows.length > 0);
    expect(shown.map(({ analysis }) => analysis.complete)).toEqual([false, true]);
    for (const { windows } of shown) expect(windows[0].automatic).toMatchObject(estimate);
  },
);
