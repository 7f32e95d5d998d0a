import { Activity, Download, FolderInput, FolderOpen, Images, Sparkles, Trash2 } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { RecordingRow } from '../../../shared/contract/review.ts';
import { FINDINGS_NOTICE } from '../../../shared/review/finding-words.ts';
import { FINDING_FILTERS, type FindingFilterName, needsAnalysis, ROW_STATES } from '../../../shared/review/rows.ts';
import { call } from '../../service/call.ts';
import { openDialog, useApp } from '../../state/app.ts';
import { COMMANDS } from '../../state/commands/table.ts';
import { chooseRecording } from '../../state/library.ts';
import { listedRows, UNFILTERED, useList } from '../../state/list.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { optionsOf, Select } from '../../ui/controls/Field.tsx';
import { Menu } from '../../ui/controls/Menu.tsx';
import { Notice, Pending } from '../../ui/controls/Notice.tsx';
import { counted } from '../../ui/format.ts';
import { DeleteDialog } from './DeleteDialog.tsx';
import { RecordingTable } from './RecordingTable.tsx';
import { StartScreen } from './StartScreen.tsx';
import './library.css';

const STATE_OPTIONS = optionsOf({ '': 'Any state', ...ROW_STATES });
const FINDING_OPTIONS = [
  { value: '' as const, label: 'Any findings, or none' },
  ...Object.entries(FINDING_FILTERS).map(([value, { label }]) => ({ value: value as FindingFilterName, label })),
];

const idsOf = (rows: RecordingRow[]): { recordingIds: string[] } => ({ recordingIds: rows.map(({ id }) => id) });

function Filters(): ReactNode {
  const { search, state, findings } = useList();
  return (
    <>
      <input
        id="search"
        type="search"
        className="input"
        placeholder="Search"
        aria-label="Search recordings"
        value={search}
        onChange={(event) => useList.setState({ search: event.target.value })}
      />
      <Select
        aria-label="Filter by state"
        options={STATE_OPTIONS}
        value={state}
        onChange={(state) => useList.setState({ state })}
      />
      <Select
        aria-label="Filter by findings"
        options={FINDING_OPTIONS}
        value={findings}
        onChange={(findings) => useList.setState({ findings })}
      />
    </>
  );
}

/** After a restart, or after the work was stopped. */
function Paused({ waiting }: { waiting: RecordingRow[] }): ReactNode {
  const isRunning = useApp(({ jobs }) => jobs.some(({ kind }) => ['backlog', 'turn', 'import'].includes(kind)));
  if (isRunning || waiting.length === 0) return null;
  const actions = (
    <>
      <Button onClick={() => call('analyseBacklog', { recordingIds: [] })}>Go on analysing</Button>
      <Button variant="quiet" onClick={() => call('leaveBacklog', idsOf(waiting))}>
        Leave unanalysed
      </Button>
    </>
  );
  return <Notice actions={actions}>The analysis has stopped with {counted(waiting.length, 'recording')} to go.</Notice>;
}

function List({
  recordings,
  actions,
  more,
}: {
  recordings: RecordingRow[];
  actions: ReactNode;
  more: ReactNode;
}): ReactNode {
  const { search, state, findings, column, isDescending, ticked } = useList();
  const [deleting, setDeleting] = useState<RecordingRow[] | null>(null);
  const rows = useMemo(
    () => listedRows(recordings, { search, state, findings, column, isDescending }),
    [recordings, search, state, findings, column, isDescending],
  );
  const selected = rows.filter(({ id }) => ticked.has(id));
  const unanalysed = selected.filter((row) => needsAnalysis(row) && !row.isWaiting);
  const unchecked = recordings.filter(({ signals }) => !signals).length;
  return (
    <div className="page library stack">
      <div className="row">
        <h1 className="grow">Recordings</h1>
        {actions}
      </div>
      <Paused waiting={recordings.filter(({ isWaiting }) => isWaiting)} />
      <div className="row">
        <Filters />
        <span className="grow" />
        <Button
          icon={Activity}
          disabled={unanalysed.length === 0}
          onClick={() => call('analyseBacklog', idsOf(unanalysed))}
        >
          Analyse
        </Button>
        <Button
          icon={Download}
          disabled={selected.length === 0 || selected.some(({ signals }) => !signals)}
          onClick={() => openDialog('export-many')}
        >
          Export…
        </Button>
        <Button icon={Trash2} disabled={selected.length === 0} onClick={() => setDeleting(selected)}>
          Delete…
        </Button>
      </div>
      <div className="panel recordings">
        <RecordingTable rows={rows} onDelete={setDeleting} />
        {rows.length === 0 && (
          <div className="placeholder">
            No recording matches.
            <Button onClick={() => useList.setState(UNFILTERED)}>Show all</Button>
          </div>
        )}
      </div>
      <div className="row muted">
        <span className="grow" role="status">
          {rows.length < recordings.length && `${rows.length} of `}
          {counted(recordings.length, 'recording')}
          {selected.length > 0 && `, ${selected.length} selected`}
          {unchecked > 0 && `, ${unchecked} still being checked`}. {FINDINGS_NOTICE}
        </span>
        {more}
      </div>
      {deleting && <DeleteDialog rows={deleting} onClose={() => setDeleting(null)} />}
    </div>
  );
}

export function Library(): ReactNode {
  const recordings = useApp((app) => app.recordings);
  const makingDemo = useApp((app) => app.jobs.some(({ kind }) => kind === 'demo'));
  if (!recordings) return <Pending />;

  const actions = (
    <>
      <Button variant="primary" icon={FolderOpen} onClick={COMMANDS.open.run}>
        Open recording
      </Button>
      <Menu icon={FolderInput} items={[COMMANDS.importFolder, COMMANDS.importManifest]}>
        Import many
      </Menu>
      <Button icon={Sparkles} disabled={makingDemo} onClick={COMMANDS.demo.run}>
        {makingDemo ? 'Making the demo…' : 'Try the demo'}
      </Button>
    </>
  );
  const more = (
    <Button variant="quiet" icon={Images} onClick={() => chooseRecording('folder')}>
      Open a folder of frames
    </Button>
  );
  if (recordings.length === 0) return <StartScreen actions={actions} more={more} />;
  return <List recordings={recordings} actions={actions} more={more} />;
}
