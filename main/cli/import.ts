import { Command } from 'commander';
import { addReadOptions, numberIn, withExamples } from './options.ts';
import type { ImportFlags } from './run-import.ts';

const FOR_MANY = ['fs', 'frameRate', 'encoding', 'decimal', 'timeUnit', 'timeZone'];

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description('add the recordings of a folder or a manifest to the library, and analyse them')
    .argument('[folder|manifest]', 'left out: go on with the recordings that still wait')
    .option('--dry-run', 'only list what would be imported and skipped')
    .option('--no-analysis', 'import without analysing')
    .option('--blind', 'hide the references from the reviewer until each review is signed')
    .option('--threads <n>', 'worker threads (default: one for each core)', numberIn(1, 256, true))
    .option('--json', 'print the outcome as JSON');
  command.optionsGroup('For the files that leave it open:');
  for (const option of addReadOptions(new Command()).options)
    if (FOR_MANY.includes(option.attributeName())) command.addOption(option);
  command.action(async (path: string | undefined, flags: ImportFlags) =>
    (await import('./run-import.ts')).runImport(path, flags),
  );
  withExamples(command, 'pulsesift import ward-3 --dry-run', 'pulsesift import cohort.csv');
}
