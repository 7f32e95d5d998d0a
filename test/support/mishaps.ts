import { readFileSync, renameSync, rmSync, statSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { onTestFinished, vi } from 'vitest';

/** Keeps the inode, the size and the time of modification. */
export function overwrite(path: string, bytes: Uint8Array): void {
  const { atime, mtime } = statSync(path);
  writeFileSync(path, bytes, { flag: 'r+' });
  utimesSync(path, atime, mtime);
}

function altered(path: string): Buffer {
  const bytes = readFileSync(path);
  return bytes.fill('1', bytes.length >> 1);
}

/** What can befall a source file. */
export const MISHAPS: Record<string, (path: string) => void> = {
  cut: (path) => truncateSync(path, statSync(path).size >> 1),
  overwritten: (path) => overwrite(path, altered(path)),
  replaced(path) {
    writeFileSync(`${path}.new`, altered(path));
    renameSync(`${path}.new`, path);
  },
  deleted: (path) => rmSync(path),
};

/** Lets it happen, and returns what puts the file back. */
export function befall(path: string, mishap: string): () => void {
  const original = readFileSync(path);
  MISHAPS[mishap](path);
  return () => writeFileSync(path, original);
}

/** Every read of this process fails as on a bad drive, until the result is called. */
export async function failReads(): Promise<() => void> {
  const file = await open(import.meta.filename);
  await file.close();
  const failure = Object.assign(new Error('EIO: i/o error, read'), { code: 'EIO', syscall: 'read' });
  const spy = vi.spyOn(Object.getPrototypeOf(file), 'read').mockRejectedValue(failure);
  onTestFinished(() => spy.mockRestore());
  return () => spy.mockRestore();
}
