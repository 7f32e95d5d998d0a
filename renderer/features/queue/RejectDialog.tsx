import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import type { Modality } from '../../../shared/contract/analysis.ts';
import { closeDialog } from '../../state/app.ts';
import { decideSelection, targetWindows } from '../../state/review/decisions.ts';
import { useReview } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { TextField } from '../../ui/controls/Field.tsx';
import { counted } from '../../ui/format.ts';
import './queue.css';

const REASONS: Record<Modality, string[]> = {
  ecg: ['Motion', 'Noise', 'Wrong beats', 'Care procedure', 'Lead off'],
  camera: ['Motion', 'Changing light', 'Wrong beats', 'Care procedure', 'Face covered'],
};

export function RejectDialog(): ReactNode {
  // Playback may move on while the reason is being chosen.
  const [store] = useState(useReview.getState);
  const times = useTimes();
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState('');
  const [windows, reasons] = [targetWindows(store), REASONS[store.modality]];

  function reject(reason: string): Promise<void> {
    closeDialog();
    return decideSelection('reject', reason, store);
  }
  function onKeyDown(event: KeyboardEvent): void {
    const reason = reasons[Number(event.key) - 1];
    if (reason) {
      // The window's own command for this key must not follow.
      event.preventDefault();
      void reject(reason);
    } else if (/^\p{L}$/u.test(event.key)) field.current?.focus();
  }

  return (
    <Dialog
      title={`Reject ${windows.length > 1 ? counted(windows.length, 'window') : times.span(windows[0])}`}
      onClose={closeDialog}
      action={{ label: 'Reject', run: () => reject(typed) }}
    >
      <fieldset className="reject-reasons" aria-label="Common reasons" onKeyDown={onKeyDown}>
        {reasons.map((reason, i) => (
          <Button key={reason} aria-keyshortcuts={String(i + 1)} onClick={() => reject(reason)} data-autofocus>
            <kbd aria-hidden>{i + 1}</kbd>
            {reason}
          </Button>
        ))}
      </fieldset>
      <TextField
        ref={field}
        label="Another reason"
        help="It is printed in the report, so name no patient."
        maxLength={200}
        value={typed}
        onChange={setTyped}
      />
    </Dialog>
  );
}
