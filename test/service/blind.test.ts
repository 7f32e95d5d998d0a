import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jobEnd } from '../../main/service/client.ts';
import type { Edit } from '../../shared/contract/review.ts';
import { blindingText } from '../../shared/review/blind.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeEcgTable } from '../support/tables.ts';
import { analysedEcg, openLibrary, textOf } from './library.ts';

test('a blind review shows no reference until it is signed, and the signed report says so', async () => {
  const { call, edit, view, write, sign, recordingId, analysisId } = await analysedEcg({ blind: true });
  const { windows, summary } = await view();
  expect(windows.flatMap(({ automatic, final }) => [automatic.referenceHeartRate, automatic.acc, final.error])).toEqual(
    Array(12).fill(null),
  );
  expect(summary).toMatchObject({ agreement: null, meanAcc: null });
  expect(await call('getWindow', { analysisId, window: 0 })).toMatchObject({ reference: null, referenceBeats: [] });
  await expect(call('suggestOffset', { analysisId })).rejects.toThrow(/give away the reference/);
  await expect(edit({ kind: 'roles', roles: { '1:0': 'ecg' } })).rejects.toThrow(/give away the reference/);
  await edit({ kind: 'decide', windows: [2], verdict: 'accept' });
  const draft = await write('pdf', 'draft.pdf');
  expect(draft.warnings.join()).toMatch(/reference is left out/);
  expect(await textOf(draft)).not.toMatch(/agreement with the reference/i);

  expect((await sign()).review.blind).toBeUndefined();
  expect((await view()).summary.agreement?.windows).toBe(3);
  const sentence = 'Reviewed blind: the reference was hidden from the import on, for the one decision.';
  const report = await textOf(await write('pdf', 'signed.pdf'));
  expect(report).toContain(sentence);
  expect(report).toMatch(/agreement with the reference/i);

  const other = await openLibrary();
  const { paths } = await write('bundle', 'r.pulsesift');
  expect(await other.call('importBundle', { path: paths[0] })).toMatchObject({ flaws: [], blinding: { unseen: 1 } });
  expect(
    await textOf(await other.call('exportReview', { recordingId, format: 'csv', path: `${paths[0]}.csv` })),
  ).toContain(sentence);
});

test('the sentence follows the audit trail, and undo never shows the reference', async () => {
  const { call, edit, recordingId } = await analysedEcg({ blind: true });
  const after = async (...edits: Partial<Edit>[]): Promise<string | undefined> => {
    for (const one of edits) await edit(one);
    const { blinding } = await call('getRecording', { recordingId });
    return blinding && blindingText(blinding);
  };
  const accept = (index: number): Partial<Edit> => ({ kind: 'decide', windows: [index], verdict: 'accept' });
  const [hide, show] = [true, false].map((blind): Partial<Edit> => ({ kind: 'blind', blind }));

  expect(await after(accept(0), accept(1), show)).toMatch(/^Reviewed blind: .* for all 2 decisions\.$/);
  expect(await after(hide, accept(2))).toMatch(/all 3 decisions, but could be seen on screen before the last one/);
  expect(await after(show, accept(3), hide)).toMatch(/only 3 of 4 decisions, and could be seen on screen before 1 of/);
  expect((await call('undo', { recordingId })).review.blind).toBe(true);
});

test('a whole folder can be imported blind', async () => {
  const [{ call, service }, folder] = [await openLibrary(), scratchFolder()];
  writeEcgTable(join(folder, 'bed.csv'), { seconds: 2, hasReference: true });
  const { survey } = await jobEnd(service(), await call('surveyImport', { path: folder }));
  await jobEnd(service(), await call('importRecordings', { entries: survey?.found, analyse: false, blind: true }));
  const [{ id }] = await call('listRecordings');
  expect((await call('getRecording', { recordingId: id })).review.blind).toBe(true);
});

test("a rejection's reason is exported, and leaves as free text", async () => {
  const { call, edit, write, recordingId } = await analysedEcg();
  await edit({ kind: 'decide', windows: [0], verdict: 'reject', reason: 'Withdrawn words' });
  await edit({ kind: 'decide', windows: [0, 1], verdict: 'reject', reason: ' Erika coughs ' });
  const state = await call('getRecording', { recordingId });
  expect(state.undo).toBe('Rejected 2 windows at once at 0-20 s');
  expect(state.blinding).toBeUndefined();
  for (const [format, name] of Object.entries({ pdf: 'r.pdf', csv: 'r.csv', edf: 'r.edf', bundle: 'r.pulsesift' })) {
    const kept = await write(format, name);
    expect(kept.freeText, format).toContainEqual({ kind: 'rejection', text: '[removed] coughs' });
    expect(await textOf(kept), format).toContain('[removed] coughs');
    expect(await textOf(kept), format).not.toMatch(/Erika|Withdrawn/);
    expect(await textOf(await write(format, name, false, { dropFreeText: true })), format).not.toContain('coughs');
  }
});
