import { AxeBuilder } from '@axe-core/playwright';
import type { Page } from '@playwright/test';
import { expect, test } from './harness.ts';
import { button, cutOff, drawFaceRoi, followed, openDemo, SMALLEST_WINDOW } from './steps.ts';

async function expectAccessible(page: Page, screen: string, part = 'html'): Promise<void> {
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const { violations } = await new AxeBuilder({ page })
      .include(part)
      .setLegacyMode()
      .options({ resultTypes: ['violations'] })
      .analyze();
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(
        serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
        `${screen}, ${colorScheme}`,
      )
      .toEqual([]);
  }
}

async function expectToFit(page: Page): Promise<void> {
  for (const size of [SMALLEST_WINDOW, page.viewportSize() ?? SMALLEST_WINDOW]) {
    await page.setViewportSize(size);
    await expect.poll(() => cutOff(page)).toEqual([]);
  }
}

test('every screen fits 1366×768 and the smallest window, and has no serious axe violation in either theme', async ({
  app,
}) => {
  const { page } = app;
  await expect(button(page, 'Try the demo')).toBeVisible();
  await button(page, 'Settings').click();
  await page.getByLabel('Theme').selectOption('system');
  await page.keyboard.press('Escape');
  await expectAccessible(page, 'start');
  await openDemo(app);
  await expectToFit(page);
  await drawFaceRoi(page);
  await followed(app);
  await expect(page.getByLabel('Pulse in Face')).not.toBeEmpty();
  await expectAccessible(page, 'camera review');
  await button(page, 'ECG').click();
  await expect(page.getByRole('heading', { name: 'Video' })).toBeVisible();
  await expect(page.locator('.traces[aria-busy=false]')).toBeVisible();
  await expectAccessible(page, 'ECG review');
  await expectToFit(page);

  for (const name of [
    'Method',
    'Details and channels',
    'All',
    'Variability',
    'Sign',
    'Export',
    'Audit trail',
    'Keys and gestures',
    'Manual',
    'Settings',
  ]) {
    await button(page, name === 'All' ? /^All( \d+)?$/ : name).click();
    await expect(page.getByRole('dialog').locator(name === 'Manual' ? 'article' : 'form')).toBeVisible();
    await expectAccessible(page, name, '[role=dialog]');
    await page.keyboard.press('Escape');
  }
  await button(page, 'Recordings').click();
  await expectAccessible(page, 'recordings');
});
