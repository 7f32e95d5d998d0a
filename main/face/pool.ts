import { workerEntry } from '../paths.ts';
import { Pool } from '../worker/pool.ts';
import type { faceTasks } from './tasks.ts';

let pool: Pool<typeof faceTasks> | undefined;

/** The face models run in one thread of their own. */
export function facePool(): Pool<typeof faceTasks> {
  pool ??= new Pool(workerEntry('face'), 1);
  return pool;
}
