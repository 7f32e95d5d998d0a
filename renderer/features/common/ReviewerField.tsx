import type { ReactNode } from 'react';
import { TextField } from '../../ui/controls/Field.tsx';
import { DECLARED_NAME } from '../../ui/words.ts';

export function ReviewerField(props: { value: string; onChange(name: string): void }): ReactNode {
  return <TextField label="Reviewer" help={DECLARED_NAME} maxLength={200} data-autofocus {...props} />;
}
