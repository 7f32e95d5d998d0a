import type { Bridge, DesktopApi } from '../../../shared/contract/bridge.ts';
import { browserBridge } from './browser.ts';
import { desktopBridge } from './desktop.ts';

const desktop = (window as { pulsesift?: DesktopApi<File> }).pulsesift;

export const bridge: Bridge<File> = desktop ? desktopBridge(desktop) : browserBridge();
