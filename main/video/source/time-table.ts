import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, extname, join, parse, resolve } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { onFile, ReadFailure } from '../../files/errors.ts';
import { Stamps } from '../../files/stamps.ts';
import type { StatedStart } from '../../files/stated-start.ts';
import { WatchedFiles } from '../../files/watched-files.ts';
import { VIDEO_ENDING } from '../../formats/content/signatures.ts';
import { readFrameTimes } from '../../formats/frame-times.ts';
import { hashCoversFile, hashFile } from './hash.ts';

export interface TimeTable {
  path: string;
  files: WatchedFiles;
  /** Its part in the video's hash, which may cover only a sample of it. */
  hash: string;
  hashCoversAll: boolean;
  /** Differs with any byte of it. */
  key: string;
  /** Seconds from the first frame. */
  times: number[];
  start: StatedStart | null;
  startUnixS: number | null;
}

const TABLE_NAME = /(time|stamp|pts).*\.(csv|tsv|txt)$/i;
const MAX_CANDIDATES = 8;

async function readTable(path: string): Promise<TimeTable> {
  const files = new WatchedFiles(new Stamps([path]));
  const wholeHash = await files.wholeHash();
  const [{ times, start, startUnixS }, hash] = await onFile(path, () =>
    Promise.all([readFrameTimes(path), hashFile(path)]),
  ).finally(() => files.confirm());
  const hashCoversAll = hashCoversFile(files.stamps.bytes);
  return {
    path,
    files,
    hash,
    hashCoversAll,
    key: hashCoversAll ? hash : wholeHash,
    times: Array.from(times, (timeS) => timeS - times[0]),
    start: start && { ...start, seconds: start.seconds + times[0] },
    startUnixS: startUnixS === null ? null : startUnixS + times[0],
  };
}

/** A recorder that is stopped may list a last frame that it never finished. */
function fits({ times }: TimeTable, frames: number): boolean {
  return times.length === frames || times.length === frames + 1;
}

/** Tables that bear the video's name; failing that, any in a folder that holds only this video. */
async function candidatesFor(video: string, isFolder: boolean): Promise<string[]> {
  const list = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);
  const stem = isFolder ? basename(video) : parse(video).name;
  const names = await list(dirname(video));
  const tables = names.filter((name) => TABLE_NAME.test(name));
  const own = tables.filter((name) => name.startsWith(stem) && /^[\s._-]/.test(name.slice(stem.length)));
  if (isFolder) {
    const inside = (await list(video)).filter((name) => TABLE_NAME.test(name));
    return [...inside.map((name) => join(video, name)), ...own.map((name) => join(dirname(video), name))];
  }
  const isAlone = !names.some((name) => name !== basename(video) && VIDEO_ENDING.test(extname(name)));
  return (own.length > 0 || !isAlone ? own : tables).map((name) => join(dirname(video), name));
}

/** The table that the user named, else the one beside the video whose rows match its frames. */
export async function timeTableFor(
  video: { path: string; isFolder: boolean; countFrames(expected: number): Promise<number> },
  options: { frameTimes?: string; frameRate?: number },
): Promise<{ table: TimeTable | null; warnings: string[] }> {
  if (options.frameTimes) {
    const table = await readTable(resolve(options.frameTimes));
    const frames = await video.countFrames(table.times.length);
    if (fits(table, frames)) return { table, warnings: [] };
    const cause = `It lists ${table.times.length} times, and ${basename(video.path)} has ${frames} frames.`;
    throw new InputError({ file: table.path, cause, remedy: 'Choose the table that was recorded with this video.' });
  }
  if (options.frameRate) return { table: null, warnings: [] };
  const fitting: TimeTable[] = [];
  const warnings: string[] = [];
  for (const path of (await candidatesFor(video.path, video.isFolder)).sort().slice(0, MAX_CANDIDATES)) {
    // A link may lead nowhere.
    if (!existsSync(path)) continue;
    // Its name only hints at frame times: it may well be something else. A failed read does not show that.
    const table = await readTable(path).catch((error) => (error instanceof ReadFailure ? Promise.reject(error) : null));
    if (!table) continue;
    const frames = await video.countFrames(table.times.length);
    if (fits(table, frames)) fitting.push(table);
    else
      warnings.push(
        `A table of times beside the video has ${table.times.length} rows for ${frames} frames, and is not used.`,
      );
  }
  if (fitting.length === 1) return { table: fitting[0], warnings: [] };
  if (fitting.length > 1)
    warnings.push('Several tables of frame times fit the video. None is used until you name one.');
  return { table: null, warnings };
}
