import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeEcgTable } from '../support/tables.ts';
import { expect, test } from './harness.ts';
import { button, cutOff, SMALLEST_WINDOW } from './steps.ts';

test('a folder is imported, sorted, filtered and exported, in the smallest window', async ({ app }) => {
  const { page } = app;
  const [ward, out] = ['ward', 'out'].map((name) => join(app.scratch, name));
  mkdirSync(join(ward, 'bed 2'), { recursive: true });
  writeEcgTable(join(ward, 'bed 1.csv'), { seconds: 10 });
  writeEcgTable(join(ward, 'bed 2', 'night.csv'), { seconds: 20, pause: [8, 13] });
  writeEcgTable(join(ward, 'bed 10.csv'), { seconds: 4 });
  copyFileSync(join(ward, 'bed 1.csv'), join(ward, 'copy.csv'));
  writeFileSync(join(ward, 'cut.edf'), 'cut off');
  const dialog = page.getByRole('dialog');
  const names = page.locator('.recording-name');
  const rowOf = (name: string) => page.getByRole('row').filter({ has: button(page, name) });
  await page.setViewportSize(SMALLEST_WINDOW);

  await test.step('the preview says what is what, and the list how each has fared', async () => {
    await button(page, 'Import many').click();
    await app.answerDialog([ward], () => page.getByRole('menuitem', { name: 'Import a folder…' }).click());
    await expect(dialog.getByRole('table', { name: 'Cannot be read' })).toContainText('cut.edf');
    await expect(dialog.getByRole('table', { name: 'Left out' })).toContainText('same content as "bed 1"');
    expect(await app.call('listRecordings', {})).toEqual([]);
    expect(await cutOff(page)).toEqual([]);
    await button(dialog, 'Import 3 recordings').click();
    const [message, list] = await Promise.all(
      [page.getByText('Imported 3'), page.getByRole('main')].map((part) => part.boundingBox()),
    );
    expect(message?.y).toBeGreaterThanOrEqual(Number(list?.y) + Number(list?.height));
    await expect(rowOf('bed 2/night')).toContainText('Pause: 1 open');
    await expect(rowOf('bed 1')).toContainText('None found');
    await expect(rowOf('bed 10')).toContainText(/Analysis failed.*Not looked for.*shorter than one 10 s window/);
    expect(await cutOff(page)).toEqual([]);
  });

  await test.step('it sorts and filters, and stays so during a review', async () => {
    await button(page, 'Name').click();
    await expect(names).toHaveText(['bed 1', 'bed 2/night', 'bed 10']);
    await button(page, 'Findings').click();
    await expect(names).toHaveText(['bed 2/night', 'bed 10', 'bed 1']);
    await page.getByLabel('Filter by findings').selectOption('none');
    await expect(names).toHaveText(['bed 1']);
    await button(page, 'bed 1').click();
    await expect(page).toHaveTitle('bed 1 – Pulsesift');
    await button(page, 'Recordings').click();
    await expect(page).toHaveTitle('Pulsesift');
    await expect(names).toHaveText(['bed 1']);
    await page.getByLabel('Filter by state').selectOption('failed');
    await button(page, 'Show all').click();
  });

  await test.step('many are exported once their free text has been shown', async () => {
    const [{ id: recordingId, signals }] = (await app.call('listRecordings', {})).filter(
      ({ name }) => name === 'bed 1',
    );
    const analysisId = signals?.[0].analysisId ?? '';
    await app.call('edit', { recordingId, edit: { kind: 'note', analysisId, window: 0, text: 'Son at the bedside' } });
    await page.getByLabel('Select bed 2/night').check();
    await page.getByLabel('Select bed 1', { exact: true }).click({ modifiers: ['Shift'] });
    await button(page, 'Export…').click();
    await dialog.getByRole('radio', { name: /^CSV/ }).check();
    await expect(dialog.getByLabel('Free text that will leave')).toContainText('note in bed 1: Son at the bedside');
    await dialog.getByLabel('Leave out all free text').check();
    await app.answerDialog([out], () => button(dialog, 'Save in a folder…').click());
    await expect(dialog).toContainText(/Saved 2 reviews and summary\.csv.*Not exported.*bed 10/);
    expect(readdirSync(out)).toEqual([expect.stringMatching(/^PS_/), expect.stringMatching(/^PS_/), 'summary.csv']);
    expect(readdirSync(out).map((name) => readFileSync(join(out, name), 'utf8'))).not.toContainEqual(
      expect.stringMatching(/bed/),
    );
    await page.keyboard.press('Escape');
  });

  await test.step('a recent recording opens from anywhere, until it is deleted', async () => {
    await button(page, 'bed 2/night').click();
    await expect(page).toHaveTitle('bed 2/night – Pulsesift');
    await button(page, 'Open recent').click();
    await expect(page.getByRole('menuitem')).toHaveText(['bed 2/night', 'bed 1', 'Clear this list']);
    await page.getByRole('menuitem', { name: 'bed 1' }).click();
    await expect(page).toHaveTitle('bed 1 – Pulsesift');
    const { id: recordingId, studyCode } = (await app.call('listRecordings', {})).filter(
      ({ name }) => name === 'bed 1',
    )[0];
    const details = { name: 'MULLER_night', patient: 'Erika Müller' };
    await app.call('edit', { recordingId, edit: { kind: 'details', details } });
    await expect(page).toHaveTitle(`${studyCode} – Pulsesift`);
    await button(page, 'Recordings').click();
    await button(page, 'Delete MULLER_night').click();
    await button(dialog, 'Delete').click();
    await button(page, 'Open recent').click();
    await expect(page.getByRole('menuitem')).toHaveText(['bed 2/night', 'Clear this list']);
  });
});
