// Regenerates the manual's pictures. They show only the synthetic demo. Needs `npm run build`.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { findProgram } from '../main/files/programs.ts';
import { Workstation } from '../test/ui/harness.ts';
import { analyseWith, button, declareName, drawFaceRoi, followed, openDemo, settled } from '../test/ui/steps.ts';

const IMAGES = join(import.meta.dirname, '..', 'docs', 'images');
/** A palette of 256 colours makes a screenshot about a third of its size. */
const TO_PALETTE = 'split[a][b];[a]palettegen=reserve_transparent=0[p];[b][p]paletteuse=dither=none';
/** Plots are drawn after the rest of the screen. */
const PAINT_MS = 1500;

const app = await Workstation.start();
const { page } = app;

async function capture(name: string): Promise<void> {
  for (const dismiss of await page.locator('.toasts button').all()) await dismiss.click();
  await page.mouse.move(600, 2);
  await page.waitForTimeout(PAINT_MS);
  const output = ['-vf', TO_PALETTE, '-y', join(IMAGES, `${name}.png`)];
  execFileSync(await findProgram('ffmpeg'), ['-v', 'error', '-f', 'png_pipe', '-i', 'pipe:0', ...output], {
    input: await page.screenshot(),
  });
}

try {
  await declareName(app);
  await button(page, 'Try the demo').waitFor();
  await capture('start');

  await openDemo(app);
  await drawFaceRoi(page);
  await followed(app);
  await button(page, 'Accept').click();
  await settled(app);
  await capture('review');

  await button(page, 'ECG').click();
  await page.getByRole('heading', { name: 'Video' }).waitFor();
  await settled(app);
  for (const key of ['n', '5', '6', '7', 'Shift+F']) await page.keyboard.press(key);
  await capture('viewer');
  for (const key of ['Shift+F', '5', '6', '6', '7', 'Home']) await page.keyboard.press(key);
  await analyseWith(app, { Method: 'fastica', Selector: 'rcode' });
  await button(page, 'Cleaned').click();
  await button(page, 'Scores').click();
  await page.getByText('rebuilt from this component').waitFor();
  await capture('components');

  await button(page, 'Export').click();
  await page.getByRole('img', { name: /^Page 1 of/ }).waitFor();
  await capture('export');
} finally {
  await app.close();
}
