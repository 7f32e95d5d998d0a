import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

const range = (length, valueAt) => Array.from({ length }, (_, i) => valueAt(i));
const bump = (phase, centre, width) => Math.exp(-(((phase - centre) / width) ** 2));
const sinceBeatS = (t, bpm) => t % (60 / bpm);
export const lead = (t, bpm = 72) => bump(sinceBeatS(t, bpm), 0.2, 0.015) + 0.2 * bump(sinceBeatS(t, bpm), 0.4, 0.05);
export const pulse = (t, bpm = 72) => bump(sinceBeatS(t, bpm), 0.25, 0.09) + 0.4 * bump(sinceBeatS(t, bpm), 0.5, 0.12);

/** `start` is `dd.mm.yyhh.mm.ss`. `fractionS` makes it EDF+. */
export function edf(start, { seconds = 20, fs = 100, signals = { ECG: lead }, patient = 'X X X X', fractionS } = {}) {
  const labels = [...Object.keys(signals), ...(fractionS ? ['EDF Annotations'] : [])];
  const field = (width, value) => String(value).padEnd(width);
  const each = (width, value) => labels.map((label) => field(width, value ?? label)).join('');
  const header = [
    field(8, 0) + field(80, patient) + field(80, '') + start,
    field(8, 256 * (1 + labels.length)) + field(44, fractionS ? 'EDF+C' : ''),
    field(8, seconds) + field(8, 1) + field(4, labels.length),
    each(16) + each(80, '') + ['mV', -300, 300, -30000, 30000].map((value) => each(8, value)).join(''),
    each(80, '') + each(8, fs) + each(32, ''),
  ];
  const records = range(seconds, (second) => [
    ...Object.values(signals).map((at) =>
      Buffer.from(Int16Array.from({ length: fs }, (_, i) => Math.round(100 * at(second + i / fs))).buffer),
    ),
    Buffer.from(fractionS ? `+${second + fractionS}\x14\x14`.padEnd(2 * fs, '\0') : ''),
  ]);
  return Buffer.concat([Buffer.from(header.join('')), ...records.flat()]);
}

/** A monitor whose rate is 110 until `switchS`, and 72 from then on. */
export const monitor = (start, switchS, more = {}) =>
  edf(start, { seconds: switchS + 30, fs: 8, signals: { HR: (t) => (t < switchS ? 110 : 72) }, ...more });

export function table(columns, { seconds = 20, fs = 100, hasHeader = true } = {}) {
  const rows = range(seconds * fs, (i) => Object.values(columns).map((at) => at(i / fs)));
  return [...(hasHeader ? [Object.keys(columns)] : []), ...rows].join('\n');
}

export function writeFiles(folder, files, references = {}, options = {}) {
  const write = (contents) =>
    Object.entries(contents).flatMap(([name, content]) => {
      writeFileSync(join(folder, name), content);
      return name.endsWith('.dat') ? [] : join(folder, name);
    });
  const [reference, ...referenceParts] = write(references);
  return { files: write(files), reference, referenceParts, options };
}
