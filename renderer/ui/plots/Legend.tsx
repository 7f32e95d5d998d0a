import type { ReactNode } from 'react';

export interface LegendEntry {
  label: string;
  colour: string;
  /** A solid line if left out. */
  mark?: 'dotted' | 'triangle' | 'diamond' | 'beat' | 'open' | 'tick';
}

export function Legend({ entries }: { entries: LegendEntry[] }): ReactNode {
  return (
    <ul className="legend row">
      {entries.map(({ label, colour, mark = '' }) => (
        <li key={label} className="row">
          <span className={`legend-mark ${mark}`} style={{ color: colour }} />
          <span className="clip">{label}</span>
        </li>
      ))}
    </ul>
  );
}
