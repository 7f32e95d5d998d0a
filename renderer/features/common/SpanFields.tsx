import { type ReactNode, useState } from 'react';
import type { Span } from '../../../shared/contract/time.ts';
import { useReview } from '../../state/review/store.ts';
import { windowSpan } from '../../state/review/windows.ts';
import { TimeField } from './TimeField.tsx';

/** Two fields that start as `preset`, the selected range or the current window. A reversed span is null. */
export function useSpanFields(preset?: Span): [span: Span | null, fields: ReactNode] {
  const store = useReview.getState();
  const selected = preset ?? store.range ?? windowSpan(store);
  const [start, setStart] = useState<number | undefined>(Number(selected.start.toFixed(1)));
  const [end, setEnd] = useState<number | undefined>(Number(selected.end.toFixed(1)));
  const span = start !== undefined && end !== undefined ? { start, end } : null;
  const isReversed = span !== null && span.end <= span.start;
  const fields = (
    <div className="columns">
      <TimeField label="From" value={start} onChange={setStart} />
      <TimeField label="To" value={end} onChange={setEnd} objection={isReversed && 'It has to end after it starts.'} />
    </div>
  );
  return [isReversed ? null : span, fields];
}
