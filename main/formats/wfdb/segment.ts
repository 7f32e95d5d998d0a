import { type BinaryFile, openBinary, sizeOf } from '../../files/binary-file.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import { openFlac } from './flac.ts';
import { ABSENT, companionPath, damaged, type Header, type SignalSpec } from './header.ts';
import { DIFFERENCES, FLAC_BITS, SAMPLE_FORMATS, type SampleFormat, unpackedFlac } from './sample-formats.ts';

/** The signal files of one header. They are opened when first read: a record may have thousands of segments. */
export interface Segment {
  signals: SignalSpec[];
  frames: number;
  /** What its shortest file holds, where that is less than the header says. */
  cutOff: { stated: number; held: number } | null;
  paths: string[];
  /** Fills `into` from sample `first` on, in physical units, and leaves invalid samples as they are. */
  read(signal: number, first: number, into: Float64Array): Promise<void>;
  /** Lets go of what the next read can open again. */
  rest(): Promise<void>;
  close(): Promise<void>;
}

interface SignalFileLayout {
  path: string;
  format: SampleFormat;
  signals: SignalSpec[];
  isFlac: boolean;
  samplesPerFrame: number;
  byteOffset: number;
  frames: number;
  file?: Promise<BinaryFile>;
}

const BLOCK_BYTES = 4 << 20;
const DIFFERENCE_BLOCK = 1 << 16;

async function layoutOf(header: Header, signals: SignalSpec[]): Promise<SignalFileLayout> {
  const [{ file: name, format: number, byteOffset: offset }] = signals;
  const bits = FLAC_BITS[number];
  const format = bits ? unpackedFlac(bits) : SAMPLE_FORMATS[number];
  if (!format) throw damaged(header.path, `It names the sample format ${number}, which WFDB does not have.`);
  if (
    signals.some(
      (signal) => signal.format !== number || (bits && signal.samplesPerFrame !== signals[0].samplesPerFrame),
    )
  ) {
    throw damaged(header.path, `The signals in "${name}" do not share one format.`);
  }
  const path = await companionPath(header.path, name);
  const samplesPerFrame = signals.reduce((total, signal) => total + signal.samplesPerFrame, 0);
  checkLimit(header.path, 'number of samples in a frame', samplesPerFrame, LIMITS.fs);
  const file = bits ? openFlac(path, signals.length, bits) : undefined;
  // A FLAC file's offset counts samples of each signal.
  const byteOffset = bits ? offset * signals.length * format.groupBytes : offset;
  const bytes = (file ? (await file).size : await sizeOf(path)) - byteOffset;
  const frames = Math.max(
    0,
    Math.floor(Math.floor((bytes * format.groupSamples) / format.groupBytes) / samplesPerFrame),
  );
  return { path, format, signals, isFlac: Boolean(bits), samplesPerFrame, byteOffset, frames, file };
}

/** A frame holds each signal's samples in a run, but FLAC interleaves them one by one. */
async function readStored(
  layout: SignalFileLayout,
  signal: SignalSpec,
  first: number,
  count: number,
): Promise<Float64Array> {
  const { format, signals, samplesPerFrame: frameSize } = layout;
  const index = signals.indexOf(signal);
  const own = signal.samplesPerFrame;
  const start = layout.isFlac
    ? index
    : signals.slice(0, index).reduce((total, other) => total + other.samplesPerFrame, 0);
  const stride = layout.isFlac ? signals.length : 1;
  const blockFrames = Math.ceil(BLOCK_BYTES / (frameSize * format.groupBytes));
  layout.file ??= openBinary(layout.path);
  const file = await layout.file;
  const values = new Float64Array(count);
  for (let done = 0; done < count; ) {
    const firstFrame = Math.floor((first + done) / own);
    const endFrame = Math.min(firstFrame + blockFrames, Math.ceil((first + count) / own));
    const group = Math.floor((firstFrame * frameSize) / format.groupSamples);
    const groups = Math.ceil((endFrame * frameSize) / format.groupSamples) - group;
    const bytes = await file.read(layout.byteOffset + group * format.groupBytes, groups * format.groupBytes);
    for (const end = Math.min(count, endFrame * own - first); done < end; done++) {
      const frame = Math.floor((first + done) / own);
      values[done] = format.at(
        bytes,
        frame * frameSize + start + (first + done - frame * own) * stride - group * format.groupSamples,
      );
    }
  }
  return values;
}

/** Adds up differences. `levels` keeps the value reached before each block, so that no read starts from 0 twice. */
async function readSummed(
  layout: SignalFileLayout,
  signal: SignalSpec,
  levels: number[],
  first: number,
  count: number,
): Promise<Float64Array> {
  const block = Math.floor(first / DIFFERENCE_BLOCK);
  for (let known = levels.length - 1; known < block; known++) {
    levels[known + 1] = (await readStored(layout, signal, known * DIFFERENCE_BLOCK, DIFFERENCE_BLOCK)).reduce(
      (level, step) => level + step,
      levels[known],
    );
  }
  const lead = first - block * DIFFERENCE_BLOCK;
  const values = await readStored(layout, signal, first - lead, lead + count);
  for (let i = 0; i < values.length; i++) values[i] += i > 0 ? values[i - 1] : levels[block];
  return values.subarray(lead);
}

export async function openSegment(header: Header, statedFrames: number | null): Promise<Segment> {
  const { signals } = header;
  const stored = signals.filter(({ file, format }) => file !== ABSENT && format !== 0);
  const layouts = new Map<string, SignalFileLayout>();
  const close = async (): Promise<void> => {
    await Promise.allSettled([...layouts.values()].map(async (layout) => (await layout.file)?.close()));
  };
  try {
    for (const name of new Set(stored.map(({ file }) => file))) {
      const layout = await layoutOf(
        header,
        stored.filter(({ file }) => file === name),
      );
      layouts.set(name, layout);
    }
  } catch (error) {
    await close();
    throw error;
  }
  const held = [...layouts.values()].map((layout) => layout.frames);
  const [least, most] =
    held.length > 0 ? [Math.min(...held), Math.max(...held)] : [statedFrames ?? 0, statedFrames ?? 0];
  const levels = signals.map(({ initialValue }) => [initialValue]);
  return {
    signals,
    frames: statedFrames === null ? least : Math.min(statedFrames, most),
    cutOff: statedFrames !== null && least < statedFrames ? { stated: statedFrames, held: least } : null,
    paths: [header.path, ...[...layouts.values()].map(({ path }) => path)],
    async read(index, first, into) {
      const signal = signals[index];
      const layout = layouts.get(signal.file);
      if (!layout?.signals.includes(signal)) return;
      const from = first + signal.skew * signal.samplesPerFrame;
      const count = Math.min(into.length, layout.frames * signal.samplesPerFrame - from);
      if (count <= 0) return;
      const values = await (signal.format === DIFFERENCES
        ? readSummed(layout, signal, levels[index], from, count)
        : readStored(layout, signal, from, count));
      const { baseline, gain } = signal;
      for (let i = 0; i < count; i++) if (values[i] !== layout.format.invalid) into[i] = (values[i] - baseline) / gain;
    },
    async rest() {
      const open = [...layouts.values()].filter(({ isFlac }) => !isFlac);
      await Promise.allSettled(
        open.map(async (layout) => {
          const { file } = layout;
          layout.file = undefined;
          await (await file)?.close();
        }),
      );
    },
    close,
  };
}
