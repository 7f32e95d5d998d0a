import { type ReactNode, useState } from 'react';
import type { Span } from '../../../shared/contract/time.ts';
import { useReview } from '../../state/review/store.ts';
import { windowSpan } from '../../state/review/windows.ts';
import { NumberField } from '../../ui/controls/Field.tsx';

/** Two fields that start as the selected range or the current window. The span is null unless it ends after it starts. */
export function useSpanFields(): [span: Span | null, fields: ReactNode] {
  const store = useReview.getState();
  const selected = store.range ?? windowSpan(store);
  const [start, setStart] = useState<number | undefined>(Number(selected.start.toFixed(1)));
  const [end, setEnd] = useState<number | undefined>(Number(selected.end.toFixed(1)));
  const fields = (
    <div className="columns">
      <NumberField label="From (s)" min={0} value={start} onChange={setStart} />
      <NumberField label="To (s)" value={end} onChange={setEnd} />
    </div>
  );
  return [start !== undefined && end !== undefined && start < end ? { start, end } : null, fields];
}
