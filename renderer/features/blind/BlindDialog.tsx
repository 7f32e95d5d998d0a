import { type ReactNode, useState } from 'react';
import { blindingText } from '../../../shared/review/blind.ts';
import { closeDialog } from '../../state/app.ts';
import { useRecording } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Notice } from '../../ui/controls/Notice.tsx';

export function BlindDialog(): ReactNode {
  const { review, blinding } = useRecording();
  const [isBlind] = useState(review.blind);
  const run = (): Promise<void> => edit({ kind: 'blind', blind: !isBlind }).then(closeDialog);
  return (
    <Dialog
      title={isBlind ? 'Show the reference?' : 'Review blind'}
      onClose={closeDialog}
      action={{ label: isBlind ? 'Show the reference' : 'Hide the reference', danger: isBlind, run }}
    >
      <p>
        {isBlind
          ? 'No decision after this counts as wholly blind, even if you hide the reference again. To stay blind, sign first: that shows it too.'
          : 'The reference and all that is computed from it leave the screen and the exports until you sign. The report will say that it could be seen before now.'}
      </p>
      {blinding && blinding.decisions > 0 && <Notice>{blindingText(blinding)}</Notice>}
    </Dialog>
  );
}
