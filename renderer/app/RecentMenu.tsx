import { FolderClock, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { call } from '../service/call.ts';
import { useApp } from '../state/app.ts';
import { openRecording } from '../state/review/sync.ts';
import { Menu } from '../ui/controls/Menu.tsx';

export function RecentMenu(): ReactNode {
  const recent = useApp((app) => app.recent);
  const items = recent.map(({ id, name }) => ({ id, label: name, run: () => openRecording(id) }));
  return (
    <Menu
      icon={FolderClock}
      hint="Open recent"
      disabled={recent.length === 0}
      items={[...items, { label: 'Clear this list', icon: X, run: () => call('clearRecent', {}) }]}
    />
  );
}
