import { basename, parse } from 'node:path';
import type { Span } from '../../../shared/contract/time.ts';
import { MAX_BRIDGED_S } from '../../../shared/limits.ts';
import { PLAIN_FILE, type SignalFile } from '../signal-file.ts';
import { readBeats } from './annotations.ts';
import { ABSENT, companionPath, damaged, type Header, inAnyCase, readHeader, type SignalSpec } from './header.ts';
import { openSegment, type Segment } from './segment.ts';

/** Annotators whose beats are taken as the reference unasked: the reference annotator, and LUDB's for lead II. */
const REFERENCE_ANNOTATORS = ['atr', 'ii'];

/** A record may have more segments than a process may have open files. */
const MAX_OPEN_SEGMENTS = 8;

interface Part {
  firstFrame: number;
  frames: number;
  segment: Segment | null;
}

/** The file of the same name with another ending, if there is one. */
export function fileBeside(path: string, ending: string): string | undefined {
  const { dir, name } = parse(path);
  return inAnyCase(dir, `${name}.${ending}`);
}

/** Adds to `parts` as it goes, so that the caller can close them after a failure. Returns the layout's signals, if any. */
async function openParts(header: Header, parts: Part[], paths: Set<string>): Promise<SignalSpec[] | null> {
  let layout: SignalSpec[] | null = null;
  let firstFrame = 0;
  for (const { name, frames } of header.segments ?? []) {
    const inner = name === ABSENT ? null : await readHeader(await companionPath(header.path, `${name}.hea`));
    if (inner?.segments) throw damaged(inner.path, 'A segment cannot have segments of its own.');
    if (inner && frames > 0 && inner.frameRate !== header.frameRate)
      throw damaged(
        inner.path,
        `This segment is sampled at ${inner.frameRate} Hz, and its record at ${header.frameRate} Hz.`,
      );
    if (inner) paths.add(inner.path);
    if (frames === 0) layout ??= firstFrame === 0 ? (inner?.signals ?? null) : null;
    else parts.push({ firstFrame, frames, segment: inner && (await openSegment(inner, frames)) });
    firstFrame += frames;
  }
  if (!header.segments) {
    const segment = await openSegment(header, header.frames);
    parts.push({ firstFrame, frames: segment.frames, segment });
    if (segment.frames === 0 && segment.cutOff)
      throw damaged(header.path, `It claims ${header.frames} samples, but its signal file holds none.`);
  }
  return layout;
}

function cutOffWarnings({ frames: stated }: Header, parts: Part[], held: number): string[] {
  const cut =
    parts.find(({ segment }) => segment?.cutOff)?.segment?.cutOff ?? (held < (stated ?? 0) && { stated, held });
  if (!cut) return [];
  return [
    `The WFDB header counts ${cut.stated} samples where its files hold ${cut.held}. The record was cut off, and is read as far as it goes.`,
  ];
}

/** Reads segments, and rests those that were used longest ago and are not being read. */
function segmentReader(): (segment: Segment, ...request: Parameters<Segment['read']>) => Promise<void> {
  const readers = new Map<Segment, number>();
  return async (segment, ...request) => {
    const others = readers.get(segment) ?? 0;
    readers.delete(segment);
    readers.set(segment, others + 1);
    await segment.read(...request).finally(() => readers.set(segment, (readers.get(segment) ?? 1) - 1));
    const idle = [...readers.keys()].slice(0, -MAX_OPEN_SEGMENTS).filter((old) => readers.get(old) === 0);
    for (const old of idle) readers.delete(old);
    await Promise.all(idle.map((old) => old.rest()));
  };
}

export async function openWfdb(path: string): Promise<SignalFile> {
  const header = await readHeader(path);
  const parts: Part[] = [];
  const close = async (): Promise<void> => void (await Promise.all(parts.map(({ segment }) => segment?.close())));
  try {
    const paths = new Set([path]);
    const layout = await openParts(header, parts, paths);
    const signals = layout ?? parts.find(({ segment }) => segment)?.segment?.signals ?? [];
    const frames = parts.reduce((total, part) => total + part.frames, 0);
    const annotator = REFERENCE_ANNOTATORS.map((ending) => fileBeside(path, ending)).find(Boolean);
    const annotations = annotator ? [await companionPath(path, basename(annotator))] : [];
    const gaps = parts
      .map(
        ({ firstFrame, frames, segment }): Span => ({
          start: (firstFrame + (segment?.frames ?? 0)) / header.frameRate,
          end: (firstFrame + frames) / header.frameRate,
        }),
      )
      .filter(({ start, end }) => end - start > MAX_BRIDGED_S);
    const readSegment = segmentReader();
    return {
      ...PLAIN_FILE,
      format: 'WFDB',
      paths: [...new Set([...paths, ...parts.flatMap(({ segment }) => segment?.paths ?? []), ...annotations])],
      channels: signals.map(({ name, unit, samplesPerFrame }) => ({
        name,
        unit,
        fs: header.frameRate * samplesPerFrame,
        samples: frames * samplesPerFrame,
      })),
      start: header.start,
      patient: header.patient,
      gaps,
      warnings: cutOffWarnings(header, parts, frames),
      ...(annotator && (await readBeats(annotator, header.frameRate))),
      async read(channel, first, count) {
        const values = new Float64Array(count).fill(Number.NaN);
        const { name, samplesPerFrame } = signals[channel];
        for (const { segment, firstFrame, frames } of parts) {
          const start = firstFrame * samplesPerFrame;
          const [from, to] = [Math.max(first, start), Math.min(first + count, start + frames * samplesPerFrame)];
          if (!segment || from >= to) continue;
          // With a layout, each segment has its own choice and order of signals.
          const index = layout ? segment.signals.findIndex((signal) => signal.name === name) : channel;
          if (segment.signals[index]?.samplesPerFrame === samplesPerFrame)
            await readSegment(segment, index, from - start, values.subarray(from - first, to - first));
        }
        return values;
      },
      pathsRead(channel, first, count) {
        const [from, to] = [first, first + count].map((sample) => sample / signals[channel].samplesPerFrame);
        const touched = parts.filter(({ firstFrame, frames }) => firstFrame < to && from < firstFrame + frames);
        return [path, ...touched.flatMap(({ segment }) => segment?.paths ?? [])];
      },
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** An annotation file on its own, as a reference. */
export async function openAnnotations(path: string): Promise<SignalFile> {
  const headerPath = fileBeside(path, 'hea');
  const header = headerPath ? await readHeader(headerPath) : null;
  return {
    ...PLAIN_FILE,
    format: 'WFDB annotations',
    paths: [path],
    channels: [],
    start: header?.start ?? null,
    patient: header?.patient,
    ...(await readBeats(path, header?.frameRate ?? null)),
    read: async () => new Float64Array(),
  };
}
