import {
  ChartScatter,
  Columns2,
  Download,
  EyeOff,
  FilePen,
  History,
  Link2,
  LockOpen,
  PenLine,
  RefreshCw,
  SlidersHorizontal,
  Table2,
} from 'lucide-react';
import { hasReference } from '../../../shared/review/roles.ts';
import { analyse } from '../analysis.ts';
import { isLocked, recordingOf, useReview } from '../review/store.ts';
import { parametersOf } from '../review/windows.ts';
import { analysed, type Command, dialog, unlocked } from './command.ts';

export const RECORDING_COMMANDS = {
  analyse: {
    group: 'Recording',
    label: 'Analyse with the present ROIs and roles',
    key: 'Ctrl+Enter',
    icon: RefreshCw,
    enabled: unlocked,
    run: () => analyse(parametersOf(useReview.getState())),
  },
  method: {
    group: 'Recording',
    label: 'Change method and parameters',
    key: 'Shift+M',
    icon: SlidersHorizontal,
    enabled: unlocked,
    run: dialog('analyse'),
  },
  compare: {
    group: 'Recording',
    label: 'Compare two analyses',
    key: 'Shift+C',
    icon: Columns2,
    enabled: (store) => analysed(store) && recordingOf(store).analyses.length > 1,
    run: dialog('compare'),
  },
  summary: {
    group: 'Recording',
    label: 'Summary figures',
    key: 'F',
    icon: Table2,
    enabled: analysed,
    run: dialog('summary'),
  },
  variability: {
    group: 'Recording',
    label: 'Variability of the intervals',
    key: 'Shift+V',
    icon: ChartScatter,
    enabled: analysed,
    run: dialog('variability'),
  },
  offset: {
    group: 'Recording',
    label: 'Align the reference',
    key: 'O',
    icon: Link2,
    enabled: (store) =>
      unlocked(store) && recordingOf(store).recording.referenceSpan !== null && !recordingOf(store).review.blind,
    run: dialog('offset'),
  },
  blind: {
    group: 'Recording',
    label: 'Hide or show the reference',
    icon: EyeOff,
    enabled: (store) => unlocked(store) && hasReference(recordingOf(store).recording, recordingOf(store).review.roles),
    run: dialog('blind'),
  },
  details: { group: 'Recording', label: 'Details and channels', key: 'D', icon: FilePen, run: dialog('recording') },
  audit: { group: 'Recording', label: 'Audit trail', key: 'H', icon: History, run: dialog('audit') },
  sign: {
    group: 'Recording',
    label: 'Sign the review',
    key: 'Shift+S',
    icon: PenLine,
    enabled: (store) => unlocked(store) && analysed(store) && recordingOf(store).flaws.length === 0,
    run: dialog('sign'),
  },
  reopen: { group: 'Recording', label: 'Reopen the review', icon: LockOpen, enabled: isLocked, run: dialog('reopen') },
  export: {
    group: 'Recording',
    label: 'Export a report or data',
    key: 'Ctrl+E',
    icon: Download,
    enabled: analysed,
    run: dialog('export'),
  },
} satisfies Record<string, Command>;
