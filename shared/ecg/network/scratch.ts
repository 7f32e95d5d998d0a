/** Memory for one pass of the network. Allocating each layer's afresh would take as long as computing it. */
export class Scratch {
  private memory = new Float32Array(0);
  private used = 0;

  /** A copy of `values`, or so many zeros. */
  take(values: Float32Array | number): Float32Array {
    const length = typeof values === 'number' ? values : values.length;
    if (this.used + length > this.memory.length) this.memory = new Float32Array(2 * (this.used + length));
    const taken = this.memory.subarray(this.used, this.used + length);
    this.used += length;
    if (typeof values === 'number') return taken.fill(0);
    taken.set(values);
    return taken;
  }

  /** Everything taken so far may be handed out again. */
  release(): void {
    this.used = 0;
  }
}
