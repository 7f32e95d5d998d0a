import { InputError, type Problem } from '../../shared/errors.ts';
import { readThrough } from '../files/read-through.ts';
import { workerEntry } from '../paths.ts';
import { Pool } from '../worker/pool.ts';
import type { TaskTable } from '../worker/serve.ts';

const MOST_HEAP_MB = 2048;
const CHECKED_BYTES = 64 << 20;

export type ReaderThread<Tasks extends TaskTable> = Pick<Pool<Tasks>, 'run' | 'close'>;

/**
 * A thread for a library that reads one file. It loads the library only when such a file comes, and if a damaged file
 * makes that throw, hang or run out of memory, the result is `damage`.
 */
export function readerThread<Tasks extends TaskTable>(
  name: string,
  patienceMs: number,
  damage: Required<Omit<Problem, 'question'>>,
): ReaderThread<Tasks> {
  const pool = new Pool<Tasks>(workerEntry(name), 1, MOST_HEAP_MB);
  return {
    run(task, input) {
      const timer = setTimeout(() => pool.close(), patienceMs);
      return pool
        .run(task, input)
        .catch(async (error) => {
          if (error instanceof InputError && error.problem.file) throw error;
          // A library takes a failed read for damage.
          await readThrough(damage.file, 0, CHECKED_BYTES);
          throw new InputError(damage);
        })
        .finally(() => clearTimeout(timer));
    },
    close: () => pool.close(),
  };
}
