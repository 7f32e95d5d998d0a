import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from './harness.ts';
import {
  analyseWith,
  button,
  declareName,
  exportAs,
  importFiles,
  pdfText,
  settled,
  storedView,
  writeEcgTable,
} from './steps.ts';

test('signing locks the review, reopening needs a reason, and the trail and the exports follow', async ({ app }) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  await importFiles(app, [writeEcgTable(app, 'Ivanova.csv')]);
  await button(page, 'Accept').click();
  await button(dialog, 'Cancel').click();
  await expect(page.getByText("A decision needs the reviewer's name.")).toBeVisible();
  await page.keyboard.press('a');
  await dialog.getByLabel('Reviewer').fill('Dr Adams');
  await page.keyboard.press('Enter');
  await expect
    .poll(async () => (await storedView(app)).windows.map(({ decision }) => decision?.reviewer).join(''))
    .toBe('Dr Adams');

  await button(page, 'Sign').click();
  await expect(dialog.getByText('declared, not authenticated')).toBeVisible();
  await expect(dialog.getByText(/1 accepted \(1 one by one.* 5 undecided/)).toBeVisible();
  await expect(dialog.getByRole('img', { name: /^Page 1 of/ })).toBeVisible();
  await dialog.getByLabel('Reviewer').fill('');
  await expect(button(dialog, 'Sign and lock')).toBeDisabled();
  await dialog.getByLabel('Reviewer').fill('Δοκιμή Тест');
  await button(dialog, 'Sign and lock').click();
  await expect(page.getByText('Signed, version 1')).toBeVisible();
  await expect(button(page, 'Reject')).toBeDisabled();

  const text = await pdfText(await exportAs(app, /^PDF/, 'signed.pdf'));
  expect(text).toContain('Δοκιμή Тест');
  expect(text).not.toContain('Ivanova');

  await button(page, 'Reopen').click();
  await expect(button(dialog, 'Reopen')).toBeDisabled();
  await dialog.getByLabel('Reason').fill('A window was missed');
  await button(dialog, 'Reopen').click();
  await expect(page.getByText('Version 2', { exact: true })).toBeVisible();

  await button(page, 'Audit trail').click();
  await expect(dialog.getByText(/hash chain over \d+ events is intact/)).toBeVisible();
  await dialog.getByText(/^Accepted the window/).click();
  await expect(dialog.getByText(/verdict: accepted/)).toBeVisible();
  await page.keyboard.press('Escape');

  const bundle = await exportAs(app, /^Review bundle/, 'review.pulsesift');
  await button(page, 'Recordings').click();
  await button(page, 'Delete Ivanova').click();
  await button(dialog, 'Delete').click();
  await expect(page.getByRole('heading', { name: /^Find the heartbeat/ })).toBeVisible();
  await app.answerDialog([bundle], () => button(page, 'Open recording').click());
  await expect(page.getByText('Accepted', { exact: true })).toBeVisible();
});

test('what is accepted, signed and exported is what is on screen, and a failed check shows', async ({ app }) => {
  const { page } = app;
  const dialog = page.getByRole('dialog');
  const picker = page.getByLabel('Analysis on screen');
  const openAgain = async (): Promise<void> => {
    await button(page, 'Recordings').click();
    await button(page, 'bed 4').click();
    await settled(app);
  };
  await declareName(app);
  await importFiles(app, [writeEcgTable(app)]);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('a');
  await expect.poll(async () => (await storedView(app)).windows[0].decision?.verdict).toBe('overruled');

  await analyseWith(app, { Method: 'pca' });
  await expect(picker.locator(':checked')).toHaveText(/^ECG 2/);
  await openAgain();
  await expect(picker.locator(':checked')).toHaveText('ECG 1 (reviewed): Automatic');
  await button(page, 'Sign').click();
  await button(dialog, 'Sign and lock').click();
  await expect(picker.locator(':checked')).toHaveText('ECG 1 (signed): Automatic');
  await picker.selectOption({ index: 0 });
  await expect(page.getByText('What is on screen is not signed.')).toBeVisible();
  await expect(page.getByText(/^Signed/)).toHaveCount(0);
  await button(page, 'Show the signed analysis').click();

  await button(page, 'Export').click();
  await expect(dialog.getByRole('list', { name: 'Free text that will leave' })).toContainText('stand by the results');
  await dialog.getByLabel('Leave out all free text').check();
  const path = join(app.scratch, 'bare.pdf');
  await app.answerDialog([path], () => button(page, 'Save…').click());
  await expect(page.getByText('Saved bare.pdf')).toBeVisible();
  expect(await pdfText(path)).not.toMatch(/Test reviewer|stand by/);

  new Sqlite(join(app.home, 'pulsesift.db')).exec('DELETE FROM windows WHERE position = 5').close();
  await openAgain();
  await expect(page.getByRole('alert')).toContainText('The check of this review failed.');
  await button(page, 'Recordings').click();
  await expect(page.getByRole('table', { name: 'Recordings' }).getByText('Check failed')).toBeVisible();
});
