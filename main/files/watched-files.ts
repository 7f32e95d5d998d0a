import { workerEntry } from '../paths.ts';
import { Pool } from '../worker/pool.ts';
import { changedInUse, RESUME_REMEDY, ReadFailure } from './errors.ts';
import { hashWhole } from './read-through.ts';
import { Stamps } from './stamps.ts';

const QUICK_BYTES = 256 << 20;
/** Opening a file takes about as long as hashing this much of it. */
const BYTES_PER_OPENING = 1 << 17;

/** Keeps whole hashes beyond one opening, for the files as they were stamped. */
export interface HashMemory {
  recall(stamps: Stamps): Promise<string | null>;
  keep(stamps: Stamps, hash: string): Promise<void>;
}

/**
 * Files that have to stay as they were when they were opened. A reader takes `stamps` before it reads. If they show a
 * touch afterwards, it throws away what it got, awaits `confirm`, and reads again.
 */
export class WatchedFiles {
  /** They are hashed in about a second, which an opening can wait for. */
  readonly areQuickToHash: boolean;
  readonly #memory: HashMemory | undefined;
  readonly #threads = new Set<Pool<{ hashWhole: typeof hashWhole }>>();
  #stamps: Stamps;
  #hash: Promise<string> | null = null;
  #confirming: Promise<void> | null = null;
  #isClosed = false;

  constructor(stamps: Stamps, memory?: HashMemory) {
    this.#stamps = stamps;
    this.#memory = memory;
    this.areQuickToHash = stamps.bytes + BYTES_PER_OPENING * stamps.paths.length <= QUICK_BYTES;
  }

  get stamps(): Stamps {
    return this.#stamps;
  }

  /** The SHA-256 of all their bytes, as they were when they were opened. The first call starts the work. */
  wholeHash(): Promise<string> {
    this.#hash ??= this.#hashOf(this.#stamps).catch((error) => {
      this.#hash = null;
      throw error;
    });
    return this.#hash;
  }

  /** Throws unless they still hold what they held. A touch that has changed no byte is forgiven, once that is proven. */
  confirm(): Promise<void> {
    this.#confirming ??= this.#confirm().finally(() => {
      this.#confirming = null;
    });
    return this.#confirming;
  }

  /** Stops any hashing. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#threads].map((thread) => thread.close()));
  }

  async #confirm(): Promise<void> {
    const before = this.#stamps;
    const touched = before.touched();
    if (!touched) return;
    const now = new Stamps(before.paths);
    const resized = before.paths.find((path) => now.bytesOf(path) !== before.bytesOf(path));
    if (resized) throw changedInUse(resized);
    // A hash that was under way when the files were touched proves nothing.
    const hash = this.#threads.size > 0 ? null : await this.#hash?.catch(() => null);
    if (!hash) {
      const cause = 'It was written to or touched before all of it had been hashed, so it may have changed.';
      throw new ReadFailure({ file: touched, cause, remedy: RESUME_REMEDY });
    }
    if (hash !== (await this.#hashOf(now))) throw changedInUse(touched);
    this.#stamps = now;
  }

  async #hashOf(stamps: Stamps): Promise<string> {
    const remembered = await this.#memory?.recall(stamps);
    if (remembered) return remembered;
    const refuseIfTouched = (): void => {
      const touched = stamps.touched();
      if (touched) throw changedInUse(touched);
    };
    refuseIfTouched();
    const files = stamps.paths.map((path) => ({ path, bytes: stamps.bytesOf(path) }));
    const hash = await (this.areQuickToHash ? hashWhole(files) : this.#inThread(files));
    refuseIfTouched();
    await this.#memory?.keep(stamps, hash);
    return hash;
  }

  async #inThread(files: Parameters<typeof hashWhole>[0]): Promise<string> {
    const thread = new Pool<{ hashWhole: typeof hashWhole }>(workerEntry('hash'), 1);
    if (this.#isClosed) await thread.close();
    this.#threads.add(thread);
    try {
      return await thread.run('hashWhole', files);
    } catch (error) {
      if (!this.#isClosed) throw error;
      throw new ReadFailure({
        file: files[0].path,
        cause: 'It was closed while it was being hashed.',
        remedy: 'Try again.',
      });
    } finally {
      this.#threads.delete(thread);
      await thread.close();
    }
  }
}
