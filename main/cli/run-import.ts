import { relative } from 'node:path';
import type { Service } from '../../shared/contract/api.ts';
import type { Skipped, Survey } from '../../shared/contract/library.ts';
import type { ReadOptions } from '../../shared/contract/recording.ts';
import { InputError } from '../../shared/errors.ts';
import { counted } from '../../shared/text/format.ts';
import { elapsed } from '../../shared/time/display.ts';
import { ask } from '../service/client.ts';
import { followed, rowsText, withService } from './library.ts';
import { readOptionsOf } from './options.ts';
import { BAD_INPUT, print, printJson, problemText, table, tell } from './terminal.ts';

export interface ImportFlags extends ReadOptions {
  dryRun?: boolean;
  analysis: boolean;
  blind?: boolean;
  threads?: number;
  json?: boolean;
}

const NO_SURVEY: Survey = { root: '', found: [], skipped: [] };

function surveyText({ root, found }: Survey): string {
  return table([
    ['name', 'signals', 'length', 'in the library', 'files'],
    ...found.map(({ details, modalities, durationS, importedAs, paths }) => [
      details.name,
      modalities.join('+'),
      elapsed(Math.round(durationS)),
      importedAs === null ? 'no' : `as ${importedAs}`,
      paths.map((path) => relative(root, path) || '.').join(' '),
    ]),
  ]);
}

async function surveyed(service: Service, path: string, flags: ImportFlags): Promise<Survey> {
  const job = await ask(service, 'surveyImport', { path, answers: readOptionsOf(flags) });
  const { survey = NO_SURVEY } = await followed(service, job);
  for (const skipped of survey.skipped) tell(`Skipped ${problemText(skipped)}`);
  for (const { details, warnings } of survey.found)
    for (const warning of warnings) tell(`Warning: ${details.name}: ${warning}`);
  if (!flags.json && survey.found.length > 0) print(surveyText(survey));
  return survey;
}

/** Imports what is new, and analyses that and whatever else is waiting. */
async function taken(
  service: Service,
  { found }: Survey,
  { analysis, blind }: ImportFlags,
): Promise<{ ids: string[]; failed: Skipped[] }> {
  const entries = found.filter(({ importedAs }) => importedAs === null);
  const waiting = analysis
    ? (await ask(service, 'listRecordings', { patienceMs: 0 })).filter((row) => row.isWaiting)
    : [];
  const { imported } = await followed(
    service,
    await ask(service, 'importRecordings', { entries, analyse: analysis, blind }),
  );
  const { recordingIds = [], failed = [] } = imported ?? {};
  for (const problem of failed) tell(`Not imported: ${problemText(problem)}`);
  tell(`Imported ${counted(recordingIds.length, 'recording')}.`);
  if (analysis) await followed(service, await ask(service, 'analyseBacklog', { recordingIds: [] }));
  return { ids: [...waiting.map(({ id }) => id), ...recordingIds], failed };
}

export function runImport(path: string | undefined, flags: ImportFlags): Promise<void> {
  if (path === undefined && (flags.dryRun || !flags.analysis))
    throw new InputError({ cause: 'There is nothing to import.', remedy: 'Name a folder or a manifest.' });
  return withService({ guest: flags.dryRun, threads: flags.threads }, async (service) => {
    const survey = path === undefined ? NO_SURVEY : await surveyed(service, path, flags);
    const { ids, failed } = flags.dryRun ? { ids: [], failed: [] } : await taken(service, survey, flags);
    const listed = ids.length > 0 ? await ask(service, 'listRecordings', {}) : [];
    const recordings = listed.filter(({ id }) => ids.includes(id)).reverse();
    for (const { name, failure } of recordings) if (failure) tell(`Not analysed: ${name}: ${problemText(failure)}`);
    const skipped = [...survey.skipped, ...failed];
    if (flags.json) printJson({ found: survey.found, skipped, recordings });
    else if (recordings.length > 0) print(`\n${rowsText(recordings)}`);
    const isEmpty = path !== undefined && survey.found.length === 0;
    if (isEmpty) tell(`${path}: No recording was found.`);
    if (isEmpty || skipped.some(({ isFault }) => isFault) || recordings.some(({ failure }) => failure))
      process.exitCode = BAD_INPUT;
  });
}
