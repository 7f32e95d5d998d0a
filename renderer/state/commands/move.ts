import { ArrowLeft, ArrowRight, ChevronLeft, ChevronRight } from 'lucide-react';
import { stepQueue } from '../queue/move.ts';
import { goToWindow, stepComponent, stepWindow } from '../review/navigation.ts';
import { useReview } from '../review/store.ts';
import { showAnalysis } from '../review/sync.ts';
import { windowCount } from '../review/windows.ts';
import { analysed, type Command } from './command.ts';

export const MOVE_COMMANDS = {
  nextWindow: {
    group: 'Move',
    label: 'Next window',
    key: 'Right',
    icon: ChevronRight,
    enabled: (store) => store.windowIndex < windowCount(store) - 1,
    run: () => stepWindow(1),
  },
  previousWindow: {
    group: 'Move',
    label: 'Previous window',
    key: 'Left',
    icon: ChevronLeft,
    enabled: (store) => store.windowIndex > 0,
    run: () => stepWindow(-1),
  },
  nextInQueue: {
    group: 'Move',
    label: 'Next in the queue',
    key: 'N',
    icon: ArrowRight,
    enabled: analysed,
    run: () => stepQueue(1),
  },
  previousInQueue: {
    group: 'Move',
    label: 'Previous in the queue',
    key: 'P',
    icon: ArrowLeft,
    enabled: analysed,
    run: () => stepQueue(-1),
  },
  firstWindow: { group: 'Move', label: 'First window', key: 'Home', run: () => goToWindow(0) },
  lastWindow: { group: 'Move', label: 'Last window', key: 'End', run: () => goToWindow(Number.POSITIVE_INFINITY) },
  nextComponent: { group: 'Move', label: 'Next component', key: 'Down', run: () => stepComponent(1) },
  previousComponent: { group: 'Move', label: 'Previous component', key: 'Up', run: () => stepComponent(-1) },
  switchModality: {
    group: 'Move',
    label: 'Camera or ECG',
    key: 'E',
    run: () => showAnalysis(useReview.getState().modality === 'ecg' ? 'camera' : 'ecg', null),
  },
} satisfies Record<string, Command>;
