// Matroska carries several streams through one pipe, and needs no more reading than this to give their frames.
import type { Fill } from './output.ts';

/** The output is not the frames that were asked for. */
export class UnfitOutput extends Error {}

/** The segment, its clusters and their block groups. */
const CONTAINERS = [0x18538067, 0x1f43b675, 0xa0];
const CLUSTER_TIME = 0xe7;
const BLOCKS = [0xa3, 0xa1];
/** The track's number, the time from the cluster's, and the flags. */
const BLOCK_HEADER_BYTES = 4;

/** Takes the frames out of a stream that arrives in `piece`. Each track's frames all fill that track's one buffer. */
export class MatroskaReader {
  readonly #piece: Uint8Array;
  readonly #buffers: Uint8Array[];
  readonly #field = Buffer.alloc(8);
  #clusterMs = 0;
  #rest: Uint8Array = new Uint8Array();

  constructor(piece: Uint8Array, buffers: Uint8Array[]) {
    this.#piece = piece;
    this.#buffers = buffers;
  }

  /** The next frame's time, and the buffer that it has filled; null at the end. */
  async next(fill: Fill): Promise<{ timeMs: number; buffer: Uint8Array } | null> {
    for (;;) {
      const [id, size] = [await this.#number(fill, true), await this.#number(fill, false)];
      if (id === null || size === null) return null;
      if (CONTAINERS.includes(id)) continue;
      if (!BLOCKS.includes(id)) {
        const isTime = id === CLUSTER_TIME && size <= this.#field.length;
        await this.#take(fill, size, isTime ? this.#field : null);
        if (isTime) this.#clusterMs = this.#valueOf(size, 0);
        continue;
      }
      if (!(await this.#take(fill, BLOCK_HEADER_BYTES, this.#field))) return null;
      const buffer = this.#buffers[this.#field[0] - 0x81];
      if (buffer?.length !== size - BLOCK_HEADER_BYTES) throw new UnfitOutput();
      const timeMs = this.#clusterMs + this.#field.readInt16BE(1);
      return (await this.#take(fill, buffer.length, buffer)) ? { timeMs, buffer } : null;
    }
  }

  /** Its first byte has a zero bit for each further byte, then a marker, which counts as part of an id. */
  async #number(fill: Fill, isId: boolean): Promise<number | null> {
    if (!(await this.#take(fill, 1, this.#field))) return null;
    const [first] = this.#field;
    if (first === 0) throw new UnfitOutput();
    const further = Math.clz32(first) - 24;
    if (!(await this.#take(fill, further, this.#field))) return null;
    return this.#valueOf(further, isId ? first : first & (127 >> further));
  }

  #valueOf(length: number, highest: number): number {
    return this.#field.subarray(0, length).reduce((value, byte) => 256 * value + byte, highest);
  }

  /** False if the stream ends first. */
  async #take(fill: Fill, length: number, into: Uint8Array | null): Promise<boolean> {
    for (let taken = 0; taken < length; ) {
      if (this.#rest.length === 0) this.#rest = this.#piece.subarray(0, await fill());
      if (this.#rest.length === 0) return false;
      const part = this.#rest.subarray(0, length - taken);
      into?.set(part, taken);
      taken += part.length;
      this.#rest = this.#rest.subarray(part.length);
    }
    return true;
  }
}
