import { type ReactNode, useState } from 'react';
import { closeDialog } from '../../state/app.ts';
import { windowAddress } from '../../state/review/decisions.ts';
import { useReview } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { currentWindow, windowSpan } from '../../state/review/windows.ts';
import { useTimes } from '../../state/time.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { TextArea } from '../../ui/controls/Field.tsx';

export function NoteDialog(): ReactNode {
  const times = useTimes();
  // Playback may move on while the note is being written.
  const [{ store, address }] = useState(() => ({ store: useReview.getState(), address: windowAddress() }));
  const [text, setText] = useState(currentWindow(store)?.notes.join('\n') ?? '');
  const run = (): Promise<void> => edit({ kind: 'note', ...address, text }).then(closeDialog);
  return (
    <Dialog title={`Note on ${times.span(windowSpan(store))}`} onClose={closeDialog} action={{ label: 'Save', run }}>
      <TextArea
        label="Note"
        help="It is printed in the report, so name no patient. Ctrl+Enter saves; an empty note is removed."
        value={text}
        onChange={setText}
        data-autofocus
      />
    </Dialog>
  );
}
