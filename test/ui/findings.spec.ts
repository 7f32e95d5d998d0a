import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeEcgTable } from '../support/tables.ts';
import { expect, test } from './harness.ts';
import {
  analyseWith,
  button,
  declareName,
  drag,
  exportAs,
  importFiles,
  pdfText,
  pointOn,
  settled,
  stored,
  storedView,
} from './steps.ts';

test('findings head the queue, and are decided by keyboard and mouse', async ({ app }) => {
  const { page } = app;
  const bar = page.getByRole('region', { name: 'Findings' });
  const dialog = page.getByRole('dialog');
  const timeline = page.locator('.timeline-overlay');
  const gravest = async () => (await storedView(app)).findings.map(({ kind, status }) => `${kind} ${status}`);
  await declareName(app);
  await importFiles(app, [
    writeEcgTable(join(app.scratch, 'bed.csv'), { seconds: 60, leadOff: [10, 20], pause: [42, 46] }),
  ]);
  await expect(bar).toContainText('Elsewhere in the recording: Pause 1');

  await page.keyboard.press('n');
  await expect(page.getByRole('heading', { name: 'Window 5 of 6' })).toBeVisible();
  await expect(bar).toContainText('Possible pause');
  await page.keyboard.press('x');
  await expect.poll(gravest).toContain('pause dismissed');
  await page.keyboard.press('Control+z');
  await expect.poll(gravest).toContain('pause open');

  await page.keyboard.press('Home');
  await page.keyboard.press('i');
  await dialog.getByRole('row').nth(1).getByRole('button').click();
  await expect(bar).toContainText('Possible pause');
  await page.keyboard.press('Shift+Y');
  await dialog.getByLabel('Fibrillation or flutter').check();
  await page.keyboard.press('Enter');
  await expect.poll(gravest).toContain('fibrillation relabelled');
  await expect(dialog).toBeHidden();

  await drag(timeline, [0.4, 0.3], [0.45, 0.3]);
  await button(bar, 'Add').click();
  await dialog.getByLabel('Ventricular run').check();
  await button(dialog, 'Add').click();
  await expect(bar).toContainText('Added by the reviewer');

  const [x, bottom] = await pointOn(timeline, [44 / 60, 1]);
  await page.mouse.click(x, bottom - 37);
  await button(bar, 'Clear the decision on the finding').click();
  await expect(bar).toContainText('Not reviewed');
  await button(bar, 'Confirm').click();
  await expect.poll(gravest).toContain('pause confirmed');

  await test.step('variability leads to the beat after the pause, which is pinned for the report', async () => {
    const tachogram = dialog.getByRole('application', { name: /^Tachogram/ });
    const { sdnnMs } = (await storedView(app)).summary;
    await button(page, 'Variability').click();
    await expect(dialog.getByRole('row', { name: /^SDNN/ })).toContainText(`${sdnnMs?.value.toFixed(1)} ms`);
    await expect(dialog).toContainText('No LF or HF power');
    const path = join(app.scratch, 'beats.csv');
    await app.answerDialog([path], () => button(dialog, 'Export intervals…').click());
    await expect(page.getByText('Saved beats.csv')).toBeAttached();
    expect(readFileSync(path, 'utf8')).toMatch(/^ecg,46\.\d+,\d{4}[.\d]*,usual,false,doubtful/m);

    await drag(tachogram, [0.7, 0.5], [0.85, 0.5]);
    await expect(dialog).toContainText('Of the windows at 0:40–0:50 only');
    await expect(dialog).toContainText('No figures. Too few beats');
    await button(dialog, 'Whole analysis').click();
    const [x, top] = await pointOn(tachogram, [0.77, 0.05]);
    await page.mouse.move(x, top);
    await expect(dialog).toContainText(/0:46\.\d, \d{4} ms: doubtful/);
    await page.mouse.click(x, top);
    await expect(dialog).toBeHidden();
    await page.keyboard.press('Shift+P');
    await page.getByLabel('Caption').fill('First beat again');
    await page.keyboard.press('Enter');
    await expect(dialog).toBeHidden();
    const [pin] = (await stored(app)).review.pins;
    expect([pin.start < 46, pin.end > 46]).toEqual([true, true]);
  });
  const report = await pdfText(await exportAs(app, /^PDF/, 'report.pdf'));
  expect(report).toMatch(/Possible pause[^.]+\.\d s\. confirmed/);
  expect(report).toMatch(/Pinned at \S+: First beat again cECG1: not calibrated/);

  await button(page, 'Method').click();
  await dialog.getByLabel('Pause from (s)').fill('8');
  await button(dialog, 'Analyse').click();
  await expect.poll(gravest).toContain('pause lost');
  await settled(app);
  await analyseWith(app, { Method: 'pca' });
  await page.keyboard.press('Home');
  await expect(bar).toContainText('a named method looks for none');
});
