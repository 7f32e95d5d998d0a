import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import type { AnalysisView, RecordingState } from '../../shared/contract/review.ts';
import { pagesOf } from '../support/pdf.ts';
import { expect, type Workstation } from './harness.ts';

export const TABLE_BPM = 75;

/** A minute of two leads and a reference at 75 bpm. The leads are flat from 20 to 30 s. */
export function writeEcgTable(app: Workstation, name = 'bed 4.csv', withTime = true): string {
  const fs = 250;
  const periodS = 60 / TABLE_BPM;
  const rows = Array.from({ length: 60 * fs }, (_, i) => {
    const timeS = i / fs;
    const wave = (atS: number, widthS: number): number => Math.exp(-((((timeS % periodS) - atS) / widthS) ** 2));
    const heart = wave(0.2, 0.014) - 0.2 * wave(0.235, 0.012) + 0.2 * wave(0.45, 0.05);
    const noise = (lead: number): number => 0.02 * ((Math.sin(i * 12.9898 + lead * 78.233) * 43758.5453) % 1);
    const leads = [1, -0.6].map((gain, lead) => (timeS >= 20 && timeS < 30 ? 0 : gain * heart + noise(lead)));
    return [...(withTime ? [timeS] : []), ...leads, heart].map((value) => value.toFixed(4)).join();
  });
  const path = join(app.scratch, name);
  writeFileSync(path, [`${withTime ? 'time,' : ''}cECG1,cECG2,reference ECG`, ...rows].join('\n'));
  return path;
}

export function button(scope: Page | Locator, name: string | RegExp): Locator {
  return scope.getByRole('button', { name, exact: true });
}

export async function stored(app: Workstation): Promise<RecordingState> {
  const [{ id }] = await app.call('listRecordings', {});
  return app.call('getRecording', { recordingId: id });
}

export async function storedView(app: Workstation): Promise<AnalysisView> {
  return app.call('getAnalysis', { analysisId: (await stored(app)).analyses[0].id });
}

/** Until the window on screen is up to date and no job runs. */
export async function settled(app: Workstation): Promise<void> {
  await expect(app.page.getByLabel('Analysis on screen')).toBeVisible({ timeout: 150_000 });
  await expect(app.page.getByRole('progressbar')).toBeHidden({ timeout: 600_000 });
  await app.page.locator('.traces[aria-busy=false]').waitFor();
}

export async function chooseFiles(app: Workstation, paths: string[]): Promise<void> {
  await app.answerDialog(paths, () => button(app.page, 'Open recording').click());
}

export async function importFiles(app: Workstation, paths: string[]): Promise<void> {
  await chooseFiles(app, paths);
  await button(app.page, 'Import').click();
  await settled(app);
}

/** As a returning reviewer, who is not asked for a name. */
export async function declareName(app: Workstation): Promise<void> {
  await app.call('updateSettings', { reviewer: 'Test reviewer' });
  await app.page.reload();
}

export async function openDemo(app: Workstation): Promise<void> {
  await button(app.page, 'Try the demo').click();
  await settled(app);
}

/** As shares of the element's width and height. */
export type Spot = [x: number, y: number];

export async function pointOn(element: Locator, [x, y]: Spot): Promise<Spot> {
  const box = await element.boundingBox();
  if (!box) throw new Error('The element is not on screen.');
  return [box.x + x * box.width, box.y + y * box.height];
}

export async function drag(element: Locator, from: Spot, to: Spot): Promise<void> {
  const { mouse } = element.page();
  await mouse.move(...(await pointOn(element, from)));
  await mouse.down();
  await mouse.move(...(await pointOn(element, to)), { steps: 3 });
  await mouse.up();
}

export async function drawFaceRoi(page: Page): Promise<void> {
  await button(page, 'Rectangle').click();
  await drag(page.locator('.picture'), [0.38, 0.25], [0.62, 0.7]);
}

/** Until the analysis that followed a ROI edit has finished and is on screen. */
export async function followed(app: Workstation): Promise<void> {
  const isOnScreen = async (): Promise<boolean> => {
    const id = await app.page.getByLabel('Analysis on screen').inputValue();
    return (await stored(app)).analyses.some((one) => one.id === id && one.followsEdit && one.complete && !one.stale);
  };
  await expect.poll(isOnScreen, { timeout: 600_000, intervals: [250] }).toBe(true);
  await settled(app);
}

export async function analyseWith(app: Workstation, fields: Record<string, string>): Promise<void> {
  await button(app.page, 'Method').click();
  const dialog = app.page.getByRole('dialog');
  for (const [label, value] of Object.entries(fields))
    await dialog.getByLabel(label, { exact: true }).selectOption(value);
  await button(dialog, 'Analyse').click();
  await expect(dialog).toBeHidden();
  await settled(app);
}

export async function exportAs(app: Workstation, format: RegExp, name: string): Promise<string> {
  const path = join(app.scratch, name);
  await button(app.page, 'Export').click();
  await app.page.getByRole('img', { name: /^Page 1 of/ }).waitFor();
  await app.page.getByRole('radio', { name: format }).check();
  await app.answerDialog([path], () => button(app.page, 'Save…').click());
  await expect(app.page.getByText(`Saved ${name}`)).toBeVisible();
  return path;
}

export async function pdfText(path: string): Promise<string> {
  return (await pagesOf(path)).join(' ');
}

/** Follows the queue by keyboard, confirming and accepting what it shows. Gives the number of keys pressed. */
export async function emptyQueue({ page }: Workstation, look = async (): Promise<unknown> => null): Promise<number> {
  const progress = page.getByRole('region', { name: 'Queue' }).getByRole('status');
  const sheet = page.getByRole('region', { name: 'Episode' });
  const confirm = button(page.getByRole('region', { name: 'Findings' }), 'Confirm');
  const waiting = page.locator('.episode[aria-current=true]').getByRole('img', { name: 'Waiting' });
  const patiently = expect.configure({ timeout: 60_000 });
  const [done, all] = ((await progress.innerText()).match(/\d+/g) ?? []).map(Number);
  await page.keyboard.press('n');
  await page.evaluate(() => new Promise(requestAnimationFrame));
  let keys = 1;
  for (; done + keys <= all; keys++) {
    const isFinding = (await waiting.getAttribute('class'))?.includes('heart-pulse');
    if (isFinding) await patiently(confirm).toBeEnabled();
    if (await sheet.getByText('vouches for these rates').isVisible())
      await patiently(sheet.locator('canvas')).toHaveCount(await sheet.getByRole('listitem').count());
    await look();
    await page.keyboard.press(isFinding ? 'y' : 'a');
    await patiently(progress).toHaveText(`${done + keys} of ${all} decided`);
  }
  return keys;
}

/** What Electron's smallest window leaves for the page, inside its frame and below its menu. */
export const SMALLEST_WINDOW = { width: 1008, height: 580 };

/** Controls that the window's edge or their panel's cuts off. Lists that scroll are left out. */
export function cutOff(page: Page): Promise<string[]> {
  return page.evaluate(() =>
    [
      ...document.querySelectorAll(
        ':is(header, footer, .library > .row, .dialog-actions, .panel-bar, .analysis-bar, .finding-bar, .segmented) :is(button, select, input)',
      ),
    ]
      .filter((control) => {
        const { right, bottom } = control.getBoundingClientRect();
        return (
          right > Math.min(innerWidth, control.closest('.panel')?.getBoundingClientRect().right ?? innerWidth) ||
          bottom > innerHeight
        );
      })
      .map((control) => control.ariaLabel ?? control.textContent ?? ''),
  );
}

export async function readManual(page: Page): Promise<void> {
  const manual = page.getByRole('dialog', { name: 'Manual' });
  await expect(manual.getByRole('img', { name: 'The start screen' })).not.toHaveJSProperty('naturalHeight', 0);
  await manual.getByRole('link', { name: 'signatures', exact: true }).first().click();
  await expect(manual.getByRole('heading', { name: 'Signatures' })).toBeInViewport();
  await manual.getByRole('searchbox').fill('no secret key');
  await expect(manual.getByRole('navigation').getByRole('button')).toHaveText(['Data, privacy and backup']);
  await button(manual, 'Close').click();
}
