import { type Command, Option } from 'commander';
import { EXPORT_FORMATS } from '../../shared/contract/export-formats.ts';
import { FINDING_FILTERS, ROW_STATES } from '../../shared/review/rows.ts';
import { timeOption, withExamples } from './options.ts';
import type { ExportFlags } from './run-export.ts';

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('export reviews from the library, or one from a bundle; without an argument, list the library')
    .argument('[recording...]', 'its name, its study code, the start of its id, "latest", or a review bundle')
    .addOption(new Option('--format <name>', "left out: by --out's ending, else pdf").choices(EXPORT_FORMATS))
    .option('--out <file|dir>', 'where to write (default: the current folder)')
    .option('--identified', 'include names, dates, paths and the face')
    .option('--drop-free-text', "leave out notes, labels, statements and reviewers' names too")
    .addOption(timeOption())
    .option('--json', 'print the list or the written paths as JSON')
    .optionsGroup('Many at once, into the folder --out, with a summary table:')
    .option('--all', 'every recording that --state and --findings admit')
    .addOption(new Option('--state <name>', 'list or export only these').choices(Object.keys(ROW_STATES)))
    .addOption(new Option('--findings <name>', 'list or export only these').choices(Object.keys(FINDING_FILTERS)))
    .option('--summary-only', 'write only the table')
    .action(async (recordings: string[], flags: ExportFlags) =>
      (await import('./run-export.ts')).runExport(recordings, flags),
    );
  withExamples(
    command,
    'pulsesift export latest --out report.pdf',
    'pulsesift export latest --format fhir --out exports',
    'pulsesift export --all --state signed --out reports',
  );
}
