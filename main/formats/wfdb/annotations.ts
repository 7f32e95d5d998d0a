import type { Span } from '../../../shared/contract/time.ts';
import { readSmallFile } from '../../files/binary-file.ts';
import { damaged } from './header.ts';

// The codes of annot(5).
const BEAT_CODES = new Set([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 25, 30, 34, 35, 38, 41]);
const FLUTTER = { on: 32, off: 33 };
const SKIP = 59;
const AUX = 63;

export interface Annotation {
  timeS: number;
  code: number;
  isBeat: boolean;
}

/** A file may state a time resolution of its own. */
export async function readAnnotations(path: string, frameRate: number | null): Promise<Annotation[]> {
  const bytes = await readSmallFile(path);
  const marks: { tick: number; code: number }[] = [];
  let ticksPerS = frameRate;
  let time = 0;
  for (let at = 0; at + 2 <= bytes.length; ) {
    const word = bytes.readUInt16LE(at);
    const [code, value] = [word >> 10, word & 1023];
    at += 2;
    if (word === 0) break;
    if (code === SKIP) {
      if (at + 4 > bytes.length) throw damaged(path, 'It ends in the middle of an annotation.');
      time += (bytes.readUInt16LE(at) << 16) | bytes.readUInt16LE(at + 2);
      at += 4;
    } else if (code === AUX) {
      const stated = /^## time resolution: ([\d.]+)/.exec(bytes.toString('latin1', at, at + value));
      ticksPerS = Number(stated?.[1]) || ticksPerS;
      at += value + (value & 1);
    } else if (code < SKIP) {
      time += value;
      marks.push({ tick: time, code });
    }
  }
  if (!ticksPerS) throw damaged(path, "It states no time resolution, and the record's header is not beside it.");
  const rate = ticksPerS;
  return marks.map(({ tick, code }) => ({ timeS: tick / rate, code, isBeat: BEAT_CODES.has(code) }));
}

/** Ventricular flutter or fibrillation, in which no beats are marked. */
export function flutterIn(marks: Annotation[]): Span[] {
  const ends = marks.filter(({ code }) => code === FLUTTER.off);
  return marks
    .filter(({ code }) => code === FLUTTER.on)
    .map(({ timeS: start }) => ({
      start,
      end: ends.find(({ timeS }) => timeS >= start)?.timeS ?? Number.POSITIVE_INFINITY,
    }));
}

/** The times of the annotations that mark a beat, in seconds. */
export async function readBeats(
  path: string,
  frameRate: number | null,
): Promise<{ beats: Float64Array; flutter: Span[] }> {
  const marks = await readAnnotations(path, frameRate);
  const timesS = marks.filter(({ isBeat }) => isBeat).map(({ timeS }) => timeS);
  return { beats: Float64Array.from(new Set(timesS)).sort(), flutter: flutterIn(marks) };
}
