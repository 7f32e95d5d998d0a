import { resolve } from 'node:path';
import type { ValidRequest } from '../../shared/contract/api.ts';
import type { FoundRecording, ImportEntry, ImportOutcome } from '../../shared/contract/library.ts';
import { InputError } from '../../shared/errors.ts';
import { contentKeyOf, skippedFor } from '../intake/examine.ts';
import { survey } from '../intake/survey.ts';
import { joinBacklog } from '../store/backlog.ts';
import { allRecordings } from '../store/recordings.ts';
import { analyseBacklog } from './backlog.ts';
import type { Context, Handlers } from './context.ts';
import type { JobControl } from './jobs.ts';
import { draftRows } from './listing.ts';
import { addRecording } from './recordings.ts';
import { applyEdit } from './review.ts';

/** The names of the library's recordings, by their content. */
function namesByContent(context: Context): Map<string, string> {
  const names = new Map(draftRows(context).map(({ id, name }) => [id, name]));
  return new Map(allRecordings(context.database).map((one) => [contentKeyOf(one), names.get(one.id) ?? '']));
}

/** One that shares only some files with a recording of the library, such as its video, is new. */
function comparedWith(known: Map<string, string>, found: FoundRecording): FoundRecording {
  const importedAs = known.get(found.contentKey) ?? null;
  const hashes = found.contentKey.split(',');
  const [, kin] = (importedAs === null && [...known].find(([key]) => hashes.some((hash) => key.includes(hash)))) || [];
  const warnings = kin ? [`One of its files is in the library already, in "${kin}".`] : [];
  return { ...found, importedAs, warnings: [...warnings, ...found.warnings] };
}

async function importEntry(context: Context, entry: ImportEntry, blind?: boolean): Promise<string> {
  const { spec, details, roles, rois, referenceOffsetS: offsetS } = entry;
  const id = await addRecording(context, spec, details, roles, false, { blind: blind && entry.hasReference });
  if (rois.length > 0) await applyEdit(context, id, { kind: 'put-rois', rois });
  if (offsetS) await applyEdit(context, id, { kind: 'reference-offset', offsetS });
  return id;
}

/** If it is cancelled, what has been imported stays, and waits in the backlog. */
async function importAll(
  context: Context,
  { entries, analyse, blind }: ValidRequest<'importRecordings'>,
  { signal, onProgress }: JobControl,
): Promise<ImportOutcome> {
  const outcome: ImportOutcome = { recordingIds: [], failed: [] };
  const known = namesByContent(context);
  for (const [i, entry] of entries.entries()) {
    onProgress(i / entries.length);
    try {
      const name = known.get(entry.contentKey);
      if (name !== undefined)
        throw new InputError({
          cause: `It is in the library already, as "${name}".`,
          remedy: 'Open it from the list.',
        });
      const id = await importEntry(context, entry, blind);
      known.set(entry.contentKey, entry.details.name);
      if (analyse) joinBacklog(context.database, [id]);
      outcome.recordingIds.push(id);
    } catch (error) {
      outcome.failed.push(skippedFor(error, entry.spec.files[0]));
    }
    signal.throwIfAborted();
  }
  if (analyse) analyseBacklog(context, []);
  return outcome;
}

export const intakeHandlers = {
  surveyImport: (context, { path, answers }) =>
    context.jobs.start({ kind: 'survey', label: 'Looking for recordings' }, async (control) => {
      const reading = { answers, decoding: context.openRecordings.decoding, ...control };
      const { found, ...rest } = await survey(resolve(path), reading);
      const known = namesByContent(context);
      return { survey: { ...rest, found: found.map((one) => comparedWith(known, one)) } };
    }),

  importRecordings: (context, request) =>
    context.jobs.start({ kind: 'import', label: 'Importing the recordings' }, async (control) => ({
      imported: await importAll(context, request, control),
    })),
} satisfies Partial<Handlers>;
