import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Settings } from '../../../shared/contract/api.ts';
import { call } from '../../service/call.ts';
import { useQuery } from '../../service/query.ts';
import { adoptSettings, closeDialog, showScreen, updateSettings, useApp } from '../../state/app.ts';
import { choosePaths, chooseSavePath } from '../../state/files.ts';
import { toast } from '../../state/toast.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { NumberField, optionsOf, SelectField, TextField } from '../../ui/controls/Field.tsx';
import { baseName, counted, fileSize, significant } from '../../ui/format.ts';
import { ReviewerField } from '../common/ReviewerField.tsx';

const THEMES = optionsOf<Settings['theme']>({ system: 'As the system', dark: 'Dark', light: 'Light' });
const TIME_DISPLAYS = optionsOf<Settings['timeDisplay']>({
  elapsed: 'Since the start (26:00)',
  clock: 'Clock time (14:26:00)',
});

async function backUp(): Promise<void> {
  const path = await chooseSavePath('Back up the library', `pulsesift-${new Date().toISOString().slice(0, 10)}.sqlite`);
  if (!path) return;
  await call('backUp', { path });
  toast(`Backed up to ${baseName(path)}.`, 'good');
}

function RestoreDialog({ path, onClose }: { path: string; onClose(): void }): ReactNode {
  async function run(): Promise<void> {
    await call('restore', { path });
    adoptSettings(await call('getSettings', {}));
    showScreen('recordings');
    const failed = (await call('listRecordings', {})).filter(({ flaws }) => flaws.length > 0).length;
    if (failed > 0) toast(`Restored ${baseName(path)}, but the check failed for ${counted(failed, 'review')}.`, 'bad');
    else toast(`Restored ${baseName(path)}.`, 'good');
  }
  return (
    <Dialog title="Restore this backup?" onClose={onClose} action={{ label: 'Restore', danger: true, run }}>
      <p>
        The library will be replaced by <strong>{baseName(path)}</strong>. Recordings and decisions added since that
        backup will no longer be in it.
      </p>
    </Dialog>
  );
}

function SavedWeights({ saved }: { saved: Settings['savedWeights'] }): ReactNode {
  const entries = Object.entries(saved);
  const forget = (name: string): Promise<void> =>
    updateSettings({ savedWeights: Object.fromEntries(entries.filter(([other]) => other !== name)) });
  return (
    entries.length > 0 && (
      <>
        <h3>Saved colour weights</h3>
        {entries.map(([name, weights]) => (
          <div key={name} className="row">
            <span className="grow clip">{name}</span>
            <span className="muted numeric">
              {weights.map((weight, i) => `${'RGB'[i]} ${significant(weight)}`).join(', ')}
            </span>
            <Button icon={Trash2} hint={`Delete ${name}`} onClick={() => forget(name)} />
          </div>
        ))}
      </>
    )
  );
}

function SettingsForm({ settings }: { settings: Settings }): ReactNode {
  const [reviewer, setReviewer] = useState(settings.reviewer);
  const [ffmpegPath, setFfmpegPath] = useState(settings.ffmpegPath);
  const [cacheLimitGb, setCacheLimitGb] = useState<number | undefined>(settings.cacheLimitGb);
  const [clearings, setClearings] = useState(0);
  const [restoring, setRestoring] = useState<string>();
  const about = useQuery('about', {}, clearings).value;
  const run = (): Promise<void> =>
    updateSettings({ reviewer: reviewer.trim(), ffmpegPath, cacheLimitGb }).then(closeDialog);
  return (
    <>
      <Dialog title="Settings" onClose={closeDialog} action={{ label: 'Save', run }}>
        <ReviewerField value={reviewer} onChange={setReviewer} />
        <SelectField
          label="Theme"
          options={THEMES}
          value={settings.theme}
          onChange={(theme) => updateSettings({ theme })}
        />
        <SelectField
          label="Times"
          help="Clock time needs files that tell it. The report follows this choice."
          options={TIME_DISPLAYS}
          value={settings.timeDisplay}
          onChange={(timeDisplay) => updateSettings({ timeDisplay })}
        />
        <TextField
          label="ffmpeg"
          placeholder="The one on PATH, else the bundled one"
          value={ffmpegPath}
          onChange={setFfmpegPath}
        />
        <NumberField
          label="Video cache limit (GB)"
          required
          min={0.1}
          max={10000}
          value={cacheLimitGb}
          onChange={setCacheLimitGb}
        />
        <div className="row">
          <span className="grow muted">
            {about && `The cache holds ${fileSize(about.cacheBytes)}. Clearing it loses no result.`}
          </span>
          <Button onClick={() => call('clearCache', {}).then(() => setClearings(clearings + 1))}>
            Clear the cache
          </Button>
        </div>
        <SavedWeights saved={settings.savedWeights} />
        <h3>Library</h3>
        <div className="row">
          <span className="grow muted">A backup holds all reviews, but not your video and signal files.</span>
          <Button onClick={backUp}>Back up…</Button>
          <Button onClick={async () => setRestoring((await choosePaths('Restore a backup', 'file'))[0])}>
            Restore…
          </Button>
        </div>
      </Dialog>
      {restoring && <RestoreDialog path={restoring} onClose={() => setRestoring(undefined)} />}
    </>
  );
}

export function SettingsDialog(): ReactNode {
  const settings = useApp((app) => app.settings);
  return settings && <SettingsForm settings={settings} />;
}
