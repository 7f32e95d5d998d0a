import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './harness.ts';
import { button, declareName, importFiles, stored, storedView } from './steps.ts';
import { BEAT_STRIP, dragOnPaper, drawnHeightMm, pointOnPaper, shownSpan } from './viewer-steps.ts';

const FS = 250;
const PAUSE = { start: 41, end: 55.3 };
const GAP = { start: 72, end: 76 };

/** Beats of 1 mV at 75 bpm from 0.2 s on, with a pause and a gap. Lead V1 is in µV, with an offset and mains hum. */
function wardTable(): string {
  const rows = Array.from({ length: 80 * FS }, (_, i) => i / FS)
    .filter((timeS) => timeS < GAP.start || timeS >= GAP.end)
    .map((timeS) => {
      const wave = (atS: number, widthS: number): number =>
        timeS > PAUSE.start - 0.3 && timeS < PAUSE.end ? 0 : Math.exp(-((((timeS % 0.8) - atS) / widthS) ** 2));
      const heart = wave(0.2, 0.016) + 0.2 * wave(0.45, 0.05) + 0.004 * Math.sin(timeS ** 2 * 977);
      const hum = 0.15 * Math.sin(2 * Math.PI * 50 * timeS);
      const values = [timeS, heart, 1000 * (300 + heart + hum), 70 + 50 * wave(0.45, 0.12), wave(0.5, 0.15)];
      return values.map((value) => value.toFixed(4)).join();
    });
  return ['time [s],II [mV],V1 [µV],ABP [mmHg],Pleth', ...rows].join('\n');
}

test('the viewer: a true scale, scrolling, findings, calipers, edits on the leads, pins and the page', async ({
  app,
}) => {
  const { page } = app;
  const press = (key: string): Promise<void> => page.keyboard.press(key);
  const lanes = page.getByRole('list', { name: 'Lanes' });
  const paper = page.locator('.paper');
  const path = join(app.scratch, 'ward.csv');
  writeFileSync(path, wardTable());
  await declareName(app);
  await importFiles(app, [path]);

  await test.step('fills the window, and draws 1 mV as 10 mm whatever the unit and the offset', async () => {
    await button(page, 'Fill the window').click();
    await expect(page.getByRole('region', { name: 'Timeline' })).toBeHidden();
    await expect(lanes).toContainText(/ABP\s*mmHg/);
    await expect(lanes.getByRole('img', { name: 'Calibration: 1 mV' })).toHaveCount(2);
    const beat = { start: 3.2, end: 4 };
    await expect.poll(() => drawnHeightMm(page, 'II', beat)).toBeCloseTo(10, 0);
    expect(await drawnHeightMm(page, 'V1', beat)).toBeGreaterThan(11.5);
    await press('6');
    await expect(page.getByText('Filtered: 50 Hz')).toBeVisible();
    await expect.poll(() => drawnHeightMm(page, 'V1', beat)).toBeCloseTo(10, 0);
    await press('Control+ArrowDown');
    await expect.poll(() => drawnHeightMm(page, 'II', beat)).toBeCloseTo(5, 0);
    await page.getByLabel('Gain').selectOption('10 mm/mV');
  });

  await test.step('measures by keyboard and by mouse', async () => {
    for (const key of ['k', 'q', 'k']) await press(key);
    await expect(page.getByRole('status', { name: 'Calipers' })).toContainText('800 ms · 75 bpm');
    await dragOnPaper(page, [4, 0.3], [5.5, 0.35]);
    await expect(page.getByRole('status', { name: 'Calipers' })).toHaveText(
      /^1(49|50)\d ms · 40 bpm · 0\.\d\d mV in II$/,
    );
    await press('Escape');
  });

  await test.step('scrolls without edges, and a beat moves across one', async () => {
    await paper.hover();
    await page.mouse.wheel(0, 700);
    await expect(page.getByRole('heading', { name: 'Window 2 of 8' })).toBeVisible();
    const counts = async () => (await storedView(app)).windows.slice(0, 2).map(({ final }) => final.beats.length);
    const [first, second] = await counts();
    await dragOnPaper(page, [9.8, BEAT_STRIP], [10.2, BEAT_STRIP]);
    await expect.poll(counts).toEqual([first - 1, second + 1]);
    await page.mouse.dblclick(...(await pointOnPaper(page, [10.2, 0.3])));
    await expect.poll(counts).toEqual([first - 1, second]);
  });

  await test.step('brings a long pause wholly into view, where it is flat and can be confirmed', async () => {
    await press('n');
    await expect(page.getByLabel('Paper speed')).toHaveValue('10');
    const shown = await shownSpan(page);
    expect([shown.start < PAUSE.start, shown.end > PAUSE.end]).toEqual([true, true]);
    await press('z');
    await expect(page.getByLabel('Paper speed')).toHaveValue('25');
    expect(await drawnHeightMm(page, 'II', { start: 42, end: 44 })).toBeLessThan(0.5);
    await paper.getByRole('button', { name: /^Confirm/ }).click();
    await expect.poll(async () => (await storedView(app)).findings[0].status).toBe('confirmed');
  });

  await test.step('pins and rejects a selected stretch', async () => {
    for (const key of ['Home', 'ArrowRight', 'ArrowRight', 'Shift+Q']) await press(key);
    await dragOnPaper(page, [22, 0.5], [24, 0.5]);
    await press('Shift+P');
    await page.getByLabel('Caption').fill('Before the pause');
    await press('Enter');
    await expect(paper.getByText('Before the pause')).toBeVisible();
    expect((await stored(app)).review.pins).toMatchObject([{ start: 22, end: 24, gainMmPerMv: 10 }]);
    await button(paper, 'Unpin Before the pause').click();
    await expect(paper.getByText('Before the pause')).toBeHidden();
    await button(page, 'Reject…').click();
    await button(page, 'Noise').click();
    await expect(paper.getByText('Rejected')).toBeVisible();
    expect((await storedView(app)).windows[2].decision?.verdict).toBe('rejected');
    await press('Escape');
  });

  await test.step('switches lanes off, hides the reference when blind, and opens a strip from the page', async () => {
    await button(page, 'Channels').click();
    await page.getByRole('menuitemcheckbox', { name: 'ABP (mmHg, 250 Hz)' }).click();
    await press('Escape');
    await expect(lanes).not.toContainText('ABP');
    await expect(lanes).toContainText('Pleth');
    await app.call('edit', { recordingId: (await stored(app)).recording.id, edit: { kind: 'blind', blind: true } });
    await expect(lanes).not.toContainText('Pleth');

    await button(page, 'Full disclosure').click();
    await expect(lanes.getByRole('listitem')).toHaveText([/^0:00/, '1:00']);
    await paper.dblclick({ position: { x: 280, y: 60 } });
    await expect(page.getByRole('heading', { name: 'Window 8 of 8' })).toBeVisible();
    expect(await drawnHeightMm(page, 'II', { start: 72.1, end: 72.9 })).toBeNaN();
  });
});
