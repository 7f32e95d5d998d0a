import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { readFailure } from './errors.ts';

interface Stamp {
  bytes: number;
  /** The size and both times. A program can set the time of modification back, but not that of the change. */
  text: string;
  inode: bigint;
}

/** Synchronous, because it runs for every frame, and a trip to the file system's threads costs far more than it does. */
function stampOf(path: string): Stamp {
  try {
    const file = statSync(path, { bigint: true });
    const bytes = file.isFile() ? Number(file.size) : 0;
    return { bytes, text: `${bytes} ${file.mtimeNs} ${file.ctimeNs}`, inode: file.ino };
  } catch (error) {
    throw readFailure(path, error);
  }
}

/** What the file system said of some files at one moment. While it says the same, so does their content. */
export class Stamps {
  readonly paths: string[];
  readonly #stamps: Map<string, Stamp>;

  constructor(paths: string[]) {
    this.paths = paths;
    this.#stamps = new Map(paths.map((path) => [path, stampOf(path)]));
  }

  bytesOf(path: string): number {
    return this.#stamps.get(path)?.bytes ?? 0;
  }

  get bytes(): number {
    return this.paths.reduce((sum, path) => sum + this.bytesOf(path), 0);
  }

  /** For keeping. It leaves out the inodes, which some drives number anew each time they are plugged in. */
  get key(): string {
    const hash = createHash('sha256');
    for (const { text } of this.#stamps.values()) hash.update(`${text}\n`);
    return hash.digest('hex').slice(0, 24);
  }

  /** The first of these files that has since been touched, or is out of reach. */
  touched(paths: string[] = this.paths): string | undefined {
    return paths.find((path) => {
      try {
        const [then, now] = [this.#stamps.get(path), stampOf(path)];
        return then?.text !== now.text || then.inode !== now.inode;
      } catch {
        return true;
      }
    });
  }
}
