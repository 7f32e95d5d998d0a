import { Ban } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { lengthOf } from '../../../shared/beats/spans.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { useLocked, useReview } from '../../state/review/store.ts';
import { durationOf } from '../../state/review/windows.ts';
import { useTimes } from '../../state/time.ts';
import { rejectTouched, touchedWindows } from '../../state/viewer/actions.ts';
import { lastStartS, rescale, scrollTo } from '../../state/viewer/navigation.ts';
import { OWN_SCALE, shownSpan, speedOf, type ViewerStore } from '../../state/viewer/store.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { Badge } from '../../ui/controls/Notice.tsx';
import { counted, duration, significant } from '../../ui/format.ts';
import { Legend, type LegendEntry } from '../../ui/plots/Legend.tsx';
import { CommandButton } from '../common/CommandButton.tsx';
import type { Track } from './tracks.ts';

export function Scrollbar({ view }: { view: ViewerStore }): ReactNode {
  const durationS = useReview(durationOf);
  const span = shownSpan(view);
  const stepS = view.page ? view.pageRowS : lengthOf(span) / 10;
  return (
    <input
      type="range"
      className="scrollbar"
      aria-label="Position in the recording"
      aria-valuetext={useTimes().time(view.startS)}
      style={{ '--share': Math.min(1, lengthOf(span) / durationS) } as CSSProperties}
      min={0}
      max={Math.ceil(lastStartS(view, durationS) / stepS)}
      value={Math.round(view.startS / stepS)}
      onChange={({ target }) => scrollTo(stepS * Number(target.value))}
      onPointerUp={({ currentTarget }) => currentTarget.blur()}
    />
  );
}

function Selection({ range }: { range: Span }): ReactNode {
  const windows = useReview((store) => touchedWindows(store).length);
  const locked = useLocked();
  return (
    <fieldset className="row grow" aria-label="Selected stretch">
      <span className="numeric clip">
        {useTimes().span(range)} ({duration(lengthOf(range))})
      </span>
      <CommandButton name="interval" variant="quiet" aria-label="Mark the stretch">
        Mark
      </CommandButton>
      <CommandButton name="addFinding" variant="quiet" aria-label="Add a finding here">
        Finding
      </CommandButton>
      <Button
        variant="quiet"
        icon={Ban}
        hint={`Reject the ${counted(windows, 'window')} that it touches`}
        disabled={locked || windows === 0}
        onClick={rejectTouched}
      >
        Reject…
      </Button>
    </fieldset>
  );
}

function scaleText(view: ViewerStore, tracks: Track[]): string {
  if (view.page) return tracks.map(({ name, notes }) => [name, ...notes].join(', ')).join();
  if (!tracks.some(({ lead }) => lead)) return '';
  const isCalibrated = view.gain !== OWN_SCALE && tracks.some(({ lead }) => lead?.mvPerUnit);
  const height = isCalibrated ? ` × ${significant(5 / view.gain)} mV` : '';
  return `Large square ${significant(5 / speedOf(view))} s${height}`;
}

interface FooterProps {
  view: ViewerStore;
  tracks: Track[];
  legend: LegendEntry[];
  remark?: string;
}

/** What the paper shows, or what can be done with the selection. Filters are always named. */
export function Footer({ view, tracks, legend, remark }: FooterProps): ReactNode {
  const range = useReview((store) => store.range);
  const filters = [...new Set(tracks.flatMap((track) => track.filters ?? []))];
  return (
    <div className="row viewer-footer small">
      {filters.length > 0 && <Badge tone="warn">Filtered: {filters.join(', ')}</Badge>}
      {view.fitSpeed && !view.page && (
        <Button
          variant="quiet"
          className="fitted"
          hint="Slowed to show all of it"
          shortcut="Z"
          onClick={() => rescale({})}
        >
          Back to {view.speed} mm/s
        </Button>
      )}
      {range ? (
        <Selection range={range} />
      ) : (
        <>
          <span className="muted grow clip" title={remark}>
            {remark ?? scaleText(view, tracks)}
          </span>
          <Legend entries={legend} />
        </>
      )}
    </div>
  );
}
