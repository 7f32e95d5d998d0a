import { BookOpen, ChevronLeft, CircleHelp, Info, Settings } from 'lucide-react';
import { call } from '../../service/call.ts';
import { showScreen } from '../app.ts';
import { chooseMany, chooseRecording } from '../library.ts';
import { type Command, dialog } from './command.ts';

function focusSearch(): void {
  showScreen('recordings');
  requestAnimationFrame(() => document.getElementById('search')?.focus());
}

export const ANYWHERE_COMMANDS = {
  open: { group: 'Anywhere', label: 'Open recording', key: 'Ctrl+O', run: () => chooseRecording('files') },
  importFolder: { group: 'Anywhere', label: 'Import a folder…', run: () => chooseMany('folder') },
  importManifest: { group: 'Anywhere', label: 'Import a manifest…', run: () => chooseMany('file') },
  demo: { group: 'Anywhere', label: 'Try the demo', run: () => call('createDemo', {}) },
  recordings: {
    group: 'Anywhere',
    label: 'Back to the recordings',
    key: 'G',
    icon: ChevronLeft,
    run: () => showScreen('recordings'),
  },
  search: { group: 'Anywhere', label: 'Search the recordings', key: '/', run: focusSearch },
  studies: { group: 'Anywhere', label: 'Studies', run: () => showScreen('studies') },
  settings: { group: 'Anywhere', label: 'Settings', key: 'Ctrl+,', icon: Settings, run: dialog('settings') },
  help: { group: 'Anywhere', label: 'Keys and gestures', key: '?', icon: CircleHelp, run: dialog('help') },
  manual: { group: 'Anywhere', label: 'Manual', key: 'F1', icon: BookOpen, run: dialog('manual') },
  about: { group: 'Anywhere', label: 'About Pulsesift', icon: Info, run: dialog('about') },
} satisfies Record<string, Command>;
