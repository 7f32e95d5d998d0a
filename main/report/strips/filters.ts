import type { DisplayFilters } from '../../../shared/contract/signals.ts';
import { median, standardDeviation } from '../../../shared/dsp/statistics.ts';
import { BASELINE_HZ, displayFiltered, MUSCLE_HZ, NO_FILTERS } from '../../../shared/signals/display-filters.ts';

/** Noise that is this large half of the time blackens the line. Pacing spikes are too rare to count. */
const NOISE_MM = 0.3;

export interface Filtered {
  rows: Float64Array[];
  /** The names of the filters that were applied. */
  filters: string[];
}

function applied({ rows, filters }: Filtered, fs: number, filter: Partial<DisplayFilters>, name: string): Filtered {
  return {
    rows: rows.map((row) => displayFiltered(row, fs, { ...NO_FILTERS, ...filter })),
    filters: [...filters, name],
  };
}

/** The lead as recorded, with no more filters than it needs to be read at this scale. */
export function legible(
  raw: Float64Array[],
  fs: number,
  mmPerUnit: number,
  fits: (rows: Float64Array[]) => boolean,
): Filtered {
  let lead: Filtered = { rows: raw, filters: [] };
  for (const [filter, name] of [
    [{ mainsHz: 50 }, '50 Hz notch'],
    [{ mainsHz: 60 }, '60 Hz notch'],
    [{ muscle: true }, `${MUSCLE_HZ} Hz low-pass`],
  ] as const) {
    const smoother = applied(lead, fs, filter, name);
    const removed = lead.rows.map((row, r) =>
      median(row.map((value, i) => Math.abs(value - smoother.rows[r][i]) || 0)),
    );
    if (Math.max(...removed) * mmPerUnit > NOISE_MM) lead = smoother;
  }
  if (fits(lead.rows)) return lead;
  const steadied = applied(lead, fs, { baseline: true }, `${BASELINE_HZ} Hz high-pass`);
  return fits(steadied.rows) || drifts(lead.rows, steadied.rows) ? steadied : lead;
}

const deviationOf = (rows: Float64Array[]): number =>
  Math.max(...rows.map((row) => standardDeviation(row.filter(Number.isFinite)) || 0));

/** Whether most of the lead's swing is that of its baseline. */
const drifts = (rows: Float64Array[], steadied: Float64Array[]): boolean =>
  deviationOf(steadied) < deviationOf(rows) / 2;
