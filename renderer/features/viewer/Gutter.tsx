import type { ReactNode } from 'react';
import { roundBelow } from '../../../shared/signals/scale.ts';
import { useTimes } from '../../state/time.ts';
import { significant } from '../../ui/format.ts';
import type { Layout, Strip } from './layout.ts';

const PULSE_PX = 8;

/** A step of 1 mV, or of the largest round size that the lane holds. */
function calibrationOf({ track, height, low, high }: Strip): { text: string; heightPx: number } | null {
  if (!track.lead || track.pieces.length === 0) return null;
  const { mvPerUnit } = track.lead;
  const room = 0.9 * (high - low) * (mvPerUnit ?? 1);
  const size = mvPerUnit && room >= 1 && room < 25 ? 1 : roundBelow(room);
  return {
    text: `${significant(size)} ${mvPerUnit ? 'mV' : track.unit || 'a.u.'}`,
    heightPx: (0.9 * height * size) / room,
  };
}

function Name({ strip, name, notes }: { strip: Strip; name: string; notes: string[] }): ReactNode {
  const mark = strip.row.top === 0 ? calibrationOf(strip) : null;
  return (
    <li className="row" style={{ height: strip.height }}>
      <span className="grow" title={[name, ...notes].join(', ')}>
        <strong className={strip.track.scale ? undefined : 'clip'}>{name}</strong>
        {[...(mark ? [mark.text] : []), ...notes].map((note) => (
          <span key={note} className="muted">
            {note}
          </span>
        ))}
      </span>
      {mark && (
        <svg width={PULSE_PX + 8} height={mark.heightPx} role="img" aria-label={`Calibration: ${mark.text}`}>
          <path d={`M0 ${mark.heightPx}h4V0h${PULSE_PX}V${mark.heightPx}h4`} />
        </svg>
      )}
    </li>
  );
}

/** Each lane's name and calibration mark. On a page, each row's time. */
export function Gutter({
  layout,
  isPage,
  durationS,
}: {
  layout: Layout;
  isPage: boolean;
  durationS: number;
}): ReactNode {
  const times = useTimes();
  return (
    <ul className={`gutter ${isPage ? 'of-page' : ''}`} aria-label="Lanes" style={{ height: layout.fullHeight }}>
      {layout.strips
        .filter(({ row }) => row.start < durationS)
        .map((strip) => (
          <Name
            key={`${strip.track.id} ${strip.row.top}`}
            strip={strip}
            name={isPage ? times.time(strip.row.start, 0) : strip.track.name}
            notes={isPage ? [] : strip.track.notes}
          />
        ))}
    </ul>
  );
}
