import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { BetterReading } from '../../../shared/contract/review.ts';
import { referenceTrouble } from '../../../shared/review/reference.ts';
import { useImport } from '../../state/library.ts';
import { useLocked, useRecording, useReview } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { overlapWarning } from '../../state/review/warnings.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Notice } from '../../ui/controls/Notice.tsx';
import { CommandButton } from '../common/CommandButton.tsx';

function Offer({ text, referenceOffsetS: offsetS }: BetterReading): ReactNode {
  const { spec } = useRecording().recording;
  const isLocked = useLocked();
  const [isDeclined, setDeclined] = useState(false);
  const accept =
    offsetS === null ? (
      <Button onClick={() => useImport.setState({ spec })}>Import them again…</Button>
    ) : (
      <Button disabled={isLocked} onClick={() => edit({ kind: 'reference-offset', offsetS })}>
        Align by the stated starts
      </Button>
    );
  const decline = <Button icon={X} aria-label="Keep it as it is" onClick={() => setDeclined(true)} />;
  return (
    !isDeclined && (
      <Notice
        tone="warn"
        actions={
          <>
            {accept}
            {decline}
          </>
        }
      >
        {text} {offsetS !== null && isLocked && 'Reopen the review to change that.'}
      </Notice>
    )
  );
}

/** Why the reference scores nothing, and what a recording from an earlier version could gain. */
export function ReferenceNotices(): ReactNode {
  const times = useTimes();
  const state = useRecording();
  const { recording, review, betterReading, sourceStatus } = state;
  const view = useReview((store) => store.view);
  // Without these, a window has no reference rate whatever the reference holds.
  const isScored = view?.analysis.complete && sourceStatus.every((status) => status === 'present');
  const trouble = referenceTrouble(recording, review, isScored ? view.windows : []);
  const isApart = trouble?.cause === 'apart';
  return (
    <>
      {betterReading && <Offer key={recording.id} {...betterReading} />}
      {trouble && (isApart || recording.spec.reference) && (
        <Notice
          tone="warn"
          actions={
            <CommandButton name={isApart ? 'offset' : 'details'}>
              {isApart ? 'Align the reference' : 'Choose a channel'}
            </CommandButton>
          }
        >
          {isApart ? overlapWarning(state, review.referenceOffsetS, times) : trouble.text}
        </Notice>
      )}
    </>
  );
}
