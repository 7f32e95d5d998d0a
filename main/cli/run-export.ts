import { existsSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Service, Settings } from '../../shared/contract/api.ts';
import { EXPORT_ENDINGS, type ExportFormat } from '../../shared/contract/export-formats.ts';
import type { FreeText, RecordingRow } from '../../shared/contract/review.ts';
import { InputError } from '../../shared/errors.ts';
import { FINDING_FILTERS, type FindingFilterName, type RowState, stateOf } from '../../shared/review/rows.ts';
import { ask } from '../service/client.ts';
import { followed, rowsText, withService } from './library.ts';
import { BAD_INPUT, print, printJson, problemText, tell, warn } from './terminal.ts';

export interface ExportFlags {
  format?: ExportFormat;
  out?: string;
  identified?: boolean;
  dropFreeText?: boolean;
  time?: Settings['timeDisplay'];
  json?: boolean;
  all?: boolean;
  state?: RowState;
  findings?: FindingFilterName;
  summaryOnly?: boolean;
}

const admitted = (rows: RecordingRow[], { state, findings }: ExportFlags): RecordingRow[] =>
  rows.filter((row) => (!state || stateOf(row) === state) && (!findings || FINDING_FILTERS[findings].admits(row)));

function list(rows: RecordingRow[], flags: ExportFlags): void {
  const recordings = admitted(rows, flags);
  if (flags.json) printJson({ recordings });
  else if (rows.length > 0) print(rowsText(recordings));
  else print('The library is empty. Import recordings in the window, or with `pulsesift import FOLDER`.');
}

function rowNamed(rows: RecordingRow[], given: string): RecordingRow {
  const named = rows.filter(({ name, studyCode }) => [name, studyCode].includes(given));
  // A record called 100 is not the one whose id happens to start so.
  const found =
    given === 'latest' ? rows.slice(0, 1) : named.length > 0 ? named : rows.filter(({ id }) => id.startsWith(given));
  if (found.length === 1) return found[0];
  throw new InputError({
    file: given,
    cause:
      found.length > 1
        ? 'Several recordings in the library match this.'
        : 'This is neither a recording in the library nor a review bundle.',
    remedy: 'Run `pulsesift export` for the list, and give an id.',
  });
}

function tellFreeText(freeText: FreeText[]): void {
  for (const { kind, text } of freeText) tell(`  ${kind}: ${text.replace(/\s+/g, ' ')}`);
  if (freeText.length > 0) tell('--drop-free-text leaves all of that out.');
}

async function write(
  service: Service,
  recordingId: string,
  { format: given, out, identified, dropFreeText, time: timeDisplay, json }: ExportFlags,
): Promise<void> {
  const byEnding = (Object.keys(EXPORT_ENDINGS) as ExportFormat[]).findLast((format) =>
    out?.toLowerCase().endsWith(EXPORT_ENDINGS[format]),
  );
  const format = given ?? byEnding ?? 'pdf';
  const path = out && byEnding ? out : join(out ?? '.', `review${EXPORT_ENDINGS[format]}`);
  const request = { recordingId, format, path, identified, dropFreeText, timeDisplay };
  const { paths, warnings, freeText } = await ask(service, 'exportReview', request);
  warn(warnings);
  tellFreeText(freeText);
  if (json) printJson({ paths });
  else print(paths.join('\n'));
}

/** A bundle is opened in a library of its own, which is thrown away. */
async function exportBundle(path: string, flags: ExportFlags): Promise<void> {
  const home = await mkdtemp(join(tmpdir(), 'pulsesift-'));
  try {
    await withService({ home }, async (service) =>
      write(service, (await ask(service, 'importBundle', { path })).recording.id, flags),
    );
  } finally {
    await rm(home, { recursive: true, force: true });
  }
}

async function writeMany(service: Service, rows: RecordingRow[], flags: ExportFlags): Promise<void> {
  if (rows.length === 0)
    throw new InputError({
      cause: 'No recording in the library fits.',
      remedy: 'Run `pulsesift export` for the list.',
    });
  const { out: directory = '.', identified, dropFreeText, time: timeDisplay } = flags;
  const format = flags.summaryOnly ? undefined : (flags.format ?? 'pdf');
  const request = { recordingIds: rows.map(({ id }) => id), format, directory, identified, dropFreeText, timeDisplay };
  const { exported } = await followed(service, await ask(service, 'exportReviews', request));
  if (!exported) return;
  const { reviews, summaryPath } = exported;
  for (const { recordingId, warnings, freeText, problem } of reviews) {
    const name = rows.find(({ id }) => id === recordingId)?.name;
    warn(warnings.map((warning) => `${name}: ${warning}`));
    tellFreeText(freeText);
    if (!problem) continue;
    tell(`Not exported: ${name}: ${problemText(problem)}`);
    process.exitCode = BAD_INPUT;
  }
  const paths = [...reviews.flatMap((review) => review.paths), summaryPath];
  if (flags.json) printJson({ paths, ...exported });
  else print(paths.join('\n'));
}

export function runExport(given: string[], flags: ExportFlags): Promise<void> {
  const isPlain = !flags.all && !flags.summaryOnly;
  const isSingle = isPlain && given.length === 1 && !flags.state && !flags.findings;
  if (isSingle && given[0].includes('.') && existsSync(given[0])) return exportBundle(given[0], flags);
  return withService({ guest: true }, async (service) => {
    const rows = await ask(service, 'listRecordings', isSingle ? { patienceMs: 0 } : {});
    if (isPlain && given.length === 0) return list(rows, flags);
    if (isSingle) return write(service, rowNamed(rows, given[0]).id, flags);
    const chosen = given.length > 0 ? given.map((one) => rowNamed(rows, one)) : rows.reverse();
    return writeMany(service, admitted(chosen, flags), flags);
  });
}
