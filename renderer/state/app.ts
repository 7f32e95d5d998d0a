import { create } from 'zustand';
import type { Catalogue } from '../../shared/contract/analysis.ts';
import type { Job, Request, Settings } from '../../shared/contract/api.ts';
import type { RecentRecording } from '../../shared/contract/library.ts';
import type { RecordingRow } from '../../shared/contract/review.ts';
import { call, coalesced } from '../service/call.ts';
import { applyTheme } from '../ui/theme/palette.ts';

export type Screen = 'recordings' | 'review' | 'studies';

export type DialogName =
  | 'settings'
  | 'about'
  | 'help'
  | 'manual'
  | 'export-many'
  | 'recording'
  | 'analyse'
  | 'compare'
  | 'summary'
  | 'variability'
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
  recent: RecentRecording[];
  /** Those that are running. */
  jobs: Job[];
}

export const useApp = create<AppStore>(() => ({
  screen: 'recordings',
  dialog: null,
  settings: null,
  catalogue: { methods: [], inputSets: [], selectors: [] },
  recordings: null,
  recent: [],
  jobs: [],
}));

export function showScreen(screen: Screen): void {
  useApp.setState({ screen, dialog: null });
  if (screen !== 'review') void refreshRecordings();
}

export function openDialog(dialog: DialogName): void {
  useApp.setState({ dialog });
}

export function closeDialog(): void {
  useApp.setState({ dialog: null });
}

/** How long the service may work on one listing. Work in the background asks for one several times a second. */
const LISTING_MS = 250;

/** A row that is the same is not drawn again, and one that is being checked anew keeps what it last showed. */
function adoptRows(fresh: RecordingRow[]): void {
  const shown = new Map(useApp.getState().recordings?.map((row) => [row.id, row]));
  const recordings = fresh.map((row) => {
    const old = shown.get(row.id);
    const isRechecked = !row.signals && old?.signals && old.name === row.name && old.status === row.status;
    return old && (isRechecked || JSON.stringify(old) === JSON.stringify(row)) ? old : row;
  });
  useApp.setState({ recordings });
}

let listedAt = -LISTING_MS;

export const refreshRecordings: () => Promise<void> = coalesced(async () => {
  await new Promise((resolve) => setTimeout(resolve, Math.max(0, listedAt + LISTING_MS - performance.now())));
  listedAt = performance.now();
  const rows = await call('listRecordings', { patienceMs: LISTING_MS });
  adoptRows(rows);
  if (rows.some(({ signals }) => !signals) && useApp.getState().screen === 'recordings') void refreshRecordings();
});

export const refreshRecent = coalesced(async () => useApp.setState({ recent: await call('listRecent', {}) }));

export async function updateSettings(changes: Request<'updateSettings'>): Promise<void> {
  adoptSettings(await call('updateSettings', changes));
}

export function adoptSettings(settings: Settings): void {
  applyTheme(settings.theme);
  useApp.setState({ settings });
}
