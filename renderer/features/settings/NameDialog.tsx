import { type ReactNode, useState } from 'react';
import { updateSettings } from '../../state/app.ts';
import { useNameQuestion } from '../../state/reviewer.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { ReviewerField } from '../common/ReviewerField.tsx';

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
      <ReviewerField value={name} onChange={setName} />
    </Dialog>
  );
}
