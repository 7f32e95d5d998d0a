import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app, type BrowserWindow, dialog } from 'electron';
import { InputError, type Problem } from '../../shared/errors.ts';
import { problemOf } from '../files/errors.ts';
import { OWNER_ONLY_FOLDER } from '../files/write.ts';
import { homeDirectory, rendererDirectory } from '../paths.ts';
import { requirePages } from '../web/pages.ts';
import { openGateway } from './gateway.ts';
import { lockDownApp } from './lockdown.ts';
import { installMenus } from './menu.ts';
import { START_URL } from './origin.ts';
import { SERVICE_STOPPED, startServiceProcess } from './service-process.ts';
import { createWindow } from './window.ts';

const CANNOT_START = 2;

const WINDOW_STOPPED: Problem = { ...SERVICE_STOPPED, cause: 'The window stopped unexpectedly.' };

/** Quitting ends the service's process too, and that must not be announced as a fault. */
let quitting = false;
app.on('before-quit', () => {
  quitting = true;
});

async function offerRestart({ cause, remedy }: Problem): Promise<void> {
  if (quitting) return;
  const buttons = ['Start Again', 'Quit'];
  const { response } = await dialog.showMessageBox({
    type: 'error',
    message: cause,
    detail: remedy,
    buttons,
    cancelId: 1,
  });
  if (response === 0) app.relaunch();
  app.quit();
}

function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

async function start(): Promise<void> {
  requirePages(rendererDirectory);
  const profile = join(homeDirectory(), 'window');
  mkdirSync(profile, { recursive: true, mode: OWNER_ONLY_FOLDER });
  app.setPath('userData', profile);
  if (!app.requestSingleInstanceLock()) {
    console.error('Pulsesift is already open. Its window has been brought to the front.');
    return app.exit(CANNOT_START);
  }
  lockDownApp();
  await app.whenReady();

  const service = await startServiceProcess(() => offerRestart(SERVICE_STOPPED));
  if (quitting) return service.close();
  app.once('will-quit', (event) => {
    event.preventDefault();
    void service.close().then(() => app.exit(0));
  });
  app.on('window-all-closed', () => app.quit());

  const window = createWindow();
  openGateway(window, service);
  installMenus(window, service);
  app.on('second-instance', () => window.isDestroyed() || bringForward(window));
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit') void offerRestart(WINDOW_STOPPED);
  });
  // Closing the window while it loads rejects, and is no fault.
  window.loadURL(START_URL).catch(() => {});
}

start().catch(async (error: unknown) => {
  if (quitting) return;
  const { message } = new InputError(problemOf(error));
  console.error(`pulsesift: ${message}`);
  await app.whenReady();
  dialog.showErrorBox('Pulsesift cannot start', message);
  app.exit(CANNOT_START);
});
