import type { BeatKind } from '../../../shared/contract/findings.ts';
import type { WallClock } from '../../../shared/contract/recording.ts';
import type { Span } from '../../../shared/contract/time.ts';
import { wallClockIso } from '../../../shared/time/start.ts';
import { MONTHS } from '../../../shared/time/zones.ts';
import { oneLine } from './annotations.ts';
import { type ChosenSignal, GAIN, littleEndian, MISSING_SAMPLE } from './chosen-signal.ts';

const DIGITAL_MAX = 32767;
const KIND_TEXTS: Record<BeatKind, string[]> = { usual: [], ectopic: ['Ectopic'], paced: ['Paced'] };

function field(value: string | number, width: number): string {
  return String(value)
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/g, '_')
    .slice(0, width)
    .padEnd(width);
}

/**
 * One list for each one-second record. EDF has no invalid sample, so missing stretches are zero and annotated. Onsets
 * count from the header's whole second, which is `fractionS` before the first sample.
 */
function annotationLists(
  { samples, fs, beats, annotations }: ChosenSignal,
  remarks: string[],
  fractionS: number,
): string[] {
  const onset = (timeS: number): string => `+${(timeS + fractionS).toFixed(3)}`;
  const lists = Array.from(
    { length: samples.length / fs },
    (_, second) => `${fractionS ? onset(second) : `+${second}`}\x14\x14\0`,
  );
  const add = (second: number, { start, end }: Span, ...texts: string[]): void => {
    const duration = end > start ? `\x15${(end - start).toFixed(3)}` : '';
    // A list is measured and padded in bytes, and its texts are UTF-8.
    const bytes = Buffer.from(texts.map(oneLine).join('\x14')).toString('latin1');
    lists[Math.min(Math.floor(second), lists.length - 1)] += `${onset(start)}${duration}\x14${bytes}\x14\0`;
  };
  // Every record is as long as the longest, so the remarks are spread over several.
  for (const [second, remark] of remarks.entries()) add(second, { start: 0, end: 0 }, remark);
  for (const annotation of annotations) add(annotation.start, annotation, `${annotation.title}: ${annotation.text}`);
  for (const { timeS, kind } of beats) add(timeS, { start: timeS, end: timeS }, 'Beat', ...KIND_TEXTS[kind ?? 'usual']);
  for (let start = samples.indexOf(MISSING_SAMPLE); start >= 0; ) {
    let end = start;
    while (samples[end] === MISSING_SAMPLE) end++;
    add(start / fs, { start: start / fs, end: end / fs }, 'No signal');
    start = samples.indexOf(MISSING_SAMPLE, end);
  }
  return lists;
}

interface Identity {
  studyCode: string;
  patient: string;
  clock: WallClock | null;
}

/** In local time. EDF+ writes X for what is unknown, and 1 January 1985 for an unknown date. */
function identification({ studyCode, patient, clock }: Identity): string {
  const iso = clock ? wallClockIso(clock, 0) : '1985-01-01T00:00:00';
  const [year, month, day] = (clock?.hasDate ? iso.slice(0, 10) : '1985-01-01').split('-');
  return [
    field(`${studyCode} X X ${patient.trim().replace(/\s+/g, '_') || 'X'}`, 80),
    field(
      `Startdate ${clock?.hasDate ? `${day}-${MONTHS[Number(month) - 1].toUpperCase()}-${year}` : 'X'} X X Pulsesift`,
      80,
    ),
    `${day}.${month}.${year.slice(2)}`,
    iso.slice(11, 19).replaceAll(':', '.'),
  ].join('');
}

export function edfFile(signal: ChosenSignal, remarks: string[], identity: Identity): Uint8Array {
  const { name, fs, samples } = signal;
  const lists = annotationLists(
    signal,
    remarks,
    identity.clock ? Number(wallClockIso(identity.clock, 0).slice(19)) : 0,
  );
  const listWords = Math.ceil(lists.reduce((longest, list) => Math.max(longest, list.length), 0) / 2);
  const signalFields: [number, string | number, string | number][] = [
    [16, name, 'EDF Annotations'],
    [80, '', ''],
    [8, 'a.u.', ''],
    [8, -DIGITAL_MAX / GAIN, -1],
    [8, DIGITAL_MAX / GAIN, 1],
    [8, -DIGITAL_MAX, -32768],
    [8, DIGITAL_MAX, 32767],
    [80, '', ''],
    [8, fs, listWords],
    [32, '', ''],
  ];
  const header = [
    field(0, 8),
    identification(identity),
    field(3 * 256, 8),
    field('EDF+C', 44),
    field(lists.length, 8),
    field(1, 8),
    field(2, 4),
    ...signalFields.map(([width, own, annotations]) => field(own, width) + field(annotations, width)),
  ].join('');
  const records = lists.flatMap((list, second) => [
    littleEndian(
      samples.subarray(second * fs, (second + 1) * fs).map((value) => (value === MISSING_SAMPLE ? 0 : value)),
    ),
    Buffer.from(list.padEnd(2 * listWords, '\0'), 'latin1'),
  ]);
  return Buffer.concat([Buffer.from(header, 'latin1'), ...records]);
}
