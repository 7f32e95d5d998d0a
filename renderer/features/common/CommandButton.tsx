import type { ReactNode } from 'react';
import type { Command } from '../../state/commands/command.ts';
import { COMMANDS, type CommandName } from '../../state/commands/table.ts';
import { useReview } from '../../state/review/store.ts';
import { Button, type ButtonProps } from '../../ui/controls/Button.tsx';

/** A command as a button, with its key in the tooltip. */
export function CommandButton({ name, ...rest }: ButtonProps & { name: CommandName }): ReactNode {
  const { label, key, icon, enabled, run }: Command = COMMANDS[name];
  const available = useReview((store) => enabled?.(store) ?? true);
  return <Button icon={icon} hint={label} shortcut={key} disabled={!available} onClick={() => run()} {...rest} />;
}
