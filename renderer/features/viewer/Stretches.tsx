import { Check, Pin, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { lengthOf, merged, overlaps } from '../../../shared/beats/spans.ts';
import type { ReviewedFinding } from '../../../shared/contract/review.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { FINDING_NAMES, isStanding, isUndecided, statusText } from '../../../shared/review/finding-words.ts';
import { currentFinding, rankedFindings } from '../../state/findings/select.ts';
import { usePlayback } from '../../state/playback.ts';
import { goToFinding } from '../../state/review/navigation.ts';
import { isLocked, type ReviewStore, recordingOf, useReview } from '../../state/review/store.ts';
import { edit } from '../../state/review/sync.ts';
import { isPreviewing } from '../../state/review/windows.ts';
import { useViewer } from '../../state/viewer/store.ts';
import { Button } from '../../ui/controls/Button.tsx';
import { CommandButton } from '../common/CommandButton.tsx';
import { toneOf } from '../common/FindingBadge.tsx';
import { BEATS_PX, boxesOf, type Layout } from './layout.ts';

interface Labelled extends Span {
  id: string;
  className: string;
  label: ReactNode;
  /** Roughly, so that labels do not cover each other. */
  labelPx: number;
}

const LABEL = { heightPx: 21, characterPx: 6.5, buttonPx: 24, levels: 4 };

const widthOf = (text: string, buttons = 0): number => (text.length + 2) * LABEL.characterPx + buttons * LABEL.buttonPx;

function findingStretch(finding: ReviewedFinding, store: ReviewStore): Labelled {
  const { id, start, end, kind } = finding;
  const text = `${FINDING_NAMES[kind]}${isUndecided(finding) ? '?' : `, ${statusText(finding)}`}`;
  const canDecide = finding === currentFinding(store) && isUndecided(finding) && !isLocked(store);
  return {
    ...{ id, start, end },
    className: `finding tone-${toneOf(finding)} ${isStanding(finding) ? '' : 'dismissed'}`,
    labelPx: widthOf(text, canDecide ? 2 : 0),
    label: (
      <>
        <button type="button" title={finding.text} onClick={() => goToFinding(finding)}>
          {text}
        </button>
        {canDecide && <CommandButton name="confirmFinding" icon={Check} />}
        {canDecide && <CommandButton name="dismissFinding" icon={X} />}
      </>
    ),
  };
}

function stretchesIn(store: ReviewStore, span: Span): Labelled[] {
  const { intervals, pins } = recordingOf(store).review;
  const inSight = <One extends Span>(all: One[]): One[] => all.filter((one) => overlaps(one, span));
  const remove = (hint: string, kind: 'delete-pin' | 'delete-interval', id: string): ReactNode =>
    !isLocked(store) && <Button icon={X} hint={hint} onClick={() => edit({ kind, id })} />;
  const windows = (!isPreviewing(store) && store.view?.windows) || [];
  const rejected = merged(inSight(windows).filter(({ decision }) => decision?.verdict === 'rejected'));
  return [
    ...inSight(rankedFindings(store)).map((finding) => findingStretch(finding, store)),
    ...rejected.map((stretch) => ({
      ...stretch,
      id: `rejected ${stretch.start}`,
      className: 'rejected tone-neutral',
      labelPx: widthOf('Rejected'),
      label: <span>Rejected</span>,
    })),
    ...inSight(intervals).map(({ label, ...interval }) => ({
      ...interval,
      className: 'mark tone-neutral',
      labelPx: widthOf(label, 1),
      label: (
        <>
          <span className="clip">{label}</span>
          {remove(`Remove the mark ${label}`, 'delete-interval', interval.id)}
        </>
      ),
    })),
    ...inSight(pins).map(({ label, id, start, end }) => ({
      ...{ id, start, end },
      className: 'pin tone-accent',
      labelPx: widthOf(label || 'Pinned', 2),
      label: (
        <>
          <Pin aria-hidden />
          <span className="clip">{label || 'Pinned'}</span>
          {remove(`Unpin ${label || 'this strip'}`, 'delete-pin', id)}
        </>
      ),
    })),
  ];
}

export function Shade({ layout, span, className }: { layout: Layout; span: Span; className: string }): ReactNode {
  return boxesOf(layout, span).map((box) => <div key={box.top} className={`shade ${className}`} style={box} />);
}

/** Findings, rejections, marks and pins over the lanes, each with its label. */
export function Stretches({
  layout,
  store,
  widthPx,
}: {
  layout: Layout;
  store: ReviewStore;
  widthPx: number;
}): ReactNode {
  const { rows } = layout;
  const isPage = useViewer((view) => view.page);
  const taken: (Span & { top: number })[] = [];
  return stretchesIn(store, { start: rows[0].start, end: rows[rows.length - 1].end }).map((stretch) => {
    const row = rows.find((one) => overlaps(one, stretch)) ?? rows[0];
    const wantedPx = (widthPx * (stretch.start - row.start)) / lengthOf(row);
    const left = Math.max(0, Math.min(wantedPx, widthPx - stretch.labelPx));
    const place = { start: left, end: left + stretch.labelPx };
    const top = Array.from({ length: isPage ? 1 : LABEL.levels }, (_, level) =>
      isPage ? row.top : BEATS_PX + level * LABEL.heightPx,
    ).find((free) => !taken.some((other) => other.top === free && overlaps(other, place)));
    if (top !== undefined) taken.push({ ...place, top });
    return (
      <div key={stretch.id}>
        <Shade layout={layout} span={stretch} className={stretch.className} />
        {top !== undefined && (
          <div className={`stretch-label row small ${stretch.className}`} style={{ left, top }}>
            {stretch.label}
          </div>
        )}
      </div>
    );
  });
}

/** What changes at every frame of playback or of a drag, and must not redraw the paper. */
export function Moving({ layout }: { layout: Layout }): ReactNode {
  const cursorS = useReview((store) => store.cursorS);
  const range = useReview((store) => store.range);
  const loop = usePlayback((store) => store.loop);
  return (
    <>
      {range && <Shade layout={layout} span={range} className="selection" />}
      {loop && <Shade layout={layout} span={loop} className="loop" />}
      <Shade layout={layout} span={{ start: cursorS, end: cursorS }} className="now" />
    </>
  );
}
