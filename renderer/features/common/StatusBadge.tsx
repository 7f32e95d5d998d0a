import type { ReactNode } from 'react';
import { Badge } from '../../ui/controls/Notice.tsx';
import type { Status } from '../../ui/words.ts';

export function StatusBadge({ status: { label, tone, icon } }: { status: Status }): ReactNode {
  return (
    <Badge tone={tone} icon={icon}>
      {label}
    </Badge>
  );
}
