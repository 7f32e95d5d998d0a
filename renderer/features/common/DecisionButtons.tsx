import type { ReactNode } from 'react';
import { sheetOf } from '../../state/queue/select.ts';
import { targetWindows } from '../../state/review/decisions.ts';
import { useReview } from '../../state/review/store.ts';
import { counted } from '../../ui/format.ts';
import { CommandButton } from './CommandButton.tsx';
import './common.css';

/** They say how many windows they cover, unless it is the current one. */
export function DecisionButtons(): ReactNode {
  const covered = useReview((store) =>
    store.range || sheetOf(store) ? ` ${counted(targetWindows(store).length, 'window')}` : '',
  );
  return (
    <div className="row decision-buttons">
      <CommandButton name="accept" variant="primary">
        Accept{covered}
      </CommandButton>
      <CommandButton name="reject">Reject{covered}</CommandButton>
      <CommandButton name="rejectWithReason" />
      <CommandButton name="clear" />
      <CommandButton name="note" />
    </div>
  );
}
