import type { WallClock } from '../../../shared/contract/recording.ts';
import { wallClockIso } from '../../../shared/time/start.ts';
import type { OutputFile } from '../../files/write.ts';
import { oneLine } from './annotations.ts';
import { type ChosenSignal, GAIN, littleEndian } from './chosen-signal.ts';

// The codes of annot(5): N, V, / and Q for beats, a comment, and the [ and ] around flutter or fibrillation.
const BEAT_CODES = { usual: 1, ectopic: 5, paced: 12, unclassified: 13 };
const NOTE = 22;
const FIBRILLATION = { on: 32, off: 33 };
const SKIP = 59;
const AUX = 63;
const LONGEST_STEP = 1023;
const LONGEST_TEXT_BYTES = 254;

interface Entry {
  sample: number;
  code: number;
  text?: string;
}

function entriesOf({ beats, annotations, fs, samples }: ChosenSignal): Entry[] {
  // Readers take a comment at sample 0 for a definition, and hide it.
  const sampleAt = (timeS: number): number => Math.max(1, Math.min(samples.length - 1, Math.round(timeS * fs)));
  return [
    ...beats.map(({ timeS, kind }) => ({ sample: Math.round(timeS * fs), code: BEAT_CODES[kind ?? 'unclassified'] })),
    ...annotations.flatMap(({ start, end, title, text, kind }): Entry[] => [
      { sample: sampleAt(start), code: NOTE, text: `${title}: ${text}` },
      { sample: sampleAt(end), code: NOTE, text: `End: ${title}` },
      ...(kind === 'fibrillation'
        ? [
            { sample: sampleAt(start), code: FIBRILLATION.on },
            { sample: sampleAt(end), code: FIBRILLATION.off },
          ]
        : []),
    ]),
  ].sort((a, b) => a.sample - b.sample);
}

function textWords(text: string): number[] {
  const bytes = Buffer.alloc(LONGEST_TEXT_BYTES);
  const length = bytes.write(oneLine(text));
  return [(AUX << 10) | length, ...Array.from({ length: Math.ceil(length / 2) }, (_, i) => bytes.readUInt16LE(2 * i))];
}

function annotationWords(signal: ChosenSignal): number[] {
  const words: number[] = [];
  let previous = 0;
  for (const { sample, code, text } of entriesOf(signal)) {
    const step = sample - previous;
    if (step > LONGEST_STEP) words.push(SKIP << 10, step >>> 16, step & 0xffff, code << 10);
    else words.push((code << 10) | step);
    if (text) words.push(...textWords(text));
    previous = sample;
  }
  return [...words, 0];
}

/** In local time, as ` HH:MM:SS.sss DD/MM/YYYY`. */
function baseTime(clock: WallClock): string {
  const [date, time] = wallClockIso(clock, 0)
    .replace(/\.000$/, '')
    .split('T');
  return clock.hasDate ? ` ${time} ${date.split('-').reverse().join('/')}` : ` ${time}`;
}

/** Format 16, in which the lowest value marks an invalid sample, with the beats and findings as annotator `qrs`. */
export function wfdbFiles(
  signal: ChosenSignal,
  remarks: string[],
  baseName: string,
  clock: WallClock | null,
): OutputFile[] {
  const { name, fs, samples } = signal;
  const record = baseName.replace(/\W/g, '_');
  const checksum = (samples.reduce((total, value) => (total + value) | 0, 0) << 16) >> 16;
  const comments = remarks.map((remark) => `# ${oneLine(remark)}\n`).join('');
  const header = `${record} 1 ${fs} ${samples.length}${clock ? baseTime(clock) : ''}\n${record}.dat 16 ${GAIN}(0)/NU 16 0 ${samples[0]} ${checksum} 0 ${name}\n${comments}`;
  return [
    { name: `${record}.dat`, bytes: littleEndian(samples) },
    { name: `${record}.qrs`, bytes: littleEndian(annotationWords(signal)) },
    { name: `${record}.hea`, bytes: header },
  ];
}
