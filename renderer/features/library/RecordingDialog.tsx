import { type ReactNode, useState } from 'react';
import { closeDialog } from '../../state/app.ts';
import { useLocked, useRecording } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { fileSize } from '../../ui/format.ts';
import { Contents } from './Contents.tsx';
import { DetailsFields } from './DetailsFields.tsx';

export function RecordingDialog(): ReactNode {
  const { recording, review } = useRecording();
  const locked = useLocked();
  const [details, setDetails] = useState(review.details);
  const [roles, setRoles] = useState(review.roles);

  async function run(): Promise<void> {
    if (details.name !== review.details.name || details.patient !== review.details.patient)
      await edit({ kind: 'details', details });
    if (recording.channels.some(({ id }) => roles[id] !== review.roles[id])) await edit({ kind: 'roles', roles });
    closeDialog();
  }

  return (
    <Dialog
      title="Details and channels"
      size="medium"
      onClose={closeDialog}
      action={locked ? undefined : { label: 'Save', run }}
    >
      <fieldset className="stack" disabled={locked}>
        <DetailsFields details={details} onChange={setDetails} />
        <Contents recording={recording} roles={roles} blind={review.blind} onChange={setRoles} />
      </fieldset>
      <ul className="stack">
        {recording.sources.map(({ path, format, bytes, hash }) => (
          <li key={hash + path} className="mono">
            {path}
            <div className="muted">
              {format}, {fileSize(bytes)}, {hash}
            </div>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
