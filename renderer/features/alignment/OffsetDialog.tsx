import { type ReactNode, useState } from 'react';
import { useQuery } from '../../service/query.ts';
import { closeDialog } from '../../state/app.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { overlapWarning } from '../../state/review/warnings.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { NumberField } from '../../ui/controls/Field.tsx';
import { Notice, Pending } from '../../ui/controls/Notice.tsx';

export function OffsetDialog(): ReactNode {
  const times = useTimes();
  const state = useRecording();
  const analysisId = useReview((store) => store.view?.analysis.id);
  const [offsetS, setOffsetS] = useState<number | undefined>(state.review.referenceOffsetS);
  const { value: suggestion, problem } = useQuery('suggestOffset', analysisId ? { analysisId } : null);
  const suggestedS = suggestion?.offsetS ?? null;
  const apart = overlapWarning(state, offsetS ?? 0, times);
  const run = (): Promise<void> => edit({ kind: 'reference-offset', offsetS: offsetS ?? 0 }).then(closeDialog);
  return (
    <Dialog title="Align the reference" onClose={closeDialog} action={{ label: 'Apply', run }}>
      <NumberField
        label="Offset (s)"
        help="Added to the reference's times. It changes the comparison, never a result."
        value={offsetS}
        onChange={setOffsetS}
        data-autofocus
      />
      {analysisId && !suggestion && <Pending problem={problem}>Looking for the best offset…</Pending>}
      {!analysisId && <Notice>Analyse the recording to get a suggested offset.</Notice>}
      {suggestion && (
        <Notice
          actions={suggestedS !== null && <Button onClick={() => setOffsetS(suggestedS)}>Use {suggestedS} s</Button>}
        >
          {suggestion.message}
        </Notice>
      )}
      {apart && <Notice tone="warn">{apart}</Notice>}
    </Dialog>
  );
}
