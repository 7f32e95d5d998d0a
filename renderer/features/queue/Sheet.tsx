import { Eraser, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ReviewedWindow } from '../../../shared/contract/review.ts';
import { PAGE_WINDOWS, type StretchEpisode } from '../../../shared/review/episodes.ts';
import { seenKey } from '../../state/queue/seen.ts';
import { decide } from '../../state/review/decisions.ts';
import { goToWindow } from '../../state/review/navigation.ts';
import { useLocked, useReview } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { fixed } from '../../ui/format.ts';
import { MODALITY_NAMES, VERDICTS } from '../../ui/words.ts';
import { DecisionButtons } from '../common/DecisionButtons.tsx';
import { SignalStrip, StripCaption } from '../common/SignalStrip.tsx';
import { StatusBadge } from '../common/StatusBadge.tsx';
import { nameOf, whereOf } from './words.ts';
import './queue.css';

const LISTED = 15 * PAGE_WINDOWS;

function useRemark({ start, automatic, decision, earlierDecision: earlier }: ReviewedWindow): string {
  const other = useReview((store) => (store.modality === 'ecg' ? 'camera' : 'ecg'));
  const combined = useReview((store) => store.view?.combined?.find((one) => one.start === start));
  if (decision) return decision.reason ?? '';
  return [
    combined?.disagree && `${MODALITY_NAMES[other]}: ${fixed(combined[`${other}Bpm`], 0, 'bpm')}.`,
    earlier &&
      `Earlier ${earlier.verdict}${earlier.heartRate === null ? '' : ` at ${fixed(earlier.heartRate, 0, 'bpm')}`}.`,
    automatic.reason,
  ]
    .filter(Boolean)
    .join(' ');
}

function Cell({ window }: { window: ReviewedWindow }): ReactNode {
  const times = useTimes();
  const locked = useLocked();
  const isCurrent = useReview((store) => store.windowIndex === window.index);
  const remark = useRemark(window);
  const { index, start, end, final, decision } = window;
  const time = times.time(start);
  return (
    <li className="sheet-cell" aria-current={isCurrent}>
      <div className="row small">
        <span className="numeric muted">{time}</span>
        <strong className="numeric">{final.heartRate === null ? 'No rate' : fixed(final.heartRate, 0, 'bpm')}</strong>
        {decision && <StatusBadge status={VERDICTS[decision.verdict]} />}
        <span className="muted grow clip" title={remark}>
          {remark}
        </span>
        <Button
          icon={decision ? Eraser : X}
          hint={`${decision ? 'Clear the decision on' : 'Reject only'} the window at ${time}`}
          disabled={locked}
          onClick={() => decide(decision ? 'clear' : 'reject', [window])}
        />
      </div>
      <button
        type="button"
        className="sheet-strip"
        aria-label={`Open the window at ${time}`}
        onClick={() => goToWindow(index)}
      >
        <SignalStrip span={{ start, end }} seenAs={seenKey(window)} beats={final.beats} />
      </button>
    </li>
  );
}

function Cells({ windows }: { windows: ReviewedWindow[] }): ReactNode {
  const [shown, setShown] = useState(LISTED);
  return (
    <ol className="sheet-cells">
      {windows.slice(0, shown).map((window) => (
        <Cell key={window.index} window={window} />
      ))}
      {windows.length > shown && (
        <li className="placeholder">
          <Button onClick={() => setShown(shown + LISTED)}>Show more of the {windows.length}</Button>
        </li>
      )}
    </ol>
  );
}

/** An episode's windows side by side, so that one decision can cover them with each in view. */
export function Sheet({ episode }: { episode: StretchEpisode }): ReactNode {
  const times = useTimes();
  const windows = episode.stretches.flat();
  const hasRates = windows[0].automatic.heartRate !== null;
  return (
    <section className="panel sheet" aria-label="Episode">
      <div className="panel-bar">
        <h2 className="clip">{nameOf(episode)}</h2>
        <span className="muted numeric grow clip">{whereOf(episode, times)}</span>
        <DecisionButtons />
      </div>
      <p className="muted small">
        {hasRates ? 'Accepting vouches for these rates.' : 'Accepting leaves them without a rate.'} <StripCaption />{' '}
        Click one to open it.
      </p>
      <Cells key={episode.id} windows={windows} />
    </section>
  );
}
