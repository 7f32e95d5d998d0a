import { type BrowserWindow, type MenuItemConstructorOptions as Item, Menu } from 'electron';
import type { Service } from '../../shared/contract/api.ts';
import type { MenuChoice, MenuCommand } from '../../shared/contract/bridge.ts';
import type { RecentRecording } from '../../shared/contract/library.ts';
import { ask } from '../service/client.ts';
import { CHANNELS } from './channels.ts';

const SEPARATOR: Item = { type: 'separator' };

function roles(...names: Item['role'][]): Item[] {
  return names.map((role) => ({ role }));
}

type Send = (choice: MenuChoice) => void;

const LONGEST_LABEL = 80;

/** Our own list: the system's would keep the names after a recording is deleted, and show them outside the app. */
function recentMenu(recent: RecentRecording[], send: Send, clear: () => void): Item {
  const entries = recent.map(
    ({ id, name }): Item => ({
      // A single ampersand marks the access key.
      label: name.slice(-LONGEST_LABEL).replaceAll('&', '&&'),
      click: () => send({ recordingId: id }),
    }),
  );
  const submenu = [
    ...entries,
    ...(entries.length > 0 ? [SEPARATOR] : []),
    { label: 'Clear Menu', enabled: recent.length > 0, click: clear },
  ];
  return { id: 'recent', label: 'Open Recent', submenu };
}

function applicationMenu(send: Send, recent: Item): Item[] {
  // The page handles the keys itself, as it does in a browser; the menu shows them.
  const item = (id: MenuCommand, label: string, accelerator?: string): Item => ({
    id,
    label,
    accelerator,
    registerAccelerator: false,
    click: () => send(id),
  });
  const about = item('about', 'About Pulsesift');
  const settings = item('settings', 'Settings…', 'CmdOrCtrl+,');
  const quit: Item = { role: 'quit' };
  const onMac = (mac: Item[], others: Item[] = []): Item[] => (process.platform === 'darwin' ? mac : others);
  return [
    ...onMac([
      { label: 'Pulsesift', submenu: [about, settings, SEPARATOR, ...roles('hide', 'hideOthers'), SEPARATOR, quit] },
    ]),
    {
      label: '&File',
      submenu: [
        item('open', 'Open Recording…', 'CmdOrCtrl+O'),
        recent,
        item('importFolder', 'Import a Folder…'),
        item('importManifest', 'Import a Manifest…'),
        item('demo', 'Try the Demo'),
        item('export', 'Export…', 'CmdOrCtrl+E'),
        SEPARATOR,
        ...onMac(roles('close'), [settings, SEPARATOR, quit]),
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('undo', 'Undo', 'CmdOrCtrl+Z'),
        item('redo', 'Redo', 'CmdOrCtrl+Shift+Z'),
        SEPARATOR,
        ...roles('cut', 'copy', 'paste', 'selectAll'),
      ],
    },
    {
      label: '&View',
      submenu: [
        item('recordings', 'Recordings'),
        item('studies', 'Studies'),
        SEPARATOR,
        ...roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'),
      ],
    },
    ...onMac(roles('windowMenu')),
    {
      label: '&Help',
      role: 'help',
      submenu: [item('manual', 'Manual', 'F1'), item('help', 'Keyboard Shortcuts'), ...onMac([], [about])],
    },
  ];
}

export function installMenus(window: BrowserWindow, service: Service): void {
  const send: Send = (choice) => window.webContents.send(CHANNELS.menu, choice);
  let shown: string | undefined;
  const show = (recent: RecentRecording[]): void => {
    // Setting the menu closes it under the user's hand.
    if (shown === JSON.stringify(recent)) return;
    shown = JSON.stringify(recent);
    const entries = recentMenu(recent, send, () => service.call('clearRecent', {}));
    Menu.setApplicationMenu(Menu.buildFromTemplate(applicationMenu(send, entries)));
  };
  const refresh = (): unknown => ask(service, 'listRecent', {}).then(show, () => {});
  show([]);
  refresh();
  service.subscribe((event) => event.kind === 'changed' && event.recordingId === null && refresh());
  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    if (isEditable) Menu.buildFromTemplate(roles('cut', 'copy', 'paste', 'selectAll')).popup({ window });
    else if (selectionText) Menu.buildFromTemplate(roles('copy')).popup({ window });
  });
}
