import { Check, Eraser, List, Pencil, Plus, X } from 'lucide-react';
import { canAddFinding, canDecideFinding, decideCurrentFinding } from '../findings/actions.ts';
import { currentFinding } from '../findings/select.ts';
import { analysed, type Command, dialog } from './command.ts';

export const FINDINGS_COMMANDS = {
  confirmFinding: {
    group: 'Findings',
    label: 'Confirm the finding and move on',
    key: 'Y',
    icon: Check,
    enabled: canDecideFinding,
    run: () => decideCurrentFinding('confirm'),
  },
  dismissFinding: {
    group: 'Findings',
    label: 'Dismiss the finding and move on',
    key: 'X',
    icon: X,
    enabled: canDecideFinding,
    run: () => decideCurrentFinding('dismiss'),
  },
  relabelFinding: {
    group: 'Findings',
    label: 'Relabel the finding',
    key: 'Shift+Y',
    icon: Pencil,
    enabled: canDecideFinding,
    run: dialog('relabel'),
  },
  clearFinding: {
    group: 'Findings',
    label: 'Clear the decision on the finding',
    key: 'Shift+U',
    icon: Eraser,
    enabled: (store) => canDecideFinding(store) && Boolean(currentFinding(store)?.decision),
    run: () => decideCurrentFinding('clear'),
  },
  addFinding: {
    group: 'Findings',
    label: 'Add a finding',
    key: 'Shift+I',
    icon: Plus,
    enabled: canAddFinding,
    run: dialog('add-finding'),
  },
  findings: {
    group: 'Findings',
    label: 'List the findings',
    key: 'I',
    icon: List,
    enabled: analysed,
    run: dialog('findings'),
  },
} satisfies Record<string, Command>;
