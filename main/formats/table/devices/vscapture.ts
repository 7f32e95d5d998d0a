import { PHILIPS_TICK } from '../time-units.ts';
import type { Device } from './device.ts';

const STAMP = String.raw`[^,]{8,22}:\d\d(?:\.\d+)?(?: [AP]M)?`;
const WAVE_ROW = new RegExp(`^${STAMP},(\\d+,(${STAMP},)?)?[^,]+(,\\d+)?,$`);
/** A value is written with the computer's decimal mark, between commas. */
const DECIMAL_COMMA = new RegExp(`^(${STAMP},\\d+,${STAMP},-?\\d+),(\\d+,)$`);
const TICKS = { name: 'RelativeTime', unit: PHILIPS_TICK };

/**
 * Logs of Philips monitors. Each row has the monitor's time, its tick count and, in later versions, the computer's
 * time. A wave's file has no header, and is named after the wave.
 */
export const vsCapture: Device = (lines, fileName) => {
  const isDayFirst = lines.slice(0, 2).some((line) => /^\d\d-\d\d-\d{4} /.test(line));
  if (/^Time,RelativeTime,/.test(lines[0]))
    return { isDayFirst, labels: (found) => [found[0], TICKS, ...found.slice(2)] };
  const wave = /([A-Za-z]\w*?)_?WaveExport/.exec(fileName)?.[1];
  const [isRow, , hasComputerTime] = WAVE_ROW.exec(lines[0]) ?? [];
  if (!isRow || !(wave || hasComputerTime)) return null;
  const mend = (line: string): string => line.replace(DECIMAL_COMMA, '$1.$2');
  return {
    isDayFirst,
    separator: ',',
    mend: lines.some((line) => DECIMAL_COMMA.test(line)) ? mend : undefined,
    labels: (found) =>
      found.map((label, i) => {
        if (i === found.length - 1) return { name: wave ?? '', unit: '' };
        return i === 1 ? TICKS : label;
      }),
  };
};
