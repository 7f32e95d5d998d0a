import { Tooltip } from 'radix-ui';
import type { ComponentType, ReactNode } from 'react';
import { OffsetDialog } from '../features/alignment/OffsetDialog.tsx';
import { AnalysisDialog } from '../features/analysis/AnalysisDialog.tsx';
import { AuditDialog } from '../features/audit/AuditDialog.tsx';
import { BlindDialog } from '../features/blind/BlindDialog.tsx';
import { ExportManyDialog } from '../features/export-many/ExportManyDialog.tsx';
import { FilePicker } from '../features/file-picker/FilePicker.tsx';
import { FindingsDialog } from '../features/findings/FindingsDialog.tsx';
import { AddFindingDialog, RelabelDialog } from '../features/findings/KindDialogs.tsx';
import { HelpDialog } from '../features/help/HelpDialog.tsx';
import { ImportDialog } from '../features/library/ImportDialog.tsx';
import { ImportManyDialog } from '../features/library/ImportManyDialog.tsx';
import { Library } from '../features/library/Library.tsx';
import { RecordingDialog } from '../features/library/RecordingDialog.tsx';
import { ManualDialog } from '../features/manual/ManualDialog.tsx';
import { NoteDialog } from '../features/note/NoteDialog.tsx';
import { RejectDialog } from '../features/queue/RejectDialog.tsx';
import { ExportDialog } from '../features/report/ExportDialog.tsx';
import { ReopenDialog, SignDialog } from '../features/report/SignDialog.tsx';
import { AboutDialog } from '../features/settings/AboutDialog.tsx';
import { NameDialog } from '../features/settings/NameDialog.tsx';
import { SettingsDialog } from '../features/settings/SettingsDialog.tsx';
import { Studies } from '../features/studies/Studies.tsx';
import { CompareDialog } from '../features/summary/CompareDialog.tsx';
import { SummaryDialog } from '../features/summary/Summary.tsx';
import { IntervalDialog } from '../features/timeline/IntervalDialog.tsx';
import { VariabilityDialog } from '../features/variability/VariabilityDialog.tsx';
import { PinDialog } from '../features/viewer/PinDialog.tsx';
import { type DialogName, type Screen, useApp } from '../state/app.ts';
import { DropZone } from './DropZone.tsx';
import { Header } from './Header.tsx';
import { Rescue } from './Rescue.tsx';
import { ReviewScreen } from './ReviewScreen.tsx';
import { StatusBar } from './StatusBar.tsx';
import './shell.css';

const SCREENS: Record<Screen, ComponentType> = { recordings: Library, review: ReviewScreen, studies: Studies };

const DIALOGS: Record<DialogName, ComponentType> = {
  settings: SettingsDialog,
  about: AboutDialog,
  help: HelpDialog,
  manual: ManualDialog,
  'export-many': ExportManyDialog,
  recording: RecordingDialog,
  analyse: AnalysisDialog,
  compare: CompareDialog,
  summary: SummaryDialog,
  variability: VariabilityDialog,
  offset: OffsetDialog,
  note: NoteDialog,
  reject: RejectDialog,
  blind: BlindDialog,
  interval: IntervalDialog,
  pin: PinDialog,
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
        <ImportManyDialog />
        <FilePicker />
        <DropZone />
      </Rescue>
      <StatusBar />
    </Tooltip.Provider>
  );
}
