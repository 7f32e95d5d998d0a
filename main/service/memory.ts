import type { Database } from '../store/database.ts';

const deletions = { count: 0 };

/** After a deletion, a bundle may bring other content under the same ids. */
export function forgetAll(): void {
  deletions.count++;
}

/** Costly results from a library. One stands until its state differs, another program writes, or a restore. */
export class Memory<Value> {
  readonly #kept = new WeakMap<Database, Map<string, { state: string; value: Value }>>();

  get(database: Database, id: string, ownState: string, work: () => Value): Value {
    const kept = this.#kept.get(database) ?? new Map<string, { state: string; value: Value }>();
    this.#kept.set(database, kept);
    const state = `${database.pragma('data_version', { simple: true })} ${deletions.count} ${ownState}`;
    const known = kept.get(id);
    if (known?.state === state) return known.value;
    const value = work();
    kept.set(id, { state, value });
    return value;
  }
}
