import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { writeSkinTrace } from '../support/tables.ts';
import { expect, test } from './harness.ts';
import { button, pdfText } from './steps.ts';

/** Labels whose boxes, as the browser sets them in the window's font, cross another's. */
function overprinted(page: Page): Promise<string[]> {
  return page.locator('.study-figure text').evaluateAll((labels) => {
    const boxes = labels.map((label) => label.getBoundingClientRect());
    const cross = (a: DOMRect, b: DOMRect): boolean =>
      Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    return labels
      .filter((_, i) => boxes.slice(0, i).some((box) => cross(box, boxes[i])))
      .map((label) => label.textContent);
  });
}

test('a question leads to a study, and its best colour weights go into the next', async ({ app }, testInfo) => {
  const { page, scratch } = app;
  const rows = [60, 75, 90].map(
    (bpm) => `s${bpm},${writeSkinTrace(join(scratch, `${bpm}.csv`), { bpm })},${bpm}.csv.hr.csv`,
  );
  const manifest = join(scratch, 'cohort.csv');
  writeFileSync(manifest, ['subject,files,reference', ...rows, 'lost,absent.csv,'].join('\n'));
  const run = button(page, 'Run the study');
  const pick = (group: string, name: string) =>
    page.getByRole('group', { name: group }).getByLabel(name, { exact: true });
  const svgFiles = () => readdirSync(scratch).filter((name) => name.endsWith('.svg'));

  await page.setViewportSize({ width: 1280, height: 720 });
  await button(page, 'Studies').click();
  await expect(page.getByLabel('Which method suits my cohort?')).toBeChecked();
  await expect(page.getByText('FastICA', { exact: true })).toBeHidden();
  await expect(run).toBeDisabled();
  await page.screenshot({ path: testInfo.outputPath('questions.png') });
  await page.getByLabel('Repeat the 2017 study').check();
  await page.getByText('Methods and settings').click();
  await expect(pick('Input sets', 'MC1')).toBeChecked();
  await expect(run).toBeInViewport({ ratio: 1 });

  await page.getByLabel('Which colour weights suit my camera?').check();
  await app.answerDialog([manifest], () => button(page, 'Choose a manifest (CSV)').click());
  await app.answerDialog([scratch], () => button(page, 'Choose a folder for the results').click());
  await page.getByLabel('Directions').fill('2000');
  await run.click();
  await page.getByLabel('Name for the best weights').fill('ward');
  await button(page, 'Save as a method').click();
  const colourFigures = svgFiles();
  expect(colourFigures).toHaveLength(await page.getByRole('figure').count());

  await page.getByLabel('Which method suits my cohort?').check();
  const ticked = page.getByRole('group', { name: 'Methods' }).getByRole('checkbox', { checked: true });
  while ((await ticked.count()) > 0) await ticked.first().click();
  for (const name of ['Automatic', 'Green', 'Saved weights: ward']) await pick('Methods', name).check();
  await pick('Selectors', 'RCODE').check();
  await page.getByLabel('Window (s)').fill('15');
  await run.click();
  await expect(page.getByRole('table', { name: 'Heart rate, over all windows' }).getByRole('row')).toHaveText([
    /Condition/,
    /^Automatic100%.*100%33$/,
    /^Automatic, upper bound/,
    /^Green100%.*0%33$/,
    /^ward100%.*100%33$/,
  ]);
  await expect(page.getByText(/lost is in no figure/)).toBeVisible();
  await expect(page.getByText(/RCODE was not run/)).toBeVisible();
  expect(await overprinted(page)).toEqual([]);
  expect(svgFiles()).toHaveLength(await page.getByRole('figure').count());
  expect(svgFiles()).not.toContain(colourFigures[0]);
  await page.screenshot({ path: testInfo.outputPath('studies.png') });
  expect(await pdfText(join(scratch, 'study.pdf'))).toContain('too few subjects');
});

test('a study of the first release shows, and a figure of it is saved as SVG @electron', async ({ app }) => {
  const { page, scratch } = app;
  await button(page, 'Studies').click();
  const folder = join(import.meta.dirname, '../fixtures/format-1/study');
  await app.answerDialog([folder], () => button(page, 'Open a finished study').click());
  const figure = page.getByRole('figure', { name: 'Mean SNR of the chosen component' });
  await expect(figure.getByText('pos', { exact: true })).toBeVisible();
  const path = join(scratch, 'bars.svg');
  await app.answerDialog([path], () => button(figure, 'Save as SVG').click());
  await expect(page.getByText(/The figure is saved/)).toBeVisible();
  const labels = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text')].map((one) => one.textContent),
    readFileSync(path, 'utf8'),
  );
  expect(labels).toEqual(await figure.locator('text').allTextContents());
});
