import { type FileHandle, open, stat } from 'node:fs/promises';
import { InputError } from '../../shared/errors.ts';
import { changedInUse, onFile, readFailure } from './errors.ts';
import { checkLimit, LIMITS } from './limits.ts';

export interface BinaryFile {
  size: number;
  /** Bytes past `size` read as zero. A file that no longer has those before it throws. */
  read(position: number, length: number): Promise<Buffer>;
  close(): Promise<void>;
}

export async function sizeOf(path: string): Promise<number> {
  const file = await onFile(path, () => stat(path));
  // Reading a pipe or a device could wait for ever.
  if (!file.isFile()) throw new InputError({ file: path, cause: 'This is not a plain file.', remedy: 'Name a file.' });
  return file.size;
}

async function readFully(handle: FileHandle, path: string, position: number, into: Buffer): Promise<void> {
  for (let filled = 0; filled < into.length; ) {
    const { bytesRead } = await handle.read(into, filled, into.length - filled, position + filled);
    if (bytesRead === 0) throw changedInUse(path);
    filled += bytesRead;
  }
}

/** Channels are interleaved, so each asks for the same bytes in turn: the last read is kept. */
export async function openBinary(path: string): Promise<BinaryFile> {
  const size = await sizeOf(path);
  const fail = (error: unknown): Promise<never> => Promise.reject(readFailure(path, error));
  const handle = await open(path, 'r').catch(fail);
  let last: { position: number; length: number; bytes: Promise<Buffer> } | undefined;
  return {
    size,
    read(position, length) {
      if (last?.position !== position || last.length !== length) {
        const bytes = Buffer.alloc(length);
        const inFile = bytes.subarray(0, Math.max(0, size - position));
        last = { position, length, bytes: readFully(handle, path, position, inFile).then(() => bytes, fail) };
      }
      return last.bytes;
    },
    close: () => handle.close(),
  };
}

export async function readStart(path: string, length: number): Promise<Buffer> {
  const file = await openBinary(path);
  try {
    return await file.read(0, Math.min(length, file.size));
  } finally {
    await file.close();
  }
}

export async function readSmallFile(path: string): Promise<Buffer> {
  checkLimit(path, 'size in bytes', await sizeOf(path), LIMITS.smallFileBytes);
  return readStart(path, LIMITS.smallFileBytes);
}

/** For a format that is held in memory. */
export async function readHeldFile(path: string): Promise<Buffer> {
  const size = await sizeOf(path);
  checkLimit(path, 'size in bytes', size, 8 * LIMITS.tableValues);
  return readStart(path, size);
}
