import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeSkinTrace } from '../support/tables.ts';
import { expect, test } from './harness.ts';
import { button, pdfText } from './steps.ts';

test('a manifest is compared, and its best colour weights become a method', async ({ app }, testInfo) => {
  const { page, scratch } = app;
  const rows = [60, 75, 90].map(
    (bpm) => `s${bpm},${writeSkinTrace(join(scratch, `${bpm}.csv`), { bpm })},${bpm}.csv.hr.csv`,
  );
  const manifest = join(scratch, 'cohort.csv');
  writeFileSync(manifest, ['subject,files,reference', ...rows, 'lost,absent.csv,'].join('\n'));

  await button(page, 'Studies').click();
  await expect(button(page, 'Run the study')).toBeDisabled();
  await app.answerDialog([manifest], () => button(page, 'Choose a manifest (CSV)').click());
  await app.answerDialog([scratch], () => button(page, 'Choose a folder for the results').click());
  await page.getByRole('group', { name: 'Methods' }).getByLabel('Green', { exact: true }).check();
  await button(page, 'Run the study').click();
  await expect(page.getByRole('table', { name: 'Heart rate, over all windows' }).getByRole('row')).toHaveText([
    /Condition/,
    /^Automatic100%.*100%63$/,
    /^Automatic, upper bound/,
    /^Green100%.*0%63$/,
  ]);
  await expect(page.getByText(/lost failed/)).toBeVisible();
  await expect(page.locator('.study-plot svg').first()).toBeVisible();
  await page.screenshot({ path: testInfo.outputPath('studies.png') });
  expect(await pdfText(join(scratch, 'study.pdf'))).toContain('too few subjects');

  await button(page, 'Colours').click();
  await page.getByLabel('Directions').fill('2000');
  await button(page, 'Run the study').click();
  await page.getByLabel('Name for the best weights').fill('ward');
  await button(page, 'Save as a method').click();
  await expect.poll(async () => Object.keys((await app.call('getSettings', {})).savedWeights)).toEqual(['ward']);
});
