import { Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { closeDialog } from '../../state/app.ts';
import { useLocked, useRecording } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { TextField } from '../../ui/controls/Field.tsx';
import { useSpanFields } from '../common/SpanFields.tsx';

const COMMON_LABELS = ['Motion', 'Care procedure', 'Face covered', 'Lead off'];

export function IntervalDialog(): ReactNode {
  const times = useTimes();
  const { intervals } = useRecording().review;
  const locked = useLocked();
  const [label, setLabel] = useState(COMMON_LABELS[0]);
  const [span, spanFields] = useSpanFields();
  const run = async (): Promise<unknown> =>
    span && edit({ kind: 'put-interval', interval: { ...span, id: crypto.randomUUID(), label } }).then(closeDialog);
  return (
    <Dialog title="Mark an interval" onClose={closeDialog} action={{ label: 'Mark', disabled: locked || !span, run }}>
      <TextField
        label="Label"
        required
        maxLength={200}
        value={label}
        onChange={setLabel}
        onFocus={({ target }) => target.select()}
        data-autofocus
      />
      <div className="row">
        {COMMON_LABELS.map((common) => (
          <Button key={common} aria-pressed={common === label} onClick={() => setLabel(common)}>
            {common}
          </Button>
        ))}
      </div>
      {spanFields}
      <p className="muted small">
        A mark is a label for the timeline, the report and the exports. To keep windows out of the figures, reject them.
      </p>
      <ul aria-label="Marked intervals">
        {intervals.map((interval) => (
          <li key={interval.id} className="row">
            <span className="numeric muted">{times.span(interval)}</span>
            <span className="grow clip">{interval.label}</span>
            <Button
              icon={Trash2}
              hint={`Delete ${interval.label}`}
              disabled={locked}
              onClick={() => edit({ kind: 'delete-interval', id: interval.id })}
            />
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
