import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, win32 } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { readSmallFile } from '../../files/binary-file.ts';
import { checkLimit, LIMITS } from '../../files/limits.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import { decodeText, LINE_END } from '../text.ts';
import { wfdbPatient, wfdbStart } from './identification.ts';

export interface SignalSpec {
  file: string;
  format: number;
  samplesPerFrame: number;
  /** In frames. */
  skew: number;
  byteOffset: number;
  gain: number;
  baseline: number;
  unit: string;
  initialValue: number;
  name: string;
}

export interface Header {
  path: string;
  frameRate: number;
  /** Null where the header leaves it to the size of the signal files. */
  frames: number | null;
  start: StatedStart | null;
  patient: string;
  signals: SignalSpec[];
  /** Null for a record of one segment. */
  segments: { name: string; frames: number }[] | null;
}

/** Stands for a signal file or segment that holds nothing. */
export const ABSENT = '~';

// The defaults of the specification, header(5).
const DEFAULT_FRAME_RATE = 250;
const DEFAULT_GAIN = 200;
const DEFAULT_UNIT = 'mV';

/** A segment's line has a name without an ending, and one number. */
const SIGNAL_LINE = /^\S+\.\w+\s|^\S+\s+\S+\s+\S/;

export function damaged(file: string, cause: string): InputError {
  return new InputError({ file, cause, remedy: 'Check that the record was copied whole, or export it again.' });
}

function parseSignal(path: string, line: string, index: number): SignalSpec {
  const fields = line.split(/\s+/);
  const [file, formatField = '', gainField = '0', , zero = '0', initial = zero] = fields;
  const format = /^(\d+)(?:x(\d+))?(?::(\d+))?(?:\+(\d+))?$/.exec(formatField);
  const gain = /^([^(/]+)(?:\(([-+]?\d+)\))?(?:\/(.*))?$/.exec(gainField);
  const numbers = [gain?.[1], gain?.[2] ?? zero, initial].map(Number);
  if (!format || !gain || !numbers.every(Number.isFinite))
    throw damaged(path, `The line of signal ${index + 1} cannot be read: "${line.slice(0, 80)}".`);
  return {
    file,
    format: Number(format[1]),
    samplesPerFrame: Number(format[2]) || 1,
    skew: Number(format[3] ?? 0),
    byteOffset: Number(format[4] ?? 0),
    gain: numbers[0] || DEFAULT_GAIN,
    baseline: numbers[1],
    unit: gain[3] || DEFAULT_UNIT,
    initialValue: numbers[2],
    name: fields.slice(8).join(' ').replace(/,$/, '') || `signal ${index}`,
  };
}

export async function readHeader(path: string): Promise<Header> {
  const allLines = decodeText(path, await readSmallFile(path))
    .split(LINE_END)
    .map((line) => line.trim());
  const comments = allLines.filter((line) => line.startsWith('#'));
  const lines = allLines.filter((line) => line && !line.startsWith('#'));
  const [record = '', signalCount, rate = String(DEFAULT_FRAME_RATE), length = '0', baseTime, baseDate] =
    lines[0]?.split(/\s+/) ?? [];
  // Some writers put the folder before the record's name, so a slash alone does not announce segments.
  const segmentCount = SIGNAL_LINE.test(lines[1] ?? '') ? undefined : /\/(\d+)$/.exec(record)?.[1];
  const frameRate = Number(rate.split(/[/(]/)[0]);
  if (![signalCount, length].every((field) => /^\d+$/.test(field)) || !(frameRate > 0)) {
    throw damaged(path, 'Its first line is not that of a WFDB header: name, number of signals, rate, length.');
  }
  checkLimit(path, 'number of signals', Number(signalCount), LIMITS.channels);
  const count = Number(segmentCount ?? signalCount);
  const body = lines.slice(1, 1 + count);
  if (body.length < count)
    throw damaged(path, `It announces ${count} ${segmentCount ? 'segments' : 'signals'} and describes ${body.length}.`);
  const header = {
    path,
    frameRate,
    frames: Number(length) || null,
    start: wfdbStart(baseTime, baseDate),
    patient: wfdbPatient(record, comments),
  };
  if (!segmentCount) return { ...header, signals: body.map((line, i) => parseSignal(path, line, i)), segments: null };
  const segments = body.map((line) => {
    const [name, frames] = line.split(/\s+/);
    if (!/^\d+$/.test(frames)) throw damaged(path, `The segment line "${line.slice(0, 80)}" has no length.`);
    return { name, frames: Number(frames) };
  });
  return { ...header, signals: [], segments };
}

/** Older media and tools put file names in capitals, but not the names inside a header. */
export function inAnyCase(folder: string, name: string): string | undefined {
  const forms = [name, name.replace(/\.[^.]*$/, (ending) => ending.toUpperCase()), name.toUpperCase()];
  return forms.map((form) => join(folder, form)).find((path) => existsSync(path));
}

/** The path of a file that a header names. It has to lie in the header's folder or below. */
export async function companionPath(header: string, written: string): Promise<string> {
  const folder = dirname(header);
  const leaves = (from: string, to: string): boolean =>
    /^\.\.($|[\\/])/.test(relative(from, to)) || isAbsolute(relative(from, to));
  const isInside = (name: string): boolean =>
    !isAbsolute(name) && !name.includes('\0') && !leaves(folder, join(folder, name));
  // A header may name its files with the folder that it was written from, on any system.
  const name = [written, win32.basename(written)].find((form) => isInside(form) && inAnyCase(folder, form)) ?? written;
  const outside = new InputError({
    file: header,
    cause: `It names "${name}", which lies outside its folder.`,
    remedy: "Put the record's files in one folder, and name them without a path.",
  });
  if (!isInside(name)) throw outside;
  const path = inAnyCase(folder, name) ?? join(folder, name);
  const target = await realpath(path).catch(() => null);
  if (target === null)
    throw new InputError({
      file: header,
      cause: `It needs the file "${name}", which is missing.`,
      remedy: 'Copy that file beside the header.',
    });
  // Data sets are often trees of links, so a link is judged from where the header really lies, too.
  if (leaves(await realpath(folder), target) && leaves(dirname(await realpath(header)), target)) throw outside;
  return path;
}
