import { startOf } from '../clock-cells.ts';
import { isUnixTime } from '../time-units.ts';
import { type Device, tidy } from './device.ts';

/** By the name of the file, else by its rate. */
const SIGNALS = [
  { name: 'BVP', unit: '', fs: 64 },
  { name: 'HR', unit: 'bpm', fs: 1 },
  { name: 'ACC', unit: '', fs: 32 },
  { name: 'EDA', unit: 'µS', fs: 4 },
  { name: 'TEMP', unit: '°C', fs: 4 },
];
const PREAMBLE_LINES = 12;
const FASTEST_HZ = 10_000;

/** The one value that every cell of the line holds. */
function repeated(line: string): string {
  const cells = /^\d+,\d+$/.test(line) ? [line] : line.split(/\s*[;\t]\s*|,\s+|(?<=[.:]\d+),/);
  return cells.every((cell) => cell === cells[0]) ? cells[0] : '';
}

/** The start in UTC, then the rate, each in every column. IBI.csv has the start and the word IBI. */
export const empatica: Device = ({ lines, fileName }) => {
  const [firstLine, secondLine] = lines
    .slice(0, PREAMBLE_LINES)
    .flatMap((line, i) => (/^["\s]*\d/.test(line) ? i : []));
  const [first, second] = [tidy(lines[firstLine]), tidy(lines[secondLine])];
  const isIntervals = /[,;\t]\s*IBI$/.test(first);
  const when = isIntervals ? first.replace(/[,;\t]\s*IBI$/, '') : repeated(first);
  const seconds = startOf(`${when}Z`)?.seconds ?? Number(when.replace(',', '.'));
  if (!isUnixTime(seconds)) return null;
  const start = { kind: 'unix', seconds } as const;
  if (isIntervals) {
    const labels = [
      { name: 'time', unit: 's' },
      { name: 'IBI', unit: 's' },
    ];
    return { firstDataLine: firstLine + 1, stated: { start }, labels: () => labels };
  }
  const fs = Number(repeated(second).replace(',', '.'));
  if (!(fs > 0 && fs <= FASTEST_HZ)) return null;
  const words = fileName.toUpperCase().split(/[^A-Z]+/);
  const { name = '', unit = '' } =
    SIGNALS.find((signal) => words.includes(signal.name)) ?? SIGNALS.find((signal) => signal.fs === fs) ?? {};
  return {
    firstDataLine: secondLine + 1,
    stated: { fs, start },
    labels: (found) => found.map((_, i) => ({ name: name && found.length > 1 ? `${name} ${i + 1}` : name, unit })),
  };
};
