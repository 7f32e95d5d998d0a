import { InputError } from '../../shared/errors.ts';
import { counted } from '../../shared/text/format.ts';
import { homeDirectory } from '../paths.ts';
import { type Verified, verifyPath } from '../signature/verify.ts';
import { print, printJson, table } from './terminal.ts';

function verdictOf({ flaws, signature }: Verified): string {
  if (flaws.length > 0) return `FAILED: ${flaws.join(' ')}`;
  if (!signature) return 'not signed; the audit trail is intact';
  const cover = signature.seal ? `content ${signature.seal.content}` : 'format 1: estimates and audit trail only';
  return `signed by ${signature.reviewer}, version ${signature.version}; intact (${cover})`;
}

export async function runVerify(given: string | undefined, json: boolean): Promise<void> {
  const path = given ?? homeDirectory();
  const recordings = await verifyPath(path);
  const failed = recordings.filter(({ flaws }) => flaws.length > 0).length;
  if (json) printJson({ ok: failed === 0, recordings });
  else if (recordings.length === 0) print('The library is empty.');
  else
    print(
      table([['study code', 'name', 'check'], ...recordings.map((one) => [one.studyCode, one.name, verdictOf(one)])]),
    );
  if (failed > 0)
    throw new InputError({
      file: path,
      cause: `The check failed for ${failed} of ${counted(recordings.length, 'review')}.`,
      remedy: 'Restore a sound backup, or ask for a fresh export.',
    });
}
