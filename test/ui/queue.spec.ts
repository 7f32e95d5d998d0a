import { join } from 'node:path';
import { writeEcgTable } from '../support/tables.ts';
import { expect, test, type Workstation } from './harness.ts';
import { analyseWith, button, chooseFiles, drag, emptyQueue, settled, stored, storedView } from './steps.ts';

/** Its pause lies across two windows, which are doubtful for it, and two more have no signal. */
function writeBed(app: Workstation): string {
  const story = { seconds: 80, leadOff: [10, 30], pause: [58, 62], start: '2026-03-02T14:26:00', hasReference: true };
  return writeEcgTable(join(app.scratch, 'bed.csv'), story);
}

test('a blind review along the queue, and every dialog in clock time', async ({ app }, info) => {
  const { page } = app;
  const { keyboard } = page;
  const dialog = page.getByRole('dialog');
  const sheet = page.getByRole('region', { name: 'Episode' });
  const progress = page.getByRole('region', { name: 'Queue' }).getByRole('status');
  const decisions = async () =>
    (await storedView(app)).windows.map(({ decision }) => decision?.reason ?? decision?.verdict);
  const picture = (name: string) =>
    process.env.PULSESIFT_PICTURES && page.screenshot({ path: info.outputPath(`${name}.png`) });
  /** Opens a dialog with a key or a button, and closes it again unless `use` has done so. */
  async function visit(opener: string, text: string | RegExp, use?: () => Promise<unknown>): Promise<void> {
    await (/^(\w+\+)?.$/.test(opener) ? keyboard.press(opener) : button(page, opener).click());
    await expect(dialog).toContainText(text);
    await picture(await dialog.getByRole('heading').first().innerText());
    await (use ? use() : keyboard.press('Escape'));
    await expect(dialog).toBeHidden();
  }
  const givesAway = /Reference\s*\d|Error|ACC\s*\d|Mean error|Align/;

  await chooseFiles(app, [writeBed(app)]);
  await dialog.getByLabel('Review blind').check();
  await button(page, 'Import').click();
  await settled(app);
  await visit('Settings', 'Times', async () => {
    await dialog.getByLabel('Times').selectOption('clock');
    await dialog.getByLabel(/^Reviewer/).fill('Test reviewer');
    await button(dialog, 'Save').click();
  });
  await expect(page.getByRole('timer')).toHaveText('14:26:00.00');
  await expect(progress).toHaveText('0 of 3 decided');
  await expect(page.getByRole('main')).not.toContainText(givesAway);

  await test.step('a range accepts no rate that has not been on screen', async () => {
    await drag(page.locator('.timeline-overlay'), [0.52, 0.3], [0.86, 0.3]);
    await keyboard.press('a');
    await expect(page.getByText('2 windows whose rate has not been on screen')).toBeVisible();
    await expect.poll(async () => (await decisions()).slice(4, 7)).toEqual(['accepted', undefined, undefined]);
  });

  await test.step('the finding, then each stretch in one decision', async () => {
    // From the middle of the queue too, the finding comes first.
    await button(page, /Rate with an unusual rhythm/).click();
    await expect(sheet).toBeVisible();
    const led: string[] = [];
    const keys = await emptyQueue(app, async () => {
      led.push(await page.locator('.episode[aria-current=true] .grow').innerText());
      await picture(`Episode ${led.length}`);
    });
    expect([keys, ...led]).toEqual([4, 'Pause', 'Rate with an unusual rhythm', 'No signal']);
    expect((await decisions()).filter(Boolean)).toHaveLength(5);
    await keyboard.press('Control+z');
    await expect(progress).toHaveText('2 of 3 decided');
    await visit('Shift+R', 'Reject 2 windows', () => keyboard.press('5'));
    await expect
      .poll(async () => (await decisions()).slice(0, 4))
      .toEqual([undefined, 'Lead off', 'Lead off', undefined]);
    await button(sheet, 'Open the window at 14:26:20').click();
    await expect(page.getByText('Rejected by Test reviewer: Lead off.')).toBeVisible();
    await visit('Shift+R', 'Reject 14:26:20–14:26:30', async () => {
      await keyboard.type('Washed 2 times');
      await keyboard.press('Enter');
    });
    await expect.poll(decisions).toContain('Washed 2 times');
  });

  await test.step('the dialogs', async () => {
    await keyboard.press('Home');
    await visit('t', 'Note on 14:26:00–14:26:10');
    await visit('m', 'Mark an interval', async () => {
      const [from, to] = ['From', 'To'].map((name) => dialog.getByLabel(name, { exact: true }));
      await from.fill('26:00');
      await expect(dialog).toContainText('Type a time from 14:26:00 to 14:27:20');
      await from.fill('35');
      await to.fill('14:26:42');
      await expect(from).toHaveValue('14:26:35');
      await keyboard.press('Enter');
    });
    expect((await stored(app)).review.intervals).toMatchObject([{ start: 35, end: 42 }]);
    await visit('i', /14:26:5\d\.\d–14:27:0\d\.\d.*14:26:35–14:26:42/);
    await visit('Shift+I', 'Add a finding');
    await visit('h', 'Rejected 2 windows at once at 14:26:10–14:26:30: Lead off');
    await visit('f', 'Analysed from 14:26:00 to 14:27:20');
    await visit('d', 'from 14:26:00 to 14:27:20');
    await visit('Shift+M', 'New analysis', async () => {
      await expect(dialog.getByLabel('From', { exact: true })).toHaveValue('14:26:00');
      await keyboard.press('Escape');
    });
    await analyseWith(app, { Method: 'pca' });
    await visit('Compare', /14:27:00/, async () => {
      await expect(dialog).not.toContainText(/with a reference|Reference/);
      await keyboard.press('Escape');
    });
    await visit('Shift+S', 'Reviewed blind: the reference was hidden from the import on, for all 7 decisions.');
    await visit('?', 'Reject with a reason');
    await visit('About Pulsesift', 'not a certified medical device');
    await visit('Control+o', 'Name or path');
  });

  await visit('Blind', 'Show the reference?', () => button(dialog, 'Show the reference').click());
  await expect(page.getByRole('main')).toContainText(/Reference\s*\d/);
  await visit('o', 'Align the reference');
  await keyboard.press('Shift+T');
  await expect(page.getByRole('timer')).toHaveText('0:00.00');
});
