import { clockOf } from '../cells.ts';
import type { Label } from '../labels.ts';
import { PHILIPS_TICK } from '../time-units.ts';
import type { Device } from './device.ts';

/** A value is written with the computer's decimal mark, between commas. */
const DECIMAL_COMMA = /^([^,]+:[^,]+,\d+,[^,]+:[^,]+,-?\d+),(\d+,)$/;

const withTicks = (found: Label[]): Label[] =>
  found.map((label, i) => (i === 1 && found.length > 2 ? { name: 'RelativeTime', unit: PHILIPS_TICK } : label));

/**
 * Logs of Philips monitors. Each row has the monitor's time, its tick count and, in later versions, the computer's
 * time. A wave's file has no header, and is named after the wave.
 */
export const vsCapture: Device = ({ lines, rows, fileName }) => {
  const stamped = rows.filter(([first]) => clockOf(first));
  if (stamped.length === 0) return null;
  const isDayFirst = /^\d\d-\d\d-\d{4} /.test(stamped[0][0]);
  if (rows.some((row) => /^relative ?time$/i.test(row[1] ?? '')) && /^\d+$/.test(stamped[0][1] ?? ''))
    return { isDayFirst, labels: withTicks };
  const wave = /([A-Za-z]\w*?)_?WaveExport/.exec(fileName)?.[1];
  const hasBothClocks = stamped.every((row) => row.length > 3 && !clockOf(row[1]) && clockOf(row[2]));
  if (!wave && !hasBothClocks) return null;
  const mend = (line: string): string => line.replace(DECIMAL_COMMA, '$1.$2');
  return {
    isDayFirst,
    mend: lines.some((line) => DECIMAL_COMMA.test(line)) ? mend : undefined,
    labels: (found) =>
      found.some(({ name }) => name) ? found : [...withTicks(found).slice(0, -1), { name: wave ?? '', unit: '' }],
  };
};
