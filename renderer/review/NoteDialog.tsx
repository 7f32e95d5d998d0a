import { type ReactNode, useState } from 'react';
import { Dialog } from '../controls/Dialog.tsx';
import { TextArea } from '../controls/Field.tsx';
import { closeDialog } from '../shell/store.ts';
import { spanText } from '../text/format.ts';
import { windowAddress } from './decisions.ts';
import { edit, useReview } from './store.ts';
import { currentWindow, windowSpan } from './windows.ts';

export function NoteDialog(): ReactNode {
  // Playback may move on while the note is being written.
  const [{ store, address }] = useState(() => ({ store: useReview.getState(), address: windowAddress() }));
  const [text, setText] = useState(currentWindow(store)?.notes.join('\n') ?? '');
  const run = (): Promise<void> => edit({ kind: 'note', ...address, text }).then(closeDialog);
  return (
    <Dialog title={`Note on ${spanText(windowSpan(store))}`} onClose={closeDialog} action={{ label: 'Save', run }}>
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
