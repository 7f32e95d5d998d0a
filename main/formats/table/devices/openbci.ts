import { numberOf } from '../cells.ts';
import type { Label } from '../labels.ts';
import { isUnixTime } from '../time-units.ts';
import { type Device, numbered, tidy } from './device.ts';

const INDEX = { name: 'Sample Index', unit: '' };
/** BrainFlow's boards by their number of columns. A Cyton's rate depends on its link, so the stamps must give it. */
const EXG_CHANNELS: Record<number, number> = { 15: 4, 24: 8, 32: 16 };

function labelsOf(channels: number, width: number, last: Label[]): Label[] {
  const others = Math.max(0, width - 1 - channels - last.length);
  return [INDEX, ...numbered(channels, 'EXG Channel', 'µV'), ...numbered(others, 'Other', ''), ...last];
}

/** Up to version 4 the GUI names no columns: an index, the channels, three of acceleration, and one or two stamps. */
export const openBci: Device = ({ lines }) => {
  if (!lines.slice(0, 5).some((line) => /^"?%O(pen)?BCI/.test(line))) return null;
  const first = tidy(lines.find((line) => /^\s*"?(\d|sample\sindex)/i.test(line)));
  // With decimal commas, only the space tells a separator.
  const separator = /\d,\d.*, /.test(first) ? ', ' : undefined;
  if (/^sample/i.test(first))
    return { labels: (found) => found.map((label) => (/^EXG/.test(label.name) ? { ...label, unit: 'µV' } : label)) };
  const stamps = first
    .split(/[\s,;]+/)
    .filter((cell) => /:|^\d{13}$/.test(cell))
    .map(() => ({ name: '', unit: '' }));
  const stated = Number(
    lines
      .slice(0, 9)
      .join()
      .match(/Number of channels = (\d+)/)?.[1],
  );
  return {
    separator,
    labels: ({ length }) => {
      const room = length - 1 - stamps.length;
      const channels = stated <= room ? stated : ([16, 8, 4].find((count) => count <= room) ?? room);
      return labelsOf(Math.max(0, channels), length, stamps);
    },
  };
};

/** BrainFlow's raw files have no header: an index, the channels, others, the Unix time and a marker. */
export const brainFlow: Device = ({ rows }) => {
  const header = rows.findIndex((row) => row.length > 3 && row.every((cell, i) => cell === `${i}`));
  const cells = rows.findLast((row) => row.length in EXG_CHANNELS) ?? [];
  const isNamed = rows.some(
    (row) => row.length === cells.length && row.filter((cell) => /^\p{L}/u.test(cell)).length > 3,
  );
  const [index, stamp] = [cells[0], cells.at(-2)].map((cell = '') => numberOf(cell, '.') ?? numberOf(cell, ',') ?? 0);
  if (isNamed || !isUnixTime(stamp) || !Number.isInteger(index) || index > 255) return null;
  const last = [
    { name: 'Unix time of arrival', unit: 's' },
    { name: 'Marker', unit: '' },
  ];
  const labels = (): Label[] => labelsOf(EXG_CHANNELS[cells.length], cells.length, last);
  return { firstDataLine: header < 0 ? undefined : header + 1, labels };
};
