import {
  type OperationName,
  operations,
  type Reply,
  type Service,
  type ServiceEvent,
} from '../../shared/contract/api.ts';
import { InputError } from '../../shared/errors.ts';
import { createAnalysisPool } from '../analysis/pool.ts';
import type { FinishedAnalysis } from '../analysis/run.ts';
import { onFile, problemOf } from '../files/errors.ts';
import { homeDirectory } from '../paths.ts';
import { decodingOptions } from '../recording/decoding.ts';
import { type DatabaseOptions, openDatabase } from '../store/database.ts';
import { lockHome } from '../store/instance-lock.ts';
import { databasePath } from '../store/location.ts';
import { readSettings } from '../store/settings.ts';
import { analysisHandlers, saveAnalysis } from './analyses.ts';
import { backlogHandlers } from './backlog.ts';
import type { Context, Handlers } from './context.ts';
import { exportManyHandlers } from './export-many.ts';
import { exportHandlers } from './exports.ts';
import { housekeepingHandlers } from './housekeeping.ts';
import { inspectionHandlers } from './inspection.ts';
import { intakeHandlers } from './intake.ts';
import { Jobs } from './jobs.ts';
import { listingHandlers } from './listing.ts';
import { OpenRecordings } from './open-recordings.ts';
import { previewHandlers } from './preview.ts';
import { recentHandlers } from './recent.ts';
import { recordingHandlers } from './recordings.ts';
import { resultHandlers } from './results.ts';
import { reviewHandlers } from './review.ts';
import { signalHandlers } from './signals.ts';
import { signingHandlers } from './signing.ts';
import { studyHandlers } from './studies.ts';
import { videoHandlers } from './video.ts';

export interface ServiceOptions extends Pick<DatabaseOptions, 'sqliteBinding'> {
  home?: string;
  threads?: number;
  /** For a caller that changes no review, such as an export: it may run beside the app. */
  guest?: boolean;
}

/** What a caller in the same process can do besides the contract. */
export interface LocalService extends Service {
  saveAnalysis(recordingId: string, finished: FinishedAnalysis): Promise<void>;
}

const handlers: Handlers = {
  ...housekeepingHandlers,
  ...recordingHandlers,
  ...signalHandlers,
  ...listingHandlers,
  ...recentHandlers,
  ...intakeHandlers,
  ...backlogHandlers,
  ...videoHandlers,
  ...analysisHandlers,
  ...resultHandlers,
  ...inspectionHandlers,
  ...previewHandlers,
  ...reviewHandlers,
  ...signingHandlers,
  ...exportHandlers,
  ...exportManyHandlers,
  ...studyHandlers,
};

/** These take effect in the order in which they were asked, however long each takes. */
const IN_ORDER = new Set<OperationName>([
  'edit',
  'undo',
  'redo',
  'sign',
  'reopen',
  'importRois',
  'startAnalysis',
  'deleteRecording',
  'restore',
]);

function isOperation(name: string): name is OperationName {
  return Object.hasOwn(operations, name);
}

function validated(name: OperationName, input: unknown): never {
  const parsed = operations[name].input.safeParse(input);
  if (parsed.success) return parsed.data as never;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError({
    cause: `The value of ${path.join('.') || name} is not valid (${message}).`,
    remedy: 'Correct it and try again.',
  });
}

function oneAtATime(): Context['inOrder'] {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => {});
    return result;
  };
}

function serve(context: Context, listeners: Set<(event: ServiceEvent) => void>, unlock: () => void): LocalService {
  const perform = async (name: string, input: unknown): Promise<unknown> => {
    if (!isOperation(name))
      throw new InputError({ cause: 'There is no such operation.', remedy: 'Reload the window.' });
    const request = validated(name, input);
    const handle = (): unknown => handlers[name](context, request);
    return IN_ORDER.has(name) ? context.inOrder(handle) : handle();
  };
  return {
    call: (name, input) =>
      perform(name, input).then(
        (value): Reply<unknown> => ({ ok: true, value }),
        (error): Reply<unknown> => ({ ok: false, problem: problemOf(error) }),
      ),
    saveAnalysis: (recordingId, finished) => saveAnalysis(context, recordingId, finished),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async close() {
      await context.jobs.cancel();
      // An edit that was under way may leave a job behind.
      await context.inOrder(() => context.jobs.cancel());
      await Promise.all([context.openRecordings.close(), context.pool.close()]);
      context.database.close();
      unlock();
    },
  };
}

/** The use cases behind every host. Throws an InputError for a second instance or a newer database. */
export function createService({
  home = homeDirectory(),
  threads,
  guest,
  sqliteBinding,
}: ServiceOptions = {}): Promise<LocalService> {
  return onFile(home, async () => {
    const databaseOptions = { sqliteBinding };
    const unlock = guest ? (): void => {} : lockHome(home, databaseOptions);
    try {
      const listeners = new Set<(event: ServiceEvent) => void>();
      const emit = (event: ServiceEvent): void => {
        for (const listener of listeners) listener(event);
      };
      const context: Context = {
        home,
        databaseOptions,
        database: openDatabase(databasePath(home), databaseOptions),
        pool: createAnalysisPool(threads),
        jobs: new Jobs((job) => emit({ kind: 'job', job })),
        openRecordings: new OpenRecordings(
          () => decodingOptions(home, readSettings(context.database)),
          () => context,
        ),
        inOrder: oneAtATime(),
        emit,
      };
      return serve(context, listeners, unlock);
    } catch (error) {
      unlock();
      throw error;
    }
  });
}
