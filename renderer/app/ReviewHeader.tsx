import { CircleAlert, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { hasReference } from '../../shared/review/roles.ts';
import { CommandButton } from '../features/common/CommandButton.tsx';
import { showsSigned, useLocked, useRecording, useReview } from '../state/review/store.ts';
import { useTimes } from '../state/time.ts';
import { Badge } from '../ui/controls/Notice.tsx';

export function ReviewTitle(): ReactNode {
  const { recording, review, flaws } = useRecording();
  const isSigned = useReview(showsSigned);
  return (
    <>
      <CommandButton name="recordings" variant="quiet">
        Recordings
      </CommandButton>
      <h1 className="clip">{review.details.name}</h1>
      {review.details.patient && <span className="clip muted">{review.details.patient}</span>}
      {recording.synthetic && <Badge tone="warn">Synthetic</Badge>}
      {flaws.length > 0 ? (
        <Badge tone="bad" icon={CircleAlert}>
          Check failed
        </Badge>
      ) : isSigned ? (
        <Badge tone="good" icon={Lock}>
          Signed, version {review.version}
        </Badge>
      ) : (
        review.version > 1 && <Badge>Version {review.version}</Badge>
      )}
      <CommandButton name="details" />
      {!review.signature && hasReference(recording, review.roles) && (
        <CommandButton name="blind" aria-pressed={Boolean(review.blind)}>
          {review.blind && 'Blind'}
        </CommandButton>
      )}
    </>
  );
}

export function ReviewActions(): ReactNode {
  const times = useTimes();
  const { undo, redo } = useRecording();
  const locked = useLocked();
  return (
    <>
      <CommandButton name="undo" aria-label="Undo" hint={undo ? `Undo: ${times.summary(undo)}` : 'Undo'} />
      <CommandButton name="redo" aria-label="Redo" hint={redo ? `Redo: ${times.summary(redo)}` : 'Redo'} />
      <CommandButton name="audit" />
      <span className="divider" />
      {locked ? <CommandButton name="reopen">Reopen</CommandButton> : <CommandButton name="sign">Sign</CommandButton>}
      <CommandButton name="export" variant={locked ? 'primary' : 'plain'}>
        Export
      </CommandButton>
      <span className="divider" />
    </>
  );
}
