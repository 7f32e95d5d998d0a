import { Tooltip } from 'radix-ui';
import type { ComponentType, ReactNode } from 'react';
import { AnalysisDialog } from '../analysis/AnalysisDialog.tsx';
import { CompareDialog } from '../analysis/CompareDialog.tsx';
import { SummaryDialog } from '../analysis/Summary.tsx';
import { FilePicker } from '../files/FilePicker.tsx';
import { FindingsDialog } from '../findings/FindingsDialog.tsx';
import { AddFindingDialog, RelabelDialog } from '../findings/KindDialogs.tsx';
import { HelpDialog } from '../keyboard/HelpDialog.tsx';
import { ImportDialog } from '../library/ImportDialog.tsx';
import { Library } from '../library/Library.tsx';
import { RecordingDialog } from '../library/RecordingDialog.tsx';
import { AuditDialog } from '../report/AuditDialog.tsx';
import { ExportDialog } from '../report/ExportDialog.tsx';
import { ReopenDialog, SignDialog } from '../report/SignDialog.tsx';
import { NoteDialog } from '../review/NoteDialog.tsx';
import { OffsetDialog } from '../review/OffsetDialog.tsx';
import { ReviewScreen } from '../review/ReviewScreen.tsx';
import { AboutDialog } from '../settings/AboutDialog.tsx';
import { NameDialog } from '../settings/NameDialog.tsx';
import { SettingsDialog } from '../settings/SettingsDialog.tsx';
import { Studies } from '../studies/Studies.tsx';
import { IntervalDialog } from '../timeline/IntervalDialog.tsx';
import { DropZone } from './DropZone.tsx';
import { Header } from './Header.tsx';
import { Rescue } from './Rescue.tsx';
import { type DialogName, type Screen, useApp } from './store.ts';
import { Toasts } from './Toasts.tsx';
import './shell.css';

const SCREENS: Record<Screen, ComponentType> = { recordings: Library, review: ReviewScreen, studies: Studies };

const DIALOGS: Record<DialogName, ComponentType> = {
  settings: SettingsDialog,
  about: AboutDialog,
  help: HelpDialog,
  recording: RecordingDialog,
  analyse: AnalysisDialog,
  compare: CompareDialog,
  summary: SummaryDialog,
  offset: OffsetDialog,
  note: NoteDialog,
  interval: IntervalDialog,
  findings: FindingsDialog,
  relabel: RelabelDialog,
  'add-finding': AddFindingDialog,
  sign: SignDialog,
  reopen: ReopenDialog,
  audit: AuditDialog,
  export: ExportDialog,
};

function OpenDialog(): ReactNode {
  const Open = useApp(({ dialog }) => dialog && DIALOGS[dialog]);
  return Open && <Open />;
}

export function App(): ReactNode {
  const Current = useApp(({ screen }) => SCREENS[screen]);
  return (
    <Tooltip.Provider delayDuration={350}>
      <Rescue>
        <Header />
        <main>
          <Current />
        </main>
        <OpenDialog />
        <NameDialog />
        <ImportDialog />
        <FilePicker />
        <DropZone />
      </Rescue>
      <Toasts />
    </Tooltip.Provider>
  );
}
