import { type Device, tidy } from './device.ts';

const MOST_PREAMBLE_LINES = 200;
const COLUMN_NAMES = /^(\p{L}+[\s,;|]+)?CH\d+\b/iu;

/** AcqKnowledge and Student Lab: `2 channels`, a line for each name and each unit, `min⇥CH1⇥CH2`, and their counts. */
export const biopac: Device = (file) => {
  const lines = file.lines.slice(0, MOST_PREAMBLE_LINES).map(tidy);
  const listLine = lines.findIndex((line, i) => /^\d+ channels?$/.test(line) && /sec\/sample/.test(lines[i - 1] ?? ''));
  const channels = listLine < 0 ? 0 : Number.parseInt(lines[listLine], 10);
  const listEnd = listLine + 2 * channels;
  const namesLine = lines.findIndex((line, i) => i > listEnd && COLUMN_NAMES.test(line));
  const names = namesLine < 0 ? [] : lines[namesLine].split(/[\s,;|]+/);
  const isChannel = (name: string): boolean => /^CH\d+$/i.test(name);
  const timeName = names.slice(0, 1).find((name) => !isChannel(name));
  const counts = (lines[namesLine + 1] ?? '').split(/[\s,;|]+/).filter((cell) => /\d/.test(cell));
  const hasCounts =
    counts.length === names.filter(isChannel).length && counts.every((count) => /^[1-9]\d*$/.test(count));
  if (listLine < 0 && !(timeName && hasCounts && /^[\s,;|]/.test(file.lines[namesLine + 1]))) return null;
  if (listEnd >= lines.length) return null;
  return {
    firstDataLine: namesLine < 0 ? listEnd + 1 : namesLine + (hasCounts ? 2 : 1),
    labels: (found) => {
      const listed = Array.from({ length: channels }, (_, i) => ({
        name: lines[listLine + 1 + 2 * i],
        unit: lines[listLine + 2 + 2 * i],
      }));
      const hasTime = namesLine < 0 ? found.length > channels : timeName !== undefined;
      return channels === 0 ? found : [...(hasTime ? [{ name: timeName ?? '', unit: '' }] : []), ...listed];
    },
  };
};
