import { InputError, type Problem } from '../../shared/errors.ts';

const DISK_FULL = { cause: 'The disk is full.', remedy: 'Free some space, or clear the cache, and try again.' };
const DENIED = { cause: 'Permission was denied.', remedy: 'Check the permissions, or choose another place.' };
const MISSING = { cause: 'There is no such file or folder.', remedy: 'Check the path.' };
const DAMAGED = { cause: 'The database is damaged.', remedy: 'Restore a backup.' };

const DRIVE_REMEDY = 'Check the drive or the network connection, and try again.';

const SYSTEM_PROBLEMS: Record<string, Problem> = {
  ENOSPC: DISK_FULL,
  EDQUOT: DISK_FULL,
  SQLITE_FULL: DISK_FULL,
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: DENIED,
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  ENAMETOOLONG: MISSING,
  EISDIR: { cause: 'This is a folder.', remedy: 'Name a file.' },
  EEXIST: { cause: 'A file is in the way.', remedy: 'Choose another name.' },
  SQLITE_CORRUPT: DAMAGED,
  SQLITE_NOTADB: DAMAGED,
};

/** The calls in which a drive or a network share can fail, with whatever code its driver chooses. */
const FILE_CALL = /^(open|close|read|write|[fl]?stat|scandir|realpath|fsync|rename|mkdir)$/;

function systemProblem({ code, syscall = '' }: NodeJS.ErrnoException): Problem | null {
  if (typeof code !== 'string') return null;
  if (code in SYSTEM_PROBLEMS) return SYSTEM_PROBLEMS[code];
  if (!FILE_CALL.test(syscall) && !code.startsWith('SQLITE_IOERR')) return null;
  const failed = syscall === 'read' ? 'read' : /^(write|fsync)$/.test(syscall) ? 'write' : 'reach';
  return { cause: `The system could not ${failed} the file (${code}).`, remedy: DRIVE_REMEDY };
}

/** The user's side of an error, or null where it is our bug. */
export function knownProblem(error: unknown, file?: string): Problem | null {
  if (error instanceof InputError) return error.problem;
  const failure = (error ?? {}) as NodeJS.ErrnoException;
  const problem = systemProblem(failure);
  return problem && { file: file ?? failure.path, ...problem };
}

export const RESUME_REMEDY = 'Once the original can be read there again, resume the work or run it again.';

/** The system would not give a file's bytes. That says nothing about what they are. */
export class ReadFailure extends InputError {}

/** A system error as one in reading this source file. Any other is given back. */
export function readFailure(file: string, error: unknown): unknown {
  const problem = systemProblem((error ?? {}) as NodeJS.ErrnoException);
  if (!problem) return error;
  const remedy = problem === MISSING ? 'Put it back or plug its drive in, and try again.' : problem.remedy;
  return new ReadFailure({ file, cause: problem.cause, remedy });
}

export function brokeOff(file: string): ReadFailure {
  return new ReadFailure({ file, cause: 'Reading it broke off before its end.', remedy: DRIVE_REMEDY });
}

export function changedInUse(file: string): ReadFailure {
  return new ReadFailure({
    file,
    cause: 'It has changed since it was opened, and nothing read from it since then is used.',
    remedy: RESUME_REMEDY,
  });
}

export function problemOf(error: unknown): Problem {
  return (
    knownProblem(error) ?? {
      cause: `Pulsesift met a fault of its own: ${error instanceof Error ? error.message : String(error)}.`,
      remedy: 'Your reviews are safe. Try again, and report it if it comes back.',
    }
  );
}

/** Runs `work`, and blames `file` for any system error in it. */
export async function onFile<Value>(file: string, work: () => Promise<Value>): Promise<Value> {
  try {
    return await work();
  } catch (error) {
    const problem = error instanceof InputError ? null : knownProblem(error, file);
    throw problem ? new InputError(problem) : error;
  }
}
