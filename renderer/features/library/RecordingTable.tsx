import { ArrowDown, ArrowUp, Check, CircleAlert, CircleHelp, type LucideIcon, Trash2, X } from 'lucide-react';
import { memo, type ReactNode, useEffect, useRef, useState } from 'react';
import type { RecordingRow, SignalOverview } from '../../../shared/contract/review.ts';
import { isGrave } from '../../../shared/review/finding-words.ts';
import {
  countText,
  ROW_STATES,
  type RowState,
  searchText,
  standingCounts,
  stateOf,
} from '../../../shared/review/rows.ts';
import { call } from '../../service/call.ts';
import { useApp } from '../../state/app.ts';
import { COLUMNS, type Column, signalsOf, sortBy, tick, tickAll, useList } from '../../state/list.ts';
import { useReview } from '../../state/review/store.ts';
import { openRecording } from '../../state/review/sync.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Badge, type Tone } from '../../ui/controls/Notice.tsx';
import { baseName, dateTime, duration, NO_VALUE } from '../../ui/format.ts';
import { MODALITY_NAMES } from '../../ui/words.ts';

const TONES: Partial<Record<RowState, Tone>> = {
  'check-failed': 'bad',
  failed: 'bad',
  unfinished: 'warn',
  stale: 'warn',
  'in-review': 'accent',
  signed: 'good',
};
/** Laying out hundreds of rows at once would make every sort and key lag, so more are added on scrolling. */
const ROWS_AT_ONCE = 50;
/** These go first in a narrow window. */
const MINOR: Column[] = ['Study code', 'Signals'];

function State({ row }: { row: RecordingRow }): ReactNode {
  const job = useApp(({ jobs }) => jobs.find(({ kind, recordingId }) => kind === 'analysis' && recordingId === row.id));
  const state = stateOf(row);
  const cancel = (): unknown =>
    row.isWaiting ? call('leaveBacklog', { recordingIds: [row.id] }) : job && call('cancelJob', { jobId: job.id });
  return (
    <span className="row row-state">
      {job ? (
        <progress value={job.progress} aria-label={`Analysing ${row.name}`} />
      ) : state ? (
        <Badge tone={TONES[state]}>{ROW_STATES[state]}</Badge>
      ) : (
        <span className="muted">Checking…</span>
      )}
      {(job || state === 'waiting') && (
        <Button icon={X} title="Cancel" aria-label={`Cancel the analysis of ${row.name}`} onClick={cancel} />
      )}
    </span>
  );
}

function Findings({ signal, isNamed }: { signal: SignalOverview; isNamed: boolean }): ReactNode {
  return (
    <div className="row-findings">
      {isNamed && <span className="muted">{MODALITY_NAMES[signal.modality]}:</span>}
      {standingCounts(signal).map((count) => {
        const icon: LucideIcon = count.open === 0 ? Check : isGrave(count) ? CircleAlert : CircleHelp;
        return (
          <Badge key={count.kind} tone={isGrave(count) ? 'bad' : 'warn'} icon={icon}>
            {countText(count)}
          </Badge>
        );
      })}
      <span className="muted">{searchText(signal)}</span>
    </div>
  );
}

function troubleOf(row: RecordingRow): string {
  if (stateOf(row) !== 'failed' || !row.failure) return row.flaws.join(' ');
  const { file, cause, remedy } = row.failure;
  return `${file ? `${baseName(file)}: ` : ''}${cause} ${remedy}`;
}

interface Deleting {
  onDelete(rows: RecordingRow[]): void;
}

const Row = memo(function Row({ row, onDelete }: Deleting & { row: RecordingRow }): ReactNode {
  const isTicked = useList(({ ticked }) => ticked.has(row.id));
  const { id, name, signals } = row;
  const trouble = troubleOf(row);
  return (
    <tr className={isTicked ? 'ticked' : undefined}>
      <td className="tick">
        <label>
          <input
            type="checkbox"
            aria-label={`Select ${name}`}
            checked={isTicked}
            onChange={({ target, nativeEvent }) => tick(id, target.checked, (nativeEvent as MouseEvent).shiftKey)}
          />
        </label>
      </td>
      <td>
        <button type="button" className="recording-name clip" title={name} onClick={() => openRecording(id)}>
          {name}
        </button>
      </td>
      <td className="clip">{row.synthetic ? <Badge tone="warn">Synthetic</Badge> : row.patient || NO_VALUE}</td>
      <td className="numeric muted minor">{row.studyCode}</td>
      <td className="numeric minor">{signalsOf(row)}</td>
      <td className="numeric">{duration(row.durationS)}</td>
      <td className="numeric muted">{dateTime(row.importedAt)}</td>
      <td>
        <State row={row} />
      </td>
      <td className="findings-cell">
        {signals?.map((signal) => (
          <Findings key={signal.modality} signal={signal} isNamed={signals.length > 1} />
        ))}
        {trouble && <p className="row-trouble small">{trouble}</p>}
      </td>
      <td>
        <Button icon={Trash2} title="Delete" aria-label={`Delete ${name}`} onClick={() => onDelete([row])} />
      </td>
    </tr>
  );
});

function MoreRows({ onNear }: { onNear(): void }): ReactNode {
  const watch = (row: HTMLTableRowElement): (() => void) => {
    const observer = new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && onNear());
    observer.observe(row);
    return () => observer.disconnect();
  };
  return (
    <tr ref={watch}>
      <td colSpan={COLUMNS.length + 2} className="muted">
        More…
      </td>
    </tr>
  );
}

export function RecordingTable({ rows, onDelete }: Deleting & { rows: RecordingRow[] }): ReactNode {
  const { column: sorted, isDescending, ticked } = useList();
  const count = rows.filter(({ id }) => ticked.has(id)).length;
  // A reviewer who works down the list comes back to where they were.
  const [lastOpened] = useState(() => rows.findIndex(({ id }) => id === useReview.getState().state?.recording.id));
  const [drawn, setDrawn] = useState(lastOpened + ROWS_AT_ONCE);
  const body = useRef<HTMLTableSectionElement>(null);
  useEffect(() => void body.current?.rows[lastOpened]?.scrollIntoView({ block: 'center' }), [lastOpened]);
  const Arrow = isDescending ? ArrowDown : ArrowUp;
  return (
    <table className="table" aria-label="Recordings">
      <thead>
        <tr>
          <th className="tick">
            <label>
              <input
                type="checkbox"
                aria-label="Select all"
                checked={count > 0 && count === rows.length}
                ref={(box) => void (box && Object.assign(box, { indeterminate: count > 0 && count < rows.length }))}
                onChange={({ target }) => tickAll(target.checked)}
              />
            </label>
          </th>
          {COLUMNS.map((column) => (
            <th
              key={column}
              className={MINOR.includes(column) ? 'minor' : undefined}
              aria-sort={column !== sorted ? undefined : isDescending ? 'descending' : 'ascending'}
            >
              <button type="button" className="sort row" onClick={() => sortBy(column)}>
                {column}
                {column === sorted && <Arrow aria-hidden />}
              </button>
            </th>
          ))}
          <th>
            <span className="unseen">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody ref={body}>
        {rows.slice(0, drawn).map((row) => (
          <Row key={row.id} row={row} onDelete={onDelete} />
        ))}
        {drawn < rows.length && <MoreRows onNear={() => setDrawn(drawn + ROWS_AT_ONCE)} />}
      </tbody>
    </table>
  );
}
