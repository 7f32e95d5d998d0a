import { FolderOpen, Images, Sparkles, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { RecordingRow } from '../../../shared/contract/review.ts';
import { call } from '../../service/call.ts';
import { useApp } from '../../state/app.ts';
import { COMMANDS } from '../../state/commands/table.ts';
import { chooseRecording } from '../../state/library.ts';
import { openRecording } from '../../state/review/sync.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Badge, Pending, type Tone } from '../../ui/controls/Notice.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { dateTime, duration, NO_VALUE } from '../../ui/format.ts';
import { MODALITY_NAMES } from '../../ui/words.ts';
import { StartScreen } from './StartScreen.tsx';
import './library.css';

const STATUSES: Record<RecordingRow['status'], [label: string, tone: Tone]> = {
  new: ['New', 'neutral'],
  analysed: ['Analysed', 'neutral'],
  'in-review': ['In review', 'accent'],
  signed: ['Signed', 'good'],
  'check-failed': ['Check failed', 'bad'],
};

function signalsOf({ modalities }: RecordingRow): string {
  return modalities.map((modality) => MODALITY_NAMES[modality]).join(' + ') || NO_VALUE;
}

function matches(row: RecordingRow, search: string): boolean {
  const text = [row.name, row.patient, row.studyCode, signalsOf(row), STATUSES[row.status][0], dateTime(row.importedAt)]
    .join(' ')
    .toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

function DeleteDialog({ row, onClose }: { row: RecordingRow; onClose(): void }): ReactNode {
  const run = (): Promise<void> => call('deleteRecording', { recordingId: row.id }).then(onClose);
  return (
    <Dialog title="Delete this recording?" onClose={onClose} action={{ label: 'Delete', danger: true, run }}>
      <p>
        The analyses, decisions, audit trail and cached pictures of <strong>{row.name}</strong> will be removed
        {row.status === 'signed' && ', and so will its signature'}. This cannot be undone.
      </p>
      <p className="muted">Your original files stay where they are.</p>
    </Dialog>
  );
}

export function Library(): ReactNode {
  const recordings = useApp((app) => app.recordings);
  const makingDemo = useApp((app) => app.jobs.some(({ kind }) => kind === 'demo'));
  const [search, setSearch] = useState('');
  const [deleting, setDeleting] = useState<RecordingRow | null>(null);
  if (!recordings) return <Pending />;

  const actions = (
    <>
      <Button variant="primary" icon={FolderOpen} onClick={COMMANDS.open.run}>
        Open recording
      </Button>
      <Button icon={Sparkles} disabled={makingDemo} onClick={COMMANDS.demo.run}>
        {makingDemo ? 'Making the demo…' : 'Try the demo'}
      </Button>
    </>
  );
  const openFolder = (
    <Button variant="quiet" icon={Images} onClick={() => chooseRecording('folder')}>
      Open a folder of frames
    </Button>
  );
  if (recordings.length === 0) return <StartScreen actions={actions} more={openFolder} />;

  const rows = recordings.filter((row) => matches(row, search));
  return (
    <div className="page stack">
      <div className="row">
        <h1 className="grow">Recordings</h1>
        <input
          id="search"
          type="search"
          className="input"
          placeholder="Search"
          aria-label="Search recordings"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        {actions}
      </div>
      <div className="panel recordings">
        <Table
          label="Recordings"
          columns={['Name', 'Patient', 'Study code', 'Signals', 'Length', 'Imported', 'Status', '']}
        >
          {rows.map((row) => (
            <tr key={row.id}>
              <td>
                <button type="button" className="recording-name clip" onClick={() => openRecording(row.id)}>
                  {row.name}
                </button>
              </td>
              <td className="clip">{row.synthetic ? <Badge tone="warn">Synthetic</Badge> : row.patient || NO_VALUE}</td>
              <td className="numeric muted">{row.studyCode}</td>
              <td>{signalsOf(row)}</td>
              <td className="numeric">{duration(row.durationS)}</td>
              <td className="numeric muted">{dateTime(row.importedAt)}</td>
              <td title={row.flaws.join(' ')}>
                <Badge tone={STATUSES[row.status][1]}>{STATUSES[row.status][0]}</Badge>
              </td>
              <td>
                <Button icon={Trash2} hint={`Delete ${row.name}`} onClick={() => setDeleting(row)} />
              </td>
            </tr>
          ))}
        </Table>
        {rows.length === 0 && <p className="placeholder">No recording matches “{search}”.</p>}
      </div>
      <div className="row muted">
        <span className="grow">Drop files anywhere in this window to open them.</span>
        {openFolder}
      </div>
      {deleting && <DeleteDialog row={deleting} onClose={() => setDeleting(null)} />}
    </div>
  );
}
