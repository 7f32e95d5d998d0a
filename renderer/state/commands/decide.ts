import { Check, Eraser, MessageSquareX, Redo2, StickyNote, Undo2, X } from 'lucide-react';
import {
  canDecide,
  canEditWindow,
  chooseViewedComponent,
  clearSelection,
  decidedWindows,
  decideSelection,
  stepHistory,
} from '../review/decisions.ts';
import { recordingOf } from '../review/store.ts';
import { type Command, dialog, unlocked } from './command.ts';

export const DECIDE_COMMANDS = {
  accept: {
    group: 'Decide',
    label: 'Accept and move on',
    key: 'A',
    icon: Check,
    enabled: canDecide,
    run: () => decideSelection('accept'),
  },
  reject: {
    group: 'Decide',
    label: 'Reject and move on',
    key: 'R',
    icon: X,
    enabled: canDecide,
    run: () => decideSelection('reject'),
  },
  rejectWithReason: {
    group: 'Decide',
    label: 'Reject with a reason',
    key: 'Shift+R',
    icon: MessageSquareX,
    enabled: canDecide,
    run: dialog('reject'),
  },
  choose: {
    group: 'Decide',
    label: 'Use the component on screen',
    key: 'C',
    enabled: (store) => canEditWindow(store) && !store.loading,
    run: chooseViewedComponent,
  },
  clear: {
    group: 'Decide',
    label: 'Clear the decision',
    key: 'U',
    icon: Eraser,
    enabled: (store) => unlocked(store) && decidedWindows(store).length > 0,
    run: clearSelection,
  },
  note: {
    group: 'Decide',
    label: 'Write a note',
    key: 'T',
    icon: StickyNote,
    enabled: canEditWindow,
    run: dialog('note'),
  },
  undo: {
    group: 'Decide',
    label: 'Undo',
    key: 'Ctrl+Z',
    icon: Undo2,
    enabled: (store) => unlocked(store) && recordingOf(store).undo !== null,
    keyEnabled: unlocked,
    run: () => stepHistory('undo'),
  },
  redo: {
    group: 'Decide',
    label: 'Redo',
    key: 'Ctrl+Shift+Z',
    icon: Redo2,
    enabled: (store) => unlocked(store) && recordingOf(store).redo !== null,
    keyEnabled: unlocked,
    run: () => stepHistory('redo'),
  },
} satisfies Record<string, Command>;
