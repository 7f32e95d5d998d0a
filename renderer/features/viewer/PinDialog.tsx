import { PinOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { closeDialog } from '../../state/app.ts';
import { useLocked, useRecording } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { useTimes } from '../../state/time.ts';
import { goToPin, pinStrip, stretchToPin } from '../../state/viewer/actions.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { TextField } from '../../ui/controls/Field.tsx';
import { useSpanFields } from '../common/SpanFields.tsx';

export function PinDialog(): ReactNode {
  const { pins } = useRecording().review;
  const times = useTimes();
  const locked = useLocked();
  const [label, setLabel] = useState('');
  const [span, spanFields] = useSpanFields(stretchToPin());
  const run = async (): Promise<unknown> => span && pinStrip(span, label.trim()).then(closeDialog);
  return (
    <Dialog
      title="Pin a strip for the report"
      onClose={closeDialog}
      action={{ label: 'Pin', disabled: locked || !span, run }}
    >
      <TextField label="Caption" maxLength={200} value={label} onChange={setLabel} data-autofocus />
      {spanFields}
      <p className="muted small">
        The report prints the channels on screen, at this gain where it fits. It names any filter that it needs.
      </p>
      <ul aria-label="Pinned strips">
        {pins.map((pin) => (
          <li key={pin.id} className="row">
            <Button
              variant="quiet"
              className="numeric"
              hint="Go there"
              onClick={() => {
                closeDialog();
                goToPin(pin);
              }}
            >
              {times.span(pin)}
            </Button>
            <span className="grow clip">{pin.label}</span>
            <Button
              icon={PinOff}
              hint={`Unpin ${pin.label || times.span(pin)}`}
              disabled={locked}
              onClick={() => edit({ kind: 'delete-pin', id: pin.id })}
            />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
