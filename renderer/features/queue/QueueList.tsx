import { Check, Circle, CircleCheck, HeartPulse } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { type Episode, isOpen } from '../../../shared/review/episodes.ts';
import { goToEpisode } from '../../state/queue/move.ts';
import { queueOf } from '../../state/queue/select.ts';
import { useReview } from '../../state/review/store.ts';
import { useTimes } from '../../state/time.ts';
import { Badge } from '../../ui/controls/Notice.tsx';
import { CommandButton } from '../common/CommandButton.tsx';
import { toneOf } from '../common/FindingBadge.tsx';
import { nameOf, whereOf } from './words.ts';
import './queue.css';

/** A day's recording can have thousands, so only those around the reviewer's place are listed. */
const LISTED = { before: 50, all: 200 };

function Row({ episode, isCurrent }: { episode: Episode; isCurrent: boolean }): ReactNode {
  const times = useTimes();
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (isCurrent) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isCurrent]);
  const isFinding = 'finding' in episode;
  const open = isOpen(episode);
  const Icon = open ? (isFinding ? HeartPulse : Circle) : Check;
  const tone = !open ? 'accent' : isFinding ? toneOf(episode.finding) : 'warn';
  return (
    <li ref={row}>
      <button
        type="button"
        className={`episode row small tone-${tone}`}
        aria-current={isCurrent}
        onClick={() => goToEpisode(episode)}
      >
        <Icon role="img" aria-label={open ? 'Waiting' : 'Decided'} />
        <span className={`grow clip ${open ? '' : 'muted'}`}>{nameOf(episode)}</span>
        <span className="muted numeric">{isFinding ? times.span(episode.finding, 0) : whereOf(episode, times)}</span>
      </button>
    </li>
  );
}

export function QueueList(): ReactNode {
  const queue = useReview(queueOf);
  const currentId = useReview((store) => store.episodeId);
  const complete = useReview((store) => store.view?.analysis.complete);
  const stale = useReview((store) => store.view?.analysis.stale);
  const done = queue.filter((episode) => !isOpen(episode)).length;
  const first = Math.max(0, queue.findIndex(({ id }) => id === currentId) - LISTED.before);
  const unlisted = queue.length - first - LISTED.all;
  return (
    <section className="panel queue-list" aria-label="Queue">
      <div className="panel-bar">
        <h2>Queue</h2>
        {stale && <Badge tone="warn">Stale</Badge>}
        <span className="muted small numeric grow clip" role="status">
          {queue.length > 0 && `${done} of ${queue.length} decided`}
          {!complete && ' so far'}
        </span>
        {done < queue.length ? (
          <>
            <CommandButton name="previousInQueue" />
            <CommandButton name="nextInQueue" className="queue">
              {queue.length - done} to review
            </CommandButton>
          </>
        ) : (
          complete &&
          !stale && (
            <Badge tone="good" icon={CircleCheck}>
              Nothing in the queue
            </Badge>
          )
        )}
      </div>
      {queue.length > 0 && (
        <>
          <div className="queue-progress" style={{ backgroundSize: `${(100 * done) / queue.length}% 100%` }} />
          <ol>
            {queue.slice(first, first + LISTED.all).map((episode) => (
              <Row key={episode.id} episode={episode} isCurrent={episode.id === currentId} />
            ))}
            {unlisted > 0 && <li className="episode muted small">and {unlisted} more</li>}
          </ol>
        </>
      )}
    </section>
  );
}
