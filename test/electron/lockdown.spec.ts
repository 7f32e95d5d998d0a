import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { operations } from '../../shared/contract/api.ts';
import { ELECTRON_FLAGS, electronBinary, environment, ROOT } from '../support/hosts.ts';
import { printed } from '../support/processes.ts';
import { expect, test } from '../ui/harness.ts';
import { button, readManual, writeEcgTable } from '../ui/steps.ts';

test('the page has the named operations, validated, and nothing of Node', async ({ app }) => {
  expect(await app.page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
  expect(await app.page.evaluate('Object.keys(pulsesift.operations)')).toEqual(Object.keys(operations));
  expect(await app.page.evaluate('pulsesift.operations.getRecording({ recordingId: 7 })')).toMatchObject({ ok: false });
  await expect(app.page.evaluate("pulsesift.dialogs.open({ kind: 'other' })")).rejects.toThrow();
});

test('nothing leaves the window: no request, navigation, pop-up or inline script', async ({ app }) => {
  let connections = 0;
  const server = createServer((_request, response) => response.end()).on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

  await expect(app.page.evaluate(`fetch('${url}')`)).rejects.toThrow();
  await app.page.evaluate("document.head.append(Object.assign(document.createElement('script'), { text: 'ran = 1' }))");
  expect(await app.page.evaluate('typeof ran')).toBe('undefined');
  expect(await app.page.evaluate(`open('${url}')`)).toBeNull();
  expect(await app.page.evaluate('Notification.requestPermission()')).toBe('denied');
  await app.page.evaluate(`location.href = '${url}'`);

  const seenFromMain = await app.electron.evaluate(async ({ BrowserWindow }, address) => {
    const [{ webContents }] = BrowserWindow.getAllWindows();
    const fetched = await webContents.session.fetch(address).catch((error: Error) => error.message);
    return { fetched, url: webContents.getURL() };
  }, url);
  expect(seenFromMain).toEqual({ fetched: 'net::ERR_BLOCKED_BY_CLIENT', url: 'pulsesift://app/' });
  expect(connections).toBe(0);
  expect(app.pageErrors.splice(0)).not.toEqual([]);
  server.close();
});

test('another window is refused even with our preload', async ({ app }) => {
  const offered = await app.electron.evaluate(
    async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } });
      await other.loadURL('data:text/html,');
      const asked = `pulsesift.dialogs.open({ title: '', kind: 'file' }).catch((error) => error.message)`;
      return other.webContents.executeJavaScript(asked);
    },
    join(ROOT, 'dist/main/preload.cjs'),
  );
  expect(offered).toContain('not from the workstation');
});

test('the menus open dialogs, the manual and recent recordings, which the title bar names', async ({ app }) => {
  await app.page.getByRole('button', { name: 'Try the demo' }).first().waitFor();
  await app.electron.evaluate(({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('about')?.click());
  await expect(app.page.getByRole('dialog')).toContainText('medical device');
  await app.page.keyboard.press('Escape');
  await app.electron.evaluate(({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('manual')?.click());
  await readManual(app.page);

  const details = { name: 'Bed 4 & 5', patient: 'Erika Mustermann' };
  const { recording } = await app.call('importRecording', {
    spec: { files: [writeEcgTable(app)] },
    details,
    roles: {},
  });
  const title = () => app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle());
  const recent = () =>
    app.electron.evaluate(({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('recent')?.submenu?.items[0].label);
  await button(app.page, details.name).click();
  await expect.poll(recent).toBe('Bed 4 && 5');
  await button(app.page, 'Recordings').click();
  await expect.poll(title).toBe('Pulsesift');
  await app.electron.evaluate(({ Menu }) =>
    Menu.getApplicationMenu()?.getMenuItemById('recent')?.submenu?.items[0].click(),
  );
  await expect.poll(title).toBe('Bed 4 & 5 – Pulsesift');
  await button(app.page, 'Recordings').click();
  await app.call('deleteRecording', { recordingId: recording.id });
  await expect.poll(recent).toBe('Clear Menu');
});

test('a second instance says so and leaves the first one working', async ({ app }) => {
  const second = spawn(electronBinary(), [...ELECTRON_FLAGS, ROOT], { env: environment(app.home) });
  const [[code]] = await Promise.all([once(second, 'exit'), printed(second, /already open/)]);
  expect(code).toBe(2);
  expect(await app.call('listRecordings', {})).toEqual([]);
});

test('a crash of the service is announced, and what was confirmed is kept', async ({ app }) => {
  await app.call('updateSettings', { reviewer: 'Reviewer' });
  const announced = await app.electron.evaluate(
    ({ app: electron, dialog }) =>
      new Promise((resolve) => {
        Object.assign(dialog, {
          showMessageBox: ({ message }: { message: string }) => new Promise(() => resolve(message)),
        });
        const service = electron.getAppMetrics().find(({ name }) => name === 'Pulsesift service');
        process.kill(service?.pid ?? Number.NaN, 'SIGKILL');
      }),
  );
  expect(announced).toContain('stopped unexpectedly');
  await app.restart();
  expect(await app.call('getSettings', {})).toMatchObject({ reviewer: 'Reviewer' });
});
