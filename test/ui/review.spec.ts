import { expect, test } from './harness.ts';
import {
  analyseWith,
  button,
  declareName,
  drag,
  importFiles,
  stored,
  storedView,
  TABLE_BPM,
  writeEcgTable,
} from './steps.ts';
import { BEAT_STRIP, dragOnPaper, pointOnPaper } from './viewer-steps.ts';

test('a review by keyboard: the queue, ranges, beats, intervals, undo and redo', async ({ app }) => {
  const { page } = app;
  const press = async (...keys: string[]): Promise<void> => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const verdicts = async () => (await storedView(app)).windows.map(({ decision }) => decision?.verdict ?? null);
  const rate = page.getByRole('status', { name: 'Heart rate' });
  await declareName(app);
  await importFiles(app, [writeEcgTable(app)]);
  await expect(rate).toHaveText(String(TABLE_BPM));

  await press('n');
  await expect(page.getByRole('heading', { name: 'Window 3 of 6' })).toBeVisible();
  await expect(page.getByText('Withheld', { exact: true })).toBeVisible();
  await expect(rate).toHaveText('–');
  await press('r', 'End', 'Shift+ArrowLeft', 'a');
  await expect.poll(verdicts).toEqual([null, null, 'rejected', null, 'accepted', 'accepted']);
  await press('Control+z');
  await expect.poll(verdicts).toEqual([null, null, 'rejected', null, null, null]);
  await expect(button(page, 'Redo')).toBeEnabled();
  await press('Control+Shift+z');
  await expect.poll(verdicts).toEqual([null, null, 'rejected', null, 'accepted', 'accepted']);

  await press('Home');
  await expect(page.locator('.traces[aria-busy=false][data-start="0"]')).toBeVisible();
  const { beats } = (await storedView(app)).windows[0].final;
  await press('k', 'k', 'b');
  await expect(page.getByText('Beats edited')).toBeVisible();
  await press('a');
  await expect(page.getByRole('heading', { name: 'Window 2 of 6' })).toBeVisible();
  expect((await storedView(app)).windows[0].final.beats).toEqual(beats.toSpliced(1, 1));

  await press('m');
  await page.getByLabel('Label').fill('Suctioning');
  await press('Enter');
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByRole('region', { name: 'Timeline' }).getByText('Suctioning')).toBeVisible();
  await press('?');
  await expect(page.getByRole('dialog').getByText('Accept and move on')).toBeVisible();
});

test('a review by mouse: beats, the timeline, the reference and a second method', async ({ app }) => {
  const { page } = app;
  const firstWindow = async () => (await storedView(app)).windows[0].final;
  await declareName(app);
  await importFiles(app, [writeEcgTable(app)]);

  const { beats } = await firstWindow();
  const lastS = beats[beats.length - 1];
  await dragOnPaper(page, [lastS, BEAT_STRIP], [lastS - 0.3, BEAT_STRIP]);
  await expect.poll(async () => (await firstWindow()).beats.at(-1)).toBeCloseTo(lastS - 0.3, 1);
  await page.mouse.dblclick(...(await pointOnPaper(page, [beats[3] + 0.4, 0.5])));
  await expect.poll(async () => (await firstWindow()).beats.length).toBe(beats.length + 1);
  expect((await firstWindow()).heartRate).toBeGreaterThan(TABLE_BPM + 1);

  const timeline = page.locator('.timeline-overlay');
  await drag(timeline, [0.52, 0.5], [0.82, 0.5]);
  await button(page, 'Reject 2 windows').click();
  await expect.poll(async () => (await storedView(app)).summary.rejected).toBe(2);
  await timeline.hover();
  await page.mouse.wheel(0, -400);
  await button(page, 'Show the whole recording').click();
  await button(page, 'Spectrogram').click();
  await expect(page.getByRole('img', { name: 'Heart rate over the spectrogram' }).locator('image')).toBeVisible();

  await button(page, 'Align').click();
  await page.getByLabel('Offset (s)').fill('500');
  await button(page, 'Apply').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByText('do not overlap')).toBeVisible();
  await button(page, 'Undo').click();
  await expect.poll(async () => (await stored(app)).review.referenceOffsetS).toBe(0);

  await analyseWith(app, { Method: 'fastica', Selector: 'rcode' });
  await expect(page.getByText('On another analysis this stretch was rejected')).toBeVisible();
  await button(page, 'Cleaned').click();
  await expect(page.getByText('rebuilt from this component')).toBeVisible();
  await button(page, 'Reliability').click();
  await button(page, 'Estimate the reliability').click();
  await expect(page.getByText(/^Uncertainty \d/)).toBeVisible();
  await button(page, 'Compare').click();
  await expect(page.getByRole('columnheader', { name: 'A (not quality-checked)' })).toBeVisible();
});
