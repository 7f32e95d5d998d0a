import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { pulsingVideo } from '../support/pulsing-video.ts';
import { scratchFolder } from '../support/scratch.ts';
import { openLibrary } from './library.ts';

const roiAt = (x) => ({
  id: 'a',
  name: 'Face',
  role: 'face',
  keyframes: [{ timeS: 0, shape: { kind: 'rectangle', x, y: 2, width: 8, height: 8 } }],
});

async function videoLibrary() {
  const library = await openLibrary();
  const { call } = library;
  const path = join(scratchFolder(), 'face.y4m');
  writeFileSync(path, pulsingVideo(72, 30));
  await call('updateSettings', { reviewer: 'Test reviewer' });
  const details = { name: 'Bed 4', patient: '' };
  const recordingId = (await call('importRecording', { spec: { files: [path] }, details, roles: {} })).recording.id;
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

test('an edit stops the run that it makes stale, and an undo takes that up again', async () => {
  const { call, move, atRest, recordingId } = await videoLibrary();
  const { analysisId } = await call('startAnalysis', { recordingId, parameters: { modality: 'camera' } });
  await move(1);
  await vi.waitFor(
    async () => expect(await call('listJobs')).not.toContainEqual(expect.objectContaining({ analysisId })),
    { timeout: 60_000 },
  );
  expect((await call('getAnalysis', { analysisId })).analysis.complete).toBe(false);
  await call('undo', { recordingId, follow: {} });
  expect((await atRest()).analyses).toMatchObject([{ id: analysisId, complete: true, stale: false }]);
});

test('a preview is what the analysis gives, or says why it may not be', async () => {
  const { call, analyse, move, recordingId } = await videoLibrary();
  await move(1);
  const preview = (startS, exact, method = 'auto') =>
    call('previewWindow', { recordingId, parameters: { modality: 'camera', method }, startS, exact });
  expect((await preview(10, false)).provisional).toContain('judged alone');
  expect((await preview(0, true)).provisional).toContain('rest of the recording');
  expect((await preview(0, true, 'green')).provisional).toBeUndefined();
  const { estimate, provisional } = await preview(10, true);
  expect(provisional).toBeUndefined();
  const { windows } = await call('getAnalysis', { analysisId: await analyse(recordingId, { modality: 'camera' }) });
  expect(windows[1].automatic).toMatchObject(estimate);
});
