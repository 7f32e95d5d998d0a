import { join } from 'node:path';
import type { Roi } from '../../shared/contract/roi.ts';
import { boundsOf } from '../../shared/roi/shape.ts';
import { expect, test } from './harness.ts';
import { button, cutOff, drag, drawFaceRoi, followed, openDemo, pointOn, type Spot, stored } from './steps.ts';

test('ROIs are drawn, edited, tracked, suggested, exported and imported', async ({ app }) => {
  const { page } = app;
  const picture = page.locator('.picture');
  const rois = async (): Promise<Roi[]> => (await stored(app)).review.rois;
  const boxOf = async (index: number) => boundsOf([(await rois())[index].keyframes[0].shape]);
  const rows = page.getByRole('list', { name: 'ROIs' }).getByRole('listitem');
  await openDemo(app);
  const { width = 0, height = 0 } = (await stored(app)).recording.video ?? {};

  await test.step('a rectangle lands on source pixels, moves and resizes, one undo step each', async () => {
    await drawFaceRoi(page);
    await expect(rows).toHaveCount(1);
    const drawn = await boxOf(0);
    expect(Math.abs(drawn.x - 0.38 * width)).toBeLessThan(2);
    expect(Math.abs(drawn.height - 0.45 * height)).toBeLessThan(2);
    await drag(picture, [0.5, 0.5], [0.55, 0.5]);
    await expect.poll(async () => (await boxOf(0)).x).toBeGreaterThan(drawn.x + 0.04 * width);
    await drag(picture, [0.67, 0.7], [0.75, 0.8]);
    await expect.poll(async () => (await boxOf(0)).width).toBeGreaterThan(drawn.width + 0.07 * width);
    await page.keyboard.press('Control+z');
    await page.keyboard.press('Control+z');
    await expect.poll(() => boxOf(0)).toEqual(drawn);
  });

  await test.step('the analysis follows, and the arrows go through the windows unless W gave them to the ROI', async () => {
    await followed(app);
    await expect(page.getByLabel('Analysis on screen').getByRole('option')).toHaveCount(2);
    await expect(page.getByLabel('Pulse in Face')).toHaveText(/^(Strong|Usable) pulse$/);
    const before = await boxOf(0);
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('w');
    await expect(page.getByText('Arrows move Face')).toBeVisible();
    for (const key of ['ArrowDown', 'Enter', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    await expect(page.getByRole('heading', { name: 'Window 4 of 6' })).toBeVisible();
    await expect.poll(() => boxOf(0)).toEqual({ ...before, y: before.y + 1 });
  });

  await test.step('in the large picture, zoomed and panned, a ROI is graded as it is drawn and lands on its pixels', async () => {
    const small = (await picture.boundingBox())?.width ?? 0;
    await button(page, 'Enlarge the picture').click();
    await expect.poll(async () => (await picture.boundingBox())?.width).toBeGreaterThan(1.8 * small);
    expect(await cutOff(page)).toEqual([]);
    await button(page, 'Zoom in on the picture').click();
    await page.keyboard.down('Shift');
    await drag(picture, [0.5, 0.5], [0.7, 0.7]);
    await page.keyboard.up('Shift');
    await page.keyboard.press('1');
    await page.mouse.move(...(await pointOn(picture, [4 / width, 6 / height])));
    await page.mouse.down();
    await page.mouse.move(...(await pointOn(picture, [24 / width, 20 / height])), { steps: 2 });
    await expect(page.getByRole('status', { name: 'Pulse in the ROI' })).toContainText('No skin tone');
    await page.mouse.up();
    await expect(rows).toHaveCount(2);
    expect(await boxOf(1)).toEqual({ x: 4, y: 6, width: 20, height: 14 });
    await button(page, 'Show the whole picture').click();
    await page.keyboard.press('Shift+E');
    const lanes = page.getByRole('list', { name: 'Lanes' }).locator('strong', { hasText: / [RGB]$/ });
    await expect(lanes).toHaveText(['Skin R', 'Skin G', 'Skin B']);
    await page.keyboard.press('Delete');
    await expect(rows).toHaveCount(1);
  });

  await test.step('it follows the head, and takes a keyframe', async () => {
    await button(page, 'Keyframes of Face').click();
    await page.getByRole('menuitem', { name: 'Add a keyframe at the cursor' }).click();
    await expect.poll(async () => (await rois())[0].keyframes.length).toBe(2);
    // The demo's head turns in the window before.
    await button(page, 'Previous window').click();
    await button(page, 'Track').click();
    await expect.poll(async () => (await rois())[0].keyframes.some(({ tracked }) => tracked)).toBe(true);
  });

  await test.step('a polygon gains a corner; the keyboard places an exclusion zone', async () => {
    await button(page, 'Polygon').click();
    const corners: Spot[] = [
      [0.05, 0.1],
      [0.3, 0.1],
      [0.2, 0.5],
      [0.05, 0.1],
    ];
    for (const corner of corners) await page.mouse.click(...(await pointOn(picture, corner)));
    await expect(rows).toHaveCount(2);
    await page.mouse.dblclick(...(await pointOn(picture, [0.18, 0.14])));
    await expect(page.locator('.grip')).toHaveCount(4);
    await page.keyboard.press('4');
    await page.keyboard.press('Enter');
    await expect(rows).toHaveCount(3);
    const placed = await boxOf(2);
    await page.keyboard.press('ArrowRight');
    await expect.poll(async () => (await boxOf(2)).x).toBe(placed.x + 1);
    expect((await rois())[2].role).toBe('exclusion');
  });

  await test.step('they are named, hidden, exported, deleted and imported', async () => {
    await page.getByLabel('Name of Skin').fill('<b>Pillow</b>');
    await page.keyboard.press('Enter');
    await expect(picture.getByText('<b>Pillow</b>')).toBeVisible();
    await button(page, 'Hide <b>Pillow</b>').click();
    await expect(picture.locator('polygon')).toHaveCount(0);
    const path = join(app.scratch, 'rois.json');
    const fileMenu = (name: string) => async () => {
      await button(page, 'Import or export ROIs').click();
      await page.getByRole('menuitem', { name }).click();
    };
    await app.answerDialog([path], fileMenu('Export ROIs…'));
    await expect(page.getByText('Saved rois.json')).toBeVisible();
    await button(page, 'Delete Exclusion').click();
    await expect(rows).toHaveCount(2);
    await app.answerDialog([path], fileMenu('Import ROIs…'));
    await expect(rows).toHaveCount(3);
  });

  await test.step('a skin region is suggested, and a map is drawn', async () => {
    await button(page, 'Suggest ROIs').click();
    await page.getByRole('menuitem', { name: /^Skin/ }).click();
    await expect.poll(() => rows.count()).toBeGreaterThan(3);
    await page.getByLabel('Map').selectOption('snr');
    await expect(page.getByRole('img', { name: 'SNR scale' })).toBeVisible();
  });
});
