import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FRAME_RATE, pulsingVideo } from '../support/pulsing-video.ts';
import { expect, test } from './harness.ts';
import { button, importFiles } from './steps.ts';

test('the video steps by frames, and plays with the cursor at each speed and in a loop', async ({ app }) => {
  const { page } = app;
  const path = join(app.scratch, 'face.y4m');
  writeFileSync(path, pulsingVideo(72, 30, 32));
  await page.clock.install();
  await importFiles(app, [path]);
  const frame = page.locator('.picture canvas');
  const cursor = page.getByRole('timer');

  for (const key of ['.', '.', '.', ',']) {
    const before = await cursor.innerText();
    await page.keyboard.press(key);
    await expect(cursor).not.toHaveText(before);
  }
  await expect(frame).toHaveAttribute('data-time', String(2 / FRAME_RATE));
  await expect(cursor).toHaveText('0:00.20');

  // From here on the page's clock moves only when it is told to, as if every frame took that long to draw.
  await page.clock.pauseAt(Date.now() + 60_000);
  async function play(seconds: number, expectedS: number): Promise<void> {
    await page.keyboard.press('Space');
    await page.clock.fastForward(1000 * seconds);
    await page.keyboard.press('Space');
    await expect(cursor).toHaveText(`0:${expectedS.toFixed(2).padStart(5, '0')}`);
    await expect
      .poll(async () => {
        await page.clock.fastForward(1000);
        return Number(await frame.getAttribute('data-time'));
      })
      .toBeCloseTo(Math.floor(expectedS * FRAME_RATE) / FRAME_RATE);
  }
  await play(1.05, 1.25);
  await page.keyboard.press('<');
  await play(2, 2.25);
  await page.getByLabel('Playback speed').selectOption('4×');
  await play(3, 14.25);
  await expect(page.getByRole('heading', { name: 'Window 2 of 3' })).toBeVisible();

  await button(page, /^Loop/).click();
  await play(2, 12.25);
  await page.keyboard.press('Shift+L');
  await page.keyboard.press('Space');
  await page.clock.fastForward(10_000);
  await expect(cursor).toHaveText('0:30.00');
});
