import { type ReactNode, useState } from 'react';
import { Dialog } from '../controls/Dialog.tsx';
import { TextField } from '../controls/Field.tsx';
import { DECLARED_NAME } from '../review/words.ts';
import { useNameQuestion } from '../shell/reviewer.ts';
import { updateSettings } from '../shell/store.ts';

export function NameDialog(): ReactNode {
  const answer = useNameQuestion((question) => question.answer);
  const [name, setName] = useState('');
  if (!answer) return null;
  const run = (): Promise<void> => updateSettings({ reviewer: name.trim() }).then(() => answer(true));
  return (
    <Dialog
      title="Who is reviewing?"
      onClose={() => answer(false)}
      action={{ label: 'Continue', disabled: !name.trim(), run }}
    >
      <p className="muted">Your decisions are recorded under this name. Settings changes it for the next reviewer.</p>
      <TextField
        label="Your name"
        help={DECLARED_NAME}
        maxLength={200}
        value={name}
        onChange={setName}
        data-autofocus
      />
    </Dialog>
  );
}
