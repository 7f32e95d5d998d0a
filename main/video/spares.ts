interface ArrayKind<Values> {
  new (buffer: ArrayBufferLike, offset: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

/**
 * Large arrays that are handed back and used again. Fresh ones cost page faults and a full garbage collection every
 * few windows. They are shared, so a thread reads them where they are.
 */
export class Spares {
  readonly #free: SharedArrayBuffer[] = [];
  readonly #lent = new WeakSet<ArrayBufferLike>();

  /** It holds whatever its last user left. */
  take<Values>(Kind: ArrayKind<Values>, length: number): Values {
    const bytes = length * Kind.BYTES_PER_ELEMENT;
    const fitting = this.#free.findLastIndex(({ byteLength }) => byteLength >= bytes);
    // One that is too small makes way, so that there are never more than were in use at once.
    const [found] = this.#free.splice(fitting, 1);
    const buffer = fitting < 0 ? new SharedArrayBuffer(bytes) : found;
    this.#lent.add(buffer);
    return new Kind(buffer, 0, length);
  }

  /** Arrays from elsewhere are ignored. */
  giveBack({ buffer }: ArrayBufferView): void {
    if (this.#lent.delete(buffer)) this.#free.push(buffer as SharedArrayBuffer);
  }
}
