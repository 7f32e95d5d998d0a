import { type ReactNode, useEffect, useState } from 'react';
import type { RecordingRow } from '../../../shared/contract/review.ts';
import { call } from '../../service/call.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { counted } from '../../ui/format.ts';

export function DeleteDialog({ rows, onClose }: { rows: RecordingRow[]; onClose(): void }): ReactNode {
  const [left] = useState([...rows]);
  // Cancelling keeps those that have not been deleted yet.
  useEffect(() => () => void left.splice(0), [left]);
  const isOne = rows.length === 1;
  const signed = rows.filter(({ status }) => status === 'signed').length;

  async function run(): Promise<void> {
    for (; left.length > 0; left.shift()) await call('deleteRecording', { recordingId: left[0].id });
    onClose();
  }

  return (
    <Dialog
      title={isOne ? 'Delete this recording?' : `Delete ${rows.length} recordings?`}
      onClose={onClose}
      action={{ label: 'Delete', danger: true, run }}
    >
      <p>
        The analyses, decisions, audit trail and cached pictures of{' '}
        <strong>{isOne ? rows[0].name : `${rows.length} recordings`}</strong> will be removed
        {signed > 0 && `, and so will ${isOne ? 'its signature' : counted(signed, 'signature')}`}. This cannot be
        undone.
      </p>
      <p className="muted">Your original files stay where they are.</p>
    </Dialog>
  );
}
