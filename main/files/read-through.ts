import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { readFailure } from './errors.ts';

const BLOCK_BYTES = 1 << 20;

/** Reads from `start` up to `end` or the file's end, and throws where the system cannot. Each block overwrites the last. */
export async function readThrough(
  path: string,
  start: number,
  end: number,
  take?: (block: Uint8Array) => void,
): Promise<void> {
  if (start >= end) return;
  const buffer = Buffer.allocUnsafe(Math.min(BLOCK_BYTES, end - start));
  try {
    const file = await open(path);
    try {
      for (let at = start; at < end; ) {
        const { bytesRead } = await file.read(buffer, 0, Math.min(buffer.length, end - at), at);
        if (bytesRead === 0) break;
        take?.(buffer.subarray(0, bytesRead));
        at += bytesRead;
      }
    } finally {
      await file.close();
    }
  } catch (error) {
    throw readFailure(path, error);
  }
}

/** The SHA-256 of the files joined end to end. */
export async function hashWhole(files: { path: string; bytes: number }[]): Promise<string> {
  const hash = createHash('sha256');
  for (const { path, bytes } of files) await readThrough(path, 0, bytes, (block) => hash.update(block));
  return hash.digest('hex');
}
