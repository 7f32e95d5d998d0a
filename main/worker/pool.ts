import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { InputError } from '../../shared/errors.ts';
import type { TaskMessage, TaskReply, TaskTable } from './serve.ts';

interface Pending extends TaskMessage {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** A thread takes longer than this to load and compile its code, so a lone task first waits for one that has. */
const PATIENCE_MS = 300;
/** Left to itself, each thread's space for short-lived objects keeps doubling over a long recording, to 192 MB. */
const YOUNG_HEAP_MB = 12;

/** Threads that start on demand and each run one task at a time. A crashed one fails its task and is replaced. */
export class Pool<Tasks extends TaskTable> {
  readonly threads: number;
  readonly #entry: string;
  readonly #mostHeapMb: number | undefined;
  readonly #running = new Map<Worker, Pending | null>();
  readonly #urgent: Pending[] = [];
  readonly #waiting: Pending[] = [];
  #closed = false;
  #patience: NodeJS.Timeout | undefined;

  constructor(entry: string, threads: number = availableParallelism(), mostHeapMb?: number) {
    this.#mostHeapMb = mostHeapMb;
    this.#entry = entry;
    this.threads = threads;
  }

  /** An urgent task, which someone is waiting for on screen, goes ahead of all others. */
  run<Name extends keyof Tasks & string>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    urgent = false,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    return new Promise((resolve, reject) => {
      (urgent ? this.#urgent : this.#waiting).push({
        name,
        input,
        resolve: resolve as Pending['resolve'],
        reject,
      });
      this.#dispatch();
    });
  }

  /** Starts a thread ahead of its first task, so that it loads while files are being opened. */
  warmUp(): void {
    if (this.#running.size === 0) this.#start();
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#dispatch();
    await Promise.all([...this.#running.keys()].map((worker) => worker.terminate()));
  }

  #dispatch(hasWaited = false): void {
    clearTimeout(this.#patience);
    while (this.#urgent.length + this.#waiting.length > 0) {
      const worker = this.#closed ? null : this.#freeWorker(hasWaited);
      if (!worker && !this.#closed) return;
      const task = this.#urgent.shift() ?? this.#waiting.shift();
      if (!task) return;
      if (!worker) {
        task.reject(new Error('the worker pool is closed'));
        continue;
      }
      this.#running.set(worker, task);
      worker.ref();
      worker.postMessage({ name: task.name, input: task.input } satisfies TaskMessage);
    }
  }

  #freeWorker(hasWaited: boolean): Worker | null {
    for (const [worker, task] of this.#running) if (!task) return worker;
    if (this.#running.size >= this.threads) return null;
    if (hasWaited || this.#running.size === 0 || this.#urgent.length > 0 || this.#waiting.length > 1)
      return this.#start();
    this.#patience = setTimeout(() => this.#dispatch(true), PATIENCE_MS);
    return null;
  }

  #start(): Worker {
    const resourceLimits = { maxOldGenerationSizeMb: this.#mostHeapMb, maxYoungGenerationSizeMb: YOUNG_HEAP_MB };
    const worker = new Worker(this.#entry, { resourceLimits });
    let crash = 'it exited';
    worker.on('message', (reply: TaskReply) => {
      const task = this.#running.get(worker);
      this.#running.set(worker, null);
      worker.unref();
      this.#dispatch();
      if ('value' in reply) task?.resolve(reply.value);
      else task?.reject('problem' in reply ? new InputError(reply.problem) : reply.error);
    });
    worker.on('error', (error: Error) => {
      crash = error.message;
    });
    worker.on('exit', () => {
      const remedy = 'Finished windows and all decisions are kept. Run it again.';
      this.#running.get(worker)?.reject(new InputError({ cause: `A worker thread stopped (${crash}).`, remedy }));
      this.#running.delete(worker);
      this.#dispatch();
    });
    worker.unref();
    this.#running.set(worker, null);
    return worker;
  }
}
