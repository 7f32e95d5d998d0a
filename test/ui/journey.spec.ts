import { readFileSync } from 'node:fs';
import { expect, test } from './harness.ts';
import { analyseWith, button, declareName, drawFaceRoi, exportAs, openDemo, pdfText, storedView } from './steps.ts';

test('open, draw a ROI, analyse, overrule, restart and export', { tag: '@electron' }, async ({ app }) => {
  let { page } = app;
  await declareName(app);
  await openDemo(app);
  await expect(page.getByText('Synthetic', { exact: true })).toBeVisible();

  const names = await page.locator('.component strong').allInnerTexts();
  expect(new Set(names).size).toBe(names.length);
  // The towel comes just after this window's first frame.
  await button(page, /No (signal|rate) 0:40/).click();
  await expect(page.getByRole('timer')).toHaveText('0:45.00');
  await page.keyboard.press('Home');

  await drawFaceRoi(page);
  await analyseWith(app, { Method: 'fastica' });
  await expect(page.getByText('Not quality-checked').first()).toBeVisible();

  await page.locator('.component[aria-current=false]').first().click();
  await button(page, 'Use this component').click();
  await expect(page.getByText('Overruled', { exact: true })).toBeVisible();
  await button(page, 'Write a note').click();
  await page.getByRole('textbox', { name: 'Note' }).fill('Second component preferred');
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toBeHidden();

  page = await app.restart();
  await button(page, 'Demo (synthetic)').click();
  await expect(page.getByText('Overruled', { exact: true })).toBeVisible();
  await expect(page.getByLabel('Name of Face')).toBeVisible();
  const { windows } = await storedView(app);
  expect(windows[0].final.component).not.toBe(windows[0].automatic.component);

  const text = await pdfText(await exportAs(app, /^PDF/, 'report.pdf'));
  expect(text).toContain('Second component preferred');
  expect(text).toMatch(/overruled/i);
  expect(text).toMatch(/fastica/i);
  expect(readFileSync(await exportAs(app, /^CSV/, 'windows.csv'), 'utf8')).toContain('overruled');
});
