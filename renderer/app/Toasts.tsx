import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { dismissToast, useToasts } from '../state/toast.ts';
import { Button } from '../ui/controls/Button.tsx';
import { Notice } from '../ui/controls/Notice.tsx';

export function Toasts(): ReactNode {
  return (
    <div className="toasts stack" aria-live="polite">
      {useToasts().toasts.map(({ text, tone }) => (
        <Notice
          key={text}
          tone={tone}
          actions={<Button icon={X} aria-label="Dismiss" onClick={() => dismissToast(text)} />}
        >
          {text}
        </Notice>
      ))}
    </div>
  );
}
