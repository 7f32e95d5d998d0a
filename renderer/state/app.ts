import { create } from 'zustand';
import type { Catalogue } from '../../shared/contract/analysis.ts';
import type { Job, Request, Settings } from '../../shared/contract/api.ts';
import type { RecordingRow } from '../../shared/contract/review.ts';
import { call, coalesced } from '../service/call.ts';
import { applyTheme } from '../ui/theme/palette.ts';

export type Screen = 'recordings' | 'review' | 'studies';

export type DialogName =
  | 'settings'
  | 'about'
  | 'help'
  | 'recording'
  | 'analyse'
  | 'compare'
  | 'summary'
  | 'offset'
  | 'note'
  | 'reject'
  | 'blind'
  | 'interval'
  | 'pin'
  | 'findings'
  | 'relabel'
  | 'add-finding'
  | 'sign'
  | 'reopen'
  | 'audit'
  | 'export';

interface AppStore {
  screen: Screen;
  dialog: DialogName | null;
  settings: Settings | null;
  catalogue: Catalogue;
  /** Null until the service has answered. */
  recordings: RecordingRow[] | null;
  /** Those that are running. */
  jobs: Job[];
}

export const useApp = create<AppStore>(() => ({
  screen: 'recordings',
  dialog: null,
  settings: null,
  catalogue: { methods: [], inputSets: [], selectors: [] },
  recordings: null,
  jobs: [],
}));

export function showScreen(screen: Screen): void {
  useApp.setState({ screen, dialog: null });
  if (screen === 'recordings') void refreshRecordings();
}

export function openDialog(dialog: DialogName): void {
  useApp.setState({ dialog });
}

export function closeDialog(): void {
  useApp.setState({ dialog: null });
}

export const refreshRecordings = coalesced(async () =>
  useApp.setState({ recordings: await call('listRecordings', {}) }),
);

export async function updateSettings(changes: Request<'updateSettings'>): Promise<void> {
  adoptSettings(await call('updateSettings', changes));
}

export function adoptSettings(settings: Settings): void {
  applyTheme(settings.theme);
  useApp.setState({ settings });
}
