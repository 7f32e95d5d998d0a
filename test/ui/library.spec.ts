import { readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { edf, monitor, writeFiles } from '../support/monitors.ts';
import { expect, test } from './harness.ts';
import { button, chooseFiles, readManual, settled, stored, TABLE_BPM, writeEcgTable } from './steps.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

test('import asks what the file leaves open, and a moved file is relinked', async ({ app }) => {
  let { page } = app;
  const path = writeEcgTable(app, 'no time.csv', false);
  await chooseFiles(app, [path]);
  await expect(button(page, 'Import')).toBeDisabled();
  await page.getByRole('spinbutton').fill('250');
  await button(page, 'Apply').click();
  await expect(page.getByLabel('Role of reference ECG')).toHaveValue('reference-ecg');
  await page.getByLabel('Role of cECG2').selectOption('ignored');
  await page.getByLabel('Name', { exact: true }).fill(MARKUP);
  expect(await app.call('listRecordings', {})).toEqual([]);
  await button(page, 'Import').click();
  await settled(app);
  await expect(page.getByRole('heading', { name: MARKUP })).toBeVisible();
  await expect(page.getByRole('status', { name: 'Heart rate' })).toHaveText(String(TABLE_BPM));
  expect(Object.values((await stored(app)).review.roles)).toContain('ignored');

  const moved = join(app.scratch, 'moved.csv');
  renameSync(path, moved);
  page = await app.restart();
  await button(page, MARKUP).click();
  await app.answerDialog([moved], () => button(page, 'Locate the file…').click());
  await settled(app);
});

test('files in parts and their reference are put on one clock, which can be overruled', async ({ app }) => {
  const { page } = app;
  const parts = { 'hour 1.edf': edf('05.03.2410.16.00'), 'hour 2.edf': edf('05.03.2410.16.20') };
  const { files, reference } = writeFiles(app.scratch, parts, { 'monitor.edf': monitor('05.03.2410.15.00', 60) });
  await chooseFiles(app, files);
  await app.answerDialog([reference], () => button(page, 'Add a reference').click());
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('follow each other by their own times');
  await page.getByLabel('How the files lie in time').selectOption('together');
  await expect(dialog).toContainText('taken to start with the joined files, as was asked');
  await page.getByLabel('How the files lie in time').selectOption('stated');
  await page.getByLabel('Time zone of the recording').selectOption('Europe/Berlin');
  await expect(dialog).toContainText('2024-03-05 10:16:00 UTC+01:00');
  await expect(dialog).toContainText('the reference starts 1 min before the joined files');
  await button(page, 'Import').click();
  await settled(app);
  await expect(page.getByText('Reference (HR)').locator('..')).toContainText('72.0');
});

test('the manual is at hand, and long work shows its progress and can be cancelled', async ({ app }) => {
  const { page } = app;
  await button(page, 'Manual').click();
  await readManual(page);
  await button(page, 'Try the demo').click();
  await button(page, 'Cancel: Making the demo').click();
  await expect(button(page, 'Try the demo')).toBeEnabled();
  expect(await app.call('listRecordings', {})).toEqual([]);
});

test('a dropped file is imported, found by search, and brought back from a backup', async ({ app }) => {
  const { page } = app;
  await expect(button(page, 'Try the demo')).toBeVisible();
  await page.evaluate(
    (text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], 'dropped.csv'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    readFileSync(writeEcgTable(app), 'utf8'),
  );
  await page.getByLabel('Start the automatic analysis').uncheck();
  await button(page, 'Import').click();
  await expect(page.getByText('Preview', { exact: true })).toBeVisible();

  await page.keyboard.press('/');
  await expect(page.getByRole('searchbox')).toBeFocused();
  await page.keyboard.type('camera');
  await expect(page.getByText('No recording matches')).toBeVisible();
  await page.getByRole('searchbox').fill('DROP ecg');
  await expect(button(page, 'dropped')).toBeVisible();

  const backup = join(app.scratch, 'backup.sqlite');
  await button(page, 'Settings').click();
  await app.answerDialog([backup], () => button(page, 'Back up…').click());
  await expect(page.getByText('Backed up to backup.sqlite')).toBeVisible();
  await app.call('edit', {
    recordingId: (await stored(app)).recording.id,
    edit: { kind: 'details', details: { name: 'renamed', patient: '' } },
  });
  await app.answerDialog([backup], () => button(page, 'Restore…').click());
  await button(page, 'Restore').click();
  await expect(page.getByText('Restored backup.sqlite')).toBeVisible();
  await expect(button(page, 'dropped')).toBeVisible();
});
