import type { Command } from 'commander';
import { withExamples } from './options.ts';

export function addVerifyCommand(program: Command): void {
  const command = program
    .command('verify')
    .description('check the signatures and audit trails of a library, a backup or a bundle, without changing it')
    .argument('[path]', "a library's folder, a backup or a review bundle (default: this computer's library)")
    .option('--json', 'print the result as JSON')
    .action(async (path: string | undefined, { json }: { json?: boolean }) =>
      (await import('./run-verify.ts')).runVerify(path, json === true),
    );
  withExamples(command, 'pulsesift verify', 'pulsesift verify review.pulsesift --json');
}
