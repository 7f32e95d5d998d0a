import { type ReactNode, useState } from 'react';
import type { AuditEvent, Decision, Interval } from '../../../shared/contract/review.ts';
import type { TimeWriter } from '../../../shared/time/display.ts';
import { useQuery } from '../../service/query.ts';
import { closeDialog } from '../../state/app.ts';
import { useRecording } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Dialog } from '../../ui/controls/Dialog.tsx';
import { Facts } from '../../ui/controls/Field.tsx';
import { Notice, Pending } from '../../ui/controls/Notice.tsx';
import { Table } from '../../ui/controls/Table.tsx';
import { counted, dateTime, NO_VALUE, significant } from '../../ui/format.ts';
import { DECLARED_NAME } from '../../ui/words.ts';

const PAGE = 200;
/** Longer lists, such as beats and tracked keyframes, are given by their length. */
const MOST_ITEMS = 24;

/** The fields that hold times of the recording, with the decimals that tell two such times apart. */
const TIME_FIELDS: Record<string, number | undefined> = {
  start: undefined,
  end: undefined,
  fromS: undefined,
  toS: undefined,
  timeS: 2,
  beats: 3,
  formerBeats: 3,
};

function valueText(value: unknown, times: TimeWriter, field = ''): string {
  if (value === null || value === '') return 'none';
  if (typeof value === 'number')
    return Object.hasOwn(TIME_FIELDS, field) ? times.time(value, TIME_FIELDS[field]) : significant(value, 7);
  if (Array.isArray(value))
    return value.length > MOST_ITEMS
      ? counted(value.length, 'item')
      : `[${value.map((item) => valueText(item, times, field)).join(', ')}]`;
  return typeof value === 'object'
    ? Object.entries(value)
        .map(([key, part]) => `${key}: ${valueText(part, times, key)}`)
        .join(', ')
    : String(value);
}

/** A summary quotes none of the reviewer's words, so they come from the event's data. */
function ownWords({ action, changes }: AuditEvent, times: TimeWriter): string {
  const after = changes.at(0)?.after;
  if (after && action === 'put-interval') return `: ${(after as Interval).label}, ${times.span(after as Interval)}`;
  const reason = action === 'decide' && (after as Decision | null)?.reason;
  return reason ? `: ${reason}` : '';
}

function EventRow({ event }: { event: AuditEvent }): ReactNode {
  const times = useTimes();
  const [open, setOpen] = useState(false);
  return (
    <tr>
      <td className="numeric muted">{event.sequence}</td>
      <td className="numeric" title={event.at}>
        {dateTime(event.at)}
      </td>
      <td>{event.reviewer || NO_VALUE}</td>
      <td>
        <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
          <summary>{times.summary(event.summary) + ownWords(event, times)}</summary>
          {open && (
            <div className="stack small">
              {event.changes.map(({ key, before, after }) => (
                <Facts
                  key={key}
                  rows={[
                    ['Old', valueText(before, times)],
                    ['New', valueText(after, times)],
                  ]}
                />
              ))}
            </div>
          )}
        </details>
      </td>
      <td className="mono numeric muted" title={event.hash}>
        {event.hash.slice(0, 10)}
      </td>
    </tr>
  );
}

export function AuditDialog(): ReactNode {
  const state = useRecording();
  const { value: trail, problem } = useQuery('getAuditTrail', { recordingId: state.recording.id }, state);
  const [shown, setShown] = useState(PAGE);
  return (
    <Dialog title="Audit trail" size="wide" onClose={closeDialog}>
      {!trail && <Pending problem={problem} />}
      {trail && (
        <>
          {trail.brokenAt === null && state.flaws.length > 0 ? (
            <Notice tone="bad">The check of this review failed. {state.flaws.join(' ')}</Notice>
          ) : trail.brokenAt === null ? (
            <Notice tone="good">
              The hash chain over {counted(trail.events.length, 'event')} is intact. {DECLARED_NAME}
            </Notice>
          ) : (
            <Notice tone="bad">
              The hash chain breaks at event {trail.brokenAt}: the trail was altered outside Pulsesift.
            </Notice>
          )}
          <div className="audit">
            <Table label="Audit events" columns={['No.', 'Made', 'Reviewer', 'Change', 'Hash']}>
              {trail.events
                .slice(-shown)
                .reverse()
                .map((event) => (
                  <EventRow key={event.sequence} event={event} />
                ))}
            </Table>
          </div>
          {trail.events.length > shown && <Button onClick={() => setShown(shown + PAGE)}>Show earlier events</Button>}
        </>
      )}
    </Dialog>
  );
}
