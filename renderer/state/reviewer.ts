import { create } from 'zustand';
import { InputError } from '../../shared/errors.ts';
import { useApp } from './app.ts';

/** Set while the reviewer is being asked for a name. It may lie over another dialog. */
export const useNameQuestion = create<{ answer: ((isNamed: boolean) => void) | null }>(() => ({ answer: null }));

export function hasName(): boolean {
  return Boolean(useApp.getState().settings?.reviewer.trim());
}

/** Rejects if no name is given, so that the decision which waits for it is not made. */
export async function askForName(): Promise<void> {
  const isNamed = await new Promise<boolean>((answer) => useNameQuestion.setState({ answer }));
  useNameQuestion.setState({ answer: null });
  if (!isNamed)
    throw new InputError({ cause: 'Nothing was changed.', remedy: "A decision needs the reviewer's name." });
}
