import type { BeatKind } from '../../../shared/contract/findings.ts';
import { InputError } from '../../../shared/errors.ts';
import { lossesIn } from '../lost-track.ts';
import type { ReportData, ReportedAnalysis } from '../report-data.ts';
import {
  type Annotation,
  findingAnnotation,
  lossAnnotation,
  markAnnotation,
  rejectionAnnotations,
} from './annotations.ts';

export const MISSING_SAMPLE = -32768;
/** Digital steps for one standard deviation of a window's signal. */
export const GAIN = 1000;
/** Of a signal without a valid sample, which only carries annotations. */
const EMPTY_FS = 100;

/** The chosen component of every window that has a rate, end to end from time 0, in whole seconds. */
export interface ChosenSignal {
  name: string;
  fs: number;
  samples: Int16Array;
  /** A kind is null where the method does not tell them apart. */
  beats: { timeS: number; kind: BeatKind | null }[];
  /** The findings, the reviewer's marks and reasons for rejection, and lost tracks, within the signal. */
  annotations: Annotation[];
}

export function chosenSignal(entry: ReportedAnalysis, { recording, review }: ReportData): ChosenSignal {
  const { analysis, windows, findings, waveform } = entry;
  const within = (timeS: number): number => Math.max(0, Math.min(recording.durationS, timeS));
  const lost = lossesIn(analysis, windows);
  const annotations = [
    ...findings.map(findingAnnotation),
    ...review.intervals.map(markAnnotation),
    ...rejectionAnnotations(windows),
    ...lost.map(lossAnnotation),
  ].map((annotation) => ({
    ...annotation,
    start: within(annotation.start),
    end: within(Math.max(annotation.start, annotation.end)),
  }));
  const counted = windows.filter(({ final }) => final.heartRate !== null);
  const first = counted.length > 0 ? waveform(counted[0].index) : null;
  // An arrest has no rate, and its findings are what there is to export.
  if (!first && annotations.length === lost.length)
    throw new InputError({
      cause: 'No window has a rate, so there is no signal to export.',
      remedy: 'Export the CSV or the PDF, which give the reasons.',
    });
  const fs = Math.round(first?.fs ?? EMPTY_FS);
  const endS = annotations.reduce((latest, { end }) => Math.max(latest, end), windows.at(-1)?.end ?? 1);
  const samples = new Int16Array(Math.ceil(endS) * fs).fill(MISSING_SAMPLE);
  const beats: ChosenSignal['beats'] = [];
  const rejected = windows.filter(({ decision }) => decision?.verdict === 'rejected');
  let filledToS = 0;
  for (const { index, start, end, final, beatKinds } of counted) {
    const trace = waveform(index);
    // Where windows overlap, the earlier one stands.
    const fromS = Math.max(start, filledToS);
    filledToS = end;
    beats.push(
      ...final.beats
        .map((timeS, i) => ({ timeS, kind: beatKinds?.[i] ?? null }))
        .filter(({ timeS }) => timeS >= fromS && !rejected.some((span) => timeS >= span.start && timeS < span.end)),
    );
    if (!trace) continue;
    const deviation =
      Math.sqrt(trace.samples.reduce((total, value) => total + (value * value || 0), 0) / trace.samples.length) || 1;
    const last = trace.samples.length - 1;
    for (let i = Math.ceil(fromS * fs); i < end * fs; i++) {
      const at = Math.min(last, Math.max(0, (i / fs - trace.startS) * trace.fs));
      const below = trace.samples[Math.floor(at)];
      const value = below + (at % 1) * (trace.samples[Math.ceil(at)] - below);
      if (Number.isFinite(value))
        samples[i] = Math.max(-32767, Math.min(32767, Math.round((GAIN * value) / deviation)));
    }
  }
  for (const { start, end } of rejected) samples.fill(MISSING_SAMPLE, Math.ceil(start * fs), Math.ceil(end * fs));
  return {
    name: analysis.parameters.modality === 'ecg' ? 'ECG component' : 'Camera pulse',
    fs,
    samples,
    beats,
    annotations,
  };
}

export function littleEndian(values: ArrayLike<number>): Buffer {
  const bytes = Buffer.alloc(2 * values.length);
  for (let i = 0; i < values.length; i++) bytes.writeUInt16LE(values[i] & 0xffff, 2 * i);
  return bytes;
}
