import { ArrowUp, File, Folder } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { call } from '../../service/call.ts';
import { useQuery } from '../../service/query.ts';
import { type PickerRequest, usePicker } from '../../state/files.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { TextField } from '../../ui/controls/Field.tsx';
import { Pending } from '../../ui/controls/Notice.tsx';
import { baseName, fileSize } from '../../ui/format.ts';
import './file-picker.css';

/** A folder of frames can hold 180,000 files; typing a name narrows the list. */
const MOST_LISTED = 500;

/** Where the last choice was made. Undefined is the home folder. */
let lastFolder: string | undefined;

function pathIn(folder: string, name: string): string {
  return /^([a-z]:)?[\\/]/i.test(name) ? name : `${folder.replace(/[\\/]$/, '')}/${name}`;
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf(baseName(path)));
}

function Picker({
  title,
  kind,
  suggestedName = '',
  finish,
}: PickerRequest & { finish(paths: string[]): void }): ReactNode {
  const [folder, setFolder] = useState(lastFolder);
  const [typed, setTyped] = useState(suggestedName);
  const [ticked, setTicked] = useState<string[]>([]);
  const [replacing, setReplacing] = useState(false);
  const { value: listing, problem } = useQuery('listDirectory', { path: folder });
  const filter = kind === 'save' || /[\\/]/.test(typed) ? '' : typed.toLowerCase();
  const entries = listing?.entries.filter(({ name }) => name.toLowerCase().includes(filter)) ?? [];

  function type(name: string): void {
    setTyped(name);
    setReplacing(false);
  }

  function enter(path: string | undefined): void {
    setFolder(path);
    setTicked([]);
    type(kind === 'save' ? suggestedName : '');
  }

  function done(paths: string[]): void {
    lastFolder = folderOf(paths[0]);
    finish(paths);
  }

  function tick(path: string, name: string): void {
    if (kind === 'save') type(name);
    else if (ticked.includes(path)) setTicked(ticked.filter((other) => other !== path));
    else setTicked(kind === 'files' ? [...ticked, path] : [path]);
  }

  async function confirm(): Promise<void> {
    if (ticked.length > 0) return done(ticked);
    const path = typed ? pathIn(listing?.path ?? '', typed) : (listing?.path ?? '');
    if (kind === 'folder') return done([path]);
    const { entries: siblings } = await call('listDirectory', { path: folderOf(path) || path });
    const existing = siblings.find(({ name }) => name === baseName(path));
    if (existing?.directory) return enter(existing.path);
    if (kind === 'save' && existing && !replacing) return setReplacing(true);
    done([path]);
  }

  const label = replacing ? 'Replace' : { file: 'Open', files: 'Open', folder: 'Use this folder', save: 'Save' }[kind];
  const hint = replacing
    ? 'A file of that name exists.'
    : kind === 'files' && 'Choose every file of the recording, such as a video and its ECG.';
  return (
    <Dialog
      title={title}
      size="medium"
      onClose={() => finish([])}
      footer={
        <span className={replacing ? '' : 'muted'} role="status">
          {hint}
        </span>
      }
      action={{ label, danger: replacing, disabled: kind !== 'folder' && !typed && ticked.length === 0, run: confirm }}
    >
      <div className="row">
        <Button
          icon={ArrowUp}
          hint="Up one folder"
          disabled={listing?.parent === null}
          onClick={() => enter(listing?.parent ?? undefined)}
        />
        <span className="clip muted">{listing?.path ?? folder}</span>
      </div>
      <div className="panel file-list">
        {!listing && <Pending problem={problem} />}
        {listing && entries.length === 0 && <p className="placeholder">Nothing here</p>}
        {entries.slice(0, MOST_LISTED).map(({ name, path, directory, bytes }) => (
          <button
            key={path}
            type="button"
            className="file row"
            disabled={kind === 'folder' && !directory}
            aria-pressed={directory ? undefined : ticked.includes(path)}
            onClick={() => (directory ? enter(path) : tick(path, name))}
            onDoubleClick={() =>
              kind === 'save' || directory || done([...new Set([...(kind === 'files' ? ticked : []), path])])
            }
          >
            {directory ? <Folder aria-hidden /> : <File className="muted" aria-hidden />}
            <span className="grow clip">{name}</span>
            {!directory && <span className="muted small numeric">{fileSize(bytes)}</span>}
          </button>
        ))}
        {entries.length > MOST_LISTED && (
          <p className="placeholder">{entries.length - MOST_LISTED} more: type a name to find it</p>
        )}
      </div>
      <TextField label="Name or path" value={typed} onChange={type} data-autofocus />
    </Dialog>
  );
}

export function FilePicker(): ReactNode {
  const { open } = usePicker();
  return open && <Picker {...open} />;
}
