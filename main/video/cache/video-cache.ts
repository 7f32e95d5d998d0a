import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../../shared/errors.ts';
import { knownProblem } from '../../files/errors.ts';
import { OWNER_ONLY_FILE, OWNER_ONLY_FOLDER } from '../../files/write.ts';
import { picturesPart } from '../source/hash.ts';
import type { Spares } from '../spares.ts';
import type { VideoOptions } from '../video.ts';
import { withRoom } from './cap.ts';
import { CHECKSUM_BYTES, checksumOf, isIntact } from './checksum.ts';

/** Raise it with any change to what an entry holds. Older entries are then never read, and age out. */
const FORMAT = 1;
/** An entry's time of last use is renewed no more often than this. */
const RENEW_MS = 60_000;

const lengthOf = (parts: Uint8Array[]): number => parts.reduce((sum, { length }) => sum + length, 0);

/** In one call, because each trip to the file system's threads costs more than the bytes do. */
async function writeParts(path: string, parts: Uint8Array[]): Promise<void> {
  const file = await open(path, 'w', OWNER_ONLY_FILE);
  try {
    const { bytesWritten } = await file.writev(parts);
    // A full disk first cuts a write short, and says why only at the next.
    if (bytesWritten < lengthOf(parts)) await file.writeFile(Buffer.concat(parts).subarray(bytesWritten));
  } finally {
    await file.close();
  }
}

/**
 * One video's entries. Each is renamed into place and ends in a checksum, so a kill or a power cut at worst costs
 * decoding it again, and processes can share the cache without locks.
 */
export class VideoCache {
  readonly #settings: VideoOptions['cache'];
  readonly #folder: string;
  readonly #shelves: () => string[];

  /** `shelves` are parts of the video's folder. All are read, and the first is written to. */
  constructor(settings: VideoOptions['cache'], hash: string, shelves: () => string[] = () => ['']) {
    this.#shelves = shelves;
    this.#settings = settings;
    this.#folder = join(settings?.directory ?? '', picturesPart(hash));
  }

  /** Null if it is missing or damaged. The bytes start their buffer, so they can be viewed as any number type. */
  async read(name: string, spares?: Spares): Promise<Uint8Array | null> {
    for (const shelf of this.#shelves()) {
      const bytes = await this.#readEntry(this.#pathOf(name, shelf), spares).catch(() => null);
      if (bytes) return bytes;
    }
    return null;
  }

  async #readEntry(path: string, spares?: Spares): Promise<Uint8Array | null> {
    const file = this.#settings && existsSync(path) && (await open(path));
    if (!file) return null;
    try {
      const { size, mtimeMs } = await file.stat();
      const stored = spares?.take(Uint8Array, size) ?? Buffer.allocUnsafeSlow(size);
      await file.read(stored, 0, size, 0);
      const bytes = stored.subarray(0, -CHECKSUM_BYTES);
      if (!isIntact(bytes, stored.subarray(-CHECKSUM_BYTES))) return null;
      if (Date.now() - mtimeMs > RENEW_MS) await file.utimes(new Date(), new Date()).catch(() => {});
      return bytes;
    } finally {
      await file.close();
    }
  }

  async write(name: string, parts: Uint8Array[]): Promise<void> {
    if (!this.#settings) return;
    const bytes = lengthOf(parts) + CHECKSUM_BYTES;
    const { directory, limitBytes } = this.#settings;
    const draft = join(this.#folder, `${randomUUID()}.part`);
    try {
      await withRoom(directory, limitBytes, bytes, async () => {
        if (!existsSync(this.#folder)) await mkdir(this.#folder, { recursive: true, mode: OWNER_ONLY_FOLDER });
        await writeParts(draft, [...parts, checksumOf(parts)]);
        await rename(draft, this.#pathOf(name, this.#shelves()[0]));
      });
    } catch (error) {
      await rm(draft, { force: true }).catch(() => {});
      // The cache was cleared meanwhile.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return;
      const problem = knownProblem(error, directory);
      throw problem
        ? new InputError({ ...problem, cause: `The video cache cannot be written. ${problem.cause}` })
        : error;
    }
  }

  /** This and the next two are for values that survive JSON. */
  async recall<Value>(name: string): Promise<Value | null> {
    const stored = await this.read(name);
    return stored && JSON.parse(new TextDecoder().decode(stored));
  }

  keep(name: string, value: unknown): Promise<void> {
    return this.write(name, [Buffer.from(JSON.stringify(value))]);
  }

  async remember<Value>(name: string, compute: () => Promise<Value>): Promise<Value> {
    const stored = await this.recall<Value>(name);
    if (stored) return stored;
    const value = await compute();
    await this.keep(name, value);
    return value;
  }

  #pathOf(name: string, shelf: string): string {
    return join(this.#folder, `${shelf && `${shelf}.`}${name}.${FORMAT}`);
  }
}
