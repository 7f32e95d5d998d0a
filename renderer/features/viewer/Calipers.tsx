import type { ReactNode } from 'react';
import { lengthOf } from '../../../shared/beats/spans.ts';
import { useReview } from '../../state/review/store.ts';
import { isWithin } from '../../state/viewer/beats.ts';
import type { ViewerStore } from '../../state/viewer/store.ts';
import { fixed, significant } from '../../ui/format.ts';
import { yOf } from '../../ui/plots/draw.ts';
import { boxesOf, type Layout, valueAt } from './layout.ts';
import { Shade } from './Stretches.tsx';
import type { Track } from './tracks.ts';

/** A shorter interval lies within one beat, and is no rate. */
const SHORTEST_CYCLE_S = 0.1;

function heightText({ name, unit, lead, scale }: Track, difference: number): string | null {
  if (!scale || Number.isNaN(difference)) return null;
  const size = lead?.mvPerUnit
    ? fixed(difference * lead.mvPerUnit, 2, 'mV')
    : `${significant(difference)} ${unit || 'a.u.'}`;
  return `${size} in ${name}`;
}

type CalipersProps = { layout: Layout; calipers: NonNullable<ViewerStore['calipers']> };

export function Calipers({ layout, calipers: { laneId, from, to: placed } }: CalipersProps): ReactNode {
  const cursorS = useReview((store) => store.cursorS);
  const to = placed ?? { timeS: cursorS };
  const span = { start: Math.min(from.timeS, to.timeS), end: Math.max(from.timeS, to.timeS) };
  const lengthS = lengthOf(span);
  const own = layout.strips.filter(({ track }) => (laneId ? track.id === laneId : track.scale));
  const strip = own.find(({ row }) => isWithin(from.timeS, row)) ?? own.at(0);
  const values = strip ? [from, to].map(({ timeS, value }) => value ?? valueAt(strip.track, timeS)) : [];
  const readings = [
    fixed(1000 * lengthS, 0, 'ms'),
    lengthS >= SHORTEST_CYCLE_S && fixed(60 / lengthS, lengthS > 6 ? 1 : 0, 'bpm'),
    strip && heightText(strip.track, Math.abs(values[1] - values[0])),
  ];
  const [box] = boxesOf(layout, span);
  const ys = strip && values.every(Number.isFinite) ? values.map((value) => yOf(strip, value)) : null;
  return (
    <>
      <Shade layout={layout} span={span} className="legs" />
      {box && ys && (
        <div className="shade span" style={{ ...box, top: Math.min(...ys), height: Math.abs(ys[1] - ys[0]) }} />
      )}
      <output className="tooltip numeric reading" aria-label="Calipers">
        {lengthS > 0 || placed ? readings.filter(Boolean).join(' · ') : 'Drag to measure, or move the cursor'}
      </output>
    </>
  );
}
