import { type Command, Option } from 'commander';
import { EXPORT_FORMATS } from '../../shared/contract/export-formats.ts';
import type { ExportFlags } from './library.ts';
import { withExamples } from './options.ts';

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('export a review from the library or from a bundle; without an argument, list the library')
    .argument('[recording]', 'its name, its study code, the start of its id, "latest", or a review bundle')
    .addOption(new Option('--format <name>', "left out: by --out's ending, else pdf").choices(EXPORT_FORMATS))
    .option('--out <file|dir>', 'where to write (default: the current folder)')
    .option('--identified', 'include names, dates, paths and the face')
    .option('--drop-free-text', "leave out notes, labels, statements and reviewers' names too")
    .option('--json', 'print the list or the written paths as JSON')
    .action(async (recording: string | undefined, flags: ExportFlags) =>
      (await import('./library.ts')).runExport(recording, flags),
    );
  withExamples(
    command,
    'pulsesift export latest --out report.pdf',
    'pulsesift export latest --format fhir --out exports',
  );
}
