import type { OperationName, Response, ServiceEvent, ValidRequest } from '../../shared/contract/api.ts';
import type { AnalysisPool } from '../analysis/pool.ts';
import type { Database, DatabaseOptions } from '../store/database.ts';
import type { Jobs } from './jobs.ts';
import type { OpenRecordings } from './open-recordings.ts';

/** What the use cases share. */
export interface Context {
  home: string;
  /** Replaced by a restore, so it is never kept across an await. */
  database: Database;
  databaseOptions: DatabaseOptions;
  pool: AnalysisPool;
  jobs: Jobs;
  openRecordings: OpenRecordings;
  /** Runs it after the edits that were asked for so far, and before any later one. */
  inOrder<Value>(work: () => Value | Promise<Value>): Promise<Value>;
  emit(event: ServiceEvent): void;
}

export type Handlers = {
  [Name in OperationName]: (context: Context, request: ValidRequest<Name>) => Response<Name> | Promise<Response<Name>>;
};
