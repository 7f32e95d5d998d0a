import { type ReactNode, useState } from 'react';
import type { FindingKind } from '../../../shared/contract/findings.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { FINDING_KINDS, FINDING_NAMES, FINDINGS_NOTICE, isUndecided } from '../../../shared/review/finding-words.ts';
import { closeDialog } from '../../state/app.ts';
import { canAddFinding, decideFindings } from '../../state/findings/actions.ts';
import { rankedFindings } from '../../state/findings/select.ts';
import { seenKey, useSeen } from '../../state/queue/seen.ts';
import { goToFinding, seek } from '../../state/review/navigation.ts';
import { useRecording, useReview } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Choice, Select } from '../../ui/controls/Field.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { FindingBadge } from '../common/FindingBadge.tsx';
import { SignalStrip, StripCaption } from '../common/SignalStrip.tsx';

const PAGE = 100;
const STRIP_S = { before: 2, all: 10 };

function onsetOf(finding: Span): Span {
  const start = Math.max(0, finding.start - STRIP_S.before);
  return { start, end: start + STRIP_S.all };
}

function GoTo({ span, go }: { span: Span; go(): void }): ReactNode {
  const times = useTimes();
  const run = (): void => {
    closeDialog();
    go();
  };
  return (
    <Button variant="quiet" className="numeric" onClick={run}>
      {times.span(span)}
    </Button>
  );
}

export function FindingsDialog(): ReactNode {
  const { intervals } = useRecording().review;
  const all = useReview(rankedFindings);
  const search = useReview((store) => store.view?.findingSearch.text);
  const canDecide = useReview(canAddFinding);
  const [kind, setKind] = useState<FindingKind | ''>('');
  const [undecidedOnly, setUndecidedOnly] = useState(false);
  const [shown, setShown] = useState(PAGE);
  const listed = all.filter((finding) => (!kind || finding.kind === kind) && (!undecidedOnly || isUndecided(finding)));
  const seen = useSeen(({ keys }) => keys);
  const open = listed.filter((finding) => finding.status === 'open' && seen.has(seenKey(finding)));
  const kinds = FINDING_KINDS.flatMap((value) => {
    const count = all.filter((finding) => finding.kind === value).length;
    return count > 0 ? { value, label: `${FINDING_NAMES[value]} (${count})` } : [];
  });
  return (
    <Dialog title="Findings, gravest first" size="wide" onClose={closeDialog}>
      <p className="muted">
        {search} {FINDINGS_NOTICE} {all.length > 0 && <StripCaption />}
      </p>
      {all.length > 0 && (
        <div className="row">
          <Select<FindingKind | ''>
            aria-label="Kind"
            value={kind}
            options={[{ value: '', label: `All kinds (${all.length})` }, ...kinds]}
            onChange={setKind}
          />
          <Choice label="Undecided only" value={undecidedOnly} onChange={setUndecidedOnly} />
          <span className="grow" />
          {kind && canDecide && open.length > 1 && (
            <>
              <span className="muted small">
                Those that have been on screen. The report says that they were decided at once.
              </span>
              <Button onClick={() => decideFindings(open, 'confirm')}>Confirm these {open.length}</Button>
              <Button onClick={() => decideFindings(open, 'dismiss')}>Dismiss these {open.length}</Button>
            </>
          )}
        </div>
      )}
      {all.length + intervals.length > 0 && (
        <Table label="Findings and marks" columns={['Time', 'Kind', 'Its start', 'What was seen', 'Review']}>
          {listed.slice(0, shown).map((finding) => (
            <tr key={finding.id}>
              <td>
                <GoTo span={finding} go={() => goToFinding(finding)} />
              </td>
              <td>{FINDING_NAMES[finding.kind]}</td>
              <td className="finding-strip">
                <SignalStrip span={onsetOf(finding)} seenAs={seenKey(finding)} shaded={finding} />
              </td>
              <td>{finding.text}</td>
              <td>
                <FindingBadge finding={finding} />
              </td>
            </tr>
          ))}
          {(kind || undecidedOnly ? [] : intervals).map((interval) => (
            <tr key={interval.id}>
              <td>
                <GoTo span={interval} go={() => seek(interval.start)} />
              </td>
              <td>Mark</td>
              <td colSpan={3}>{interval.label}</td>
            </tr>
          ))}
        </Table>
      )}
      {listed.length > shown && (
        <Button onClick={() => setShown(shown + PAGE)}>Show more of the {listed.length}</Button>
      )}
    </Dialog>
  );
}
