import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type FormEvent, type ReactNode, useState } from 'react';
import type { Problem } from '../../../shared/errors.ts';
import { problemOf } from '../../service/call.ts';
import { Button } from './Button.tsx';
import { ProblemNotice } from './Notice.tsx';

export interface DialogAction {
  label: string;
  disabled?: boolean;
  danger?: boolean;
  /** If it fails, the dialog shows why and keeps what was typed. */
  run(): unknown;
}

interface DialogProps {
  title: string;
  size?: 'narrow' | 'medium' | 'wide';
  action?: DialogAction;
  /** Further controls, left of the action. */
  footer?: ReactNode;
  onClose(): void;
  children: ReactNode;
}

function focusFirstField(event: Event): void {
  const dialog = event.target as HTMLElement;
  event.preventDefault();
  (dialog.querySelector<HTMLElement>('[data-autofocus]') ?? dialog).focus();
}

export function Dialog({ title, size = 'narrow', action, footer, onClose, children }: DialogProps): ReactNode {
  const [opener] = useState(document.activeElement as HTMLElement | null);
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<Problem | null>(null);

  async function submit(event: FormEvent): Promise<void> {
    event.preventDefault();
    if (!action || action.disabled || busy) return;
    setBusy(true);
    setProblem(null);
    try {
      await action.run();
    } catch (error) {
      setProblem(problemOf(error));
    }
    setBusy(false);
  }

  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="dialog-overlay">
          <Radix.Content
            className={`dialog ${size}`}
            aria-describedby={undefined}
            onOpenAutoFocus={focusFirstField}
            onCloseAutoFocus={() => opener?.focus()}
            onInteractOutside={(event) => action && event.preventDefault()}
          >
            <form onSubmit={submit}>
              <div className="dialog-title row">
                <Radix.Title className="grow clip">{title}</Radix.Title>
                <Button icon={X} aria-label="Close" onClick={onClose} />
              </div>
              {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long body has to scroll by keyboard */}
              <div className="dialog-body stack" tabIndex={0}>
                {children}
                {problem && <ProblemNotice problem={problem} />}
              </div>
              {action && (
                <div className="dialog-actions row">
                  <div className="row grow">{footer}</div>
                  <Button onClick={onClose}>Cancel</Button>
                  <Button
                    type="submit"
                    variant={action.danger ? 'danger' : 'primary'}
                    disabled={action.disabled}
                    aria-busy={busy}
                  >
                    {busy ? 'Working…' : action.label}
                  </Button>
                </div>
              )}
            </form>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}
