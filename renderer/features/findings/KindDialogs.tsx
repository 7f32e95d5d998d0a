import { type ReactNode, useState } from 'react';
import type { FindingKind } from '../../../shared/contract/findings.ts';
import { FINDING_NAMES } from '../../../shared/review/finding-words.ts';
import { closeDialog } from '../../state/app.ts';
import { decideFindings } from '../../state/findings/actions.ts';
import { currentFinding } from '../../state/findings/select.ts';
import { useReview } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { useTimes } from '../../state/time.ts';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Choice, optionsOf } from '../../ui/controls/Field.tsx';
import { useSpanFields } from '../common/SpanFields.tsx';

function KindChoice({ kind, onChange }: { kind: FindingKind; onChange(kind: FindingKind): void }): ReactNode {
  return (
    <fieldset className="finding-kinds" aria-label="Kind">
      {optionsOf(FINDING_NAMES).map(({ value, label }) => (
        <Choice
          key={value}
          type="radio"
          name="kind"
          label={label}
          value={value === kind}
          onChange={() => onChange(value)}
          data-autofocus={value === kind || undefined}
        />
      ))}
    </fieldset>
  );
}

export function RelabelDialog(): ReactNode {
  const times = useTimes();
  // Playback may move on while the kind is being chosen.
  const [finding] = useState(() => currentFinding(useReview.getState()));
  const [kind, setKind] = useState(finding?.kind ?? 'pause');
  if (!finding) return null;
  const run = (): Promise<void> => decideFindings([finding], 'confirm', kind).then(closeDialog);
  return (
    <Dialog
      title={`Relabel the finding at ${times.span(finding)}`}
      onClose={closeDialog}
      action={{ label: 'Relabel', run }}
    >
      <p className="muted">{finding.text}</p>
      <KindChoice kind={kind} onChange={setKind} />
    </Dialog>
  );
}

export function AddFindingDialog(): ReactNode {
  const analysisId = useReview((store) => store.view?.analysis.id ?? '');
  const [kind, setKind] = useState<FindingKind>('pause');
  const [span, spanFields] = useSpanFields();
  const run = async (): Promise<unknown> =>
    span && edit({ kind: 'add-finding', analysisId, finding: { ...span, kind } }).then(closeDialog);
  return (
    <Dialog title="Add a finding" onClose={closeDialog} action={{ label: 'Add', disabled: !span, run }}>
      <KindChoice kind={kind} onChange={setKind} />
      {spanFields}
    </Dialog>
  );
}
