import { groupBy, meanOf } from '../findings.ts';
import type { SimulationRow } from './trials.ts';

interface Described {
  name: string;
  unit: string;
  digits: number;
  of(row: SimulationRow): number | null;
}

const inDb = (name: string, of: Described['of']): Described => ({ name, unit: ' (dB)', digits: 2, of });

export const MEASURES = {
  dPerp: { name: 'd⊥', unit: '', digits: 2, of: (row) => row.dPerp },
  sourceSnrDb: inDb("The pulse's SNR", (row) => row.sourceSnrDb),
  deltaSnrDb: inDb('ΔSNR', (row) => row.deltaSnrDb),
  deltaSnrWithoutSinDb: inDb('ΔSNR without SIN', (row) => (row.others.includes('SIN') ? null : row.deltaSnrDb)),
  highestDeltaSnrDb: inDb('Highest ΔSNR', (row) => row.highestDeltaSnrDb),
  rho: { name: 'ρ', unit: '', digits: 3, of: (row) => row.rho },
  uMax: { name: 'Umax', unit: ' (rad²)', digits: 4, of: (row) => row.uMax },
} satisfies Record<string, Described>;
export type Measure = keyof typeof MEASURES;

/** One mean for each pulse record, or for each of the units that `unitOf` names. NaN where there is no value. */
export function subjectMeans(
  rows: SimulationRow[],
  measure: Measure,
  unitOf = (row: SimulationRow): string => row.subject,
): number[] {
  return [...groupBy(rows, unitOf).values()].map((own) => meanOf(own.map(MEASURES[measure].of)) ?? Number.NaN);
}
