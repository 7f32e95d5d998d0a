import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { type BinaryFile, openBinary, readStart } from '../../files/binary-file.ts';
import { findProgram } from '../../files/programs.ts';
import { readThrough } from '../../files/read-through.ts';
import { damaged } from './header.ts';

const STREAM_INFO_END = 26;
const MAX_UNPACKED_BYTES = 8e9;

/** Unpacks into a private temporary file, so that a long record takes no memory and can be read anywhere. */
export async function openFlac(path: string, channels: number, bits: number): Promise<BinaryFile> {
  const start = await readStart(path, STREAM_INFO_END);
  const layout =
    start.length === STREAM_INFO_END && start.toString('latin1', 0, 4) === 'fLaC' ? start.readUInt16BE(20) : null;
  if (layout === null || ((layout >> 9) & 7) + 1 !== channels || ((layout >> 4) & 31) + 1 !== bits) {
    throw damaged(path, `It is not the FLAC stream of ${channels} signals at ${bits} bits that its header describes.`);
  }
  const folder = await mkdtemp(join(tmpdir(), 'pulsesift-flac-'));
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true }).catch(() => {});
  try {
    const unpacked = join(folder, 'samples');
    const input = [
      '-nostdin',
      '-v',
      'error',
      '-xerror',
      '-protocol_whitelist',
      'file',
      '-f',
      'flac',
      '-i',
      `file:${path}`,
    ];
    await promisify(execFile)(await findProgram('ffmpeg'), [
      ...input,
      '-fs',
      String(MAX_UNPACKED_BYTES),
      '-f',
      's32le',
      `file:${unpacked}`,
    ]).catch(async () => {
      await readThrough(path, 0, Number.POSITIVE_INFINITY);
      throw damaged(path, 'Its FLAC stream cannot be unpacked, or the temporary folder is full.');
    });
    const file = await openBinary(unpacked);
    return { ...file, close: () => file.close().then(remove) };
  } finally {
    // An open file stays readable after this, and Windows lets it go on closing.
    await remove();
  }
}
