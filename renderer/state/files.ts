import { create } from 'zustand';
import { bridge } from '../service/bridge/index.ts';

export interface PickerRequest {
  title: string;
  kind: 'file' | 'files' | 'folder' | 'save';
  suggestedName?: string;
}

/** The browser's stand-in for a native dialog, while it is open. */
export const usePicker = create<{ open: (PickerRequest & { finish(paths: string[]): void }) | null }>(() => ({
  open: null,
}));

function pick(request: PickerRequest): Promise<string[]> {
  return new Promise((resolve) => {
    const finish = (paths: string[]): void => {
      usePicker.setState({ open: null });
      resolve(paths);
    };
    usePicker.setState({ open: { ...request, finish } });
  });
}

/** Empty when cancelled. */
export function choosePaths(title: string, kind: 'file' | 'files' | 'folder'): Promise<string[]> {
  return bridge.dialogs ? bridge.dialogs.open({ title, kind }) : pick({ title, kind });
}

/** Null when cancelled. */
export async function chooseSavePath(title: string, suggestedName: string): Promise<string | null> {
  if (bridge.dialogs) return bridge.dialogs.save({ title, suggestedName });
  return (await pick({ title, kind: 'save', suggestedName }))[0] ?? null;
}
