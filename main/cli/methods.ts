import type { Command } from 'commander';
import type { MethodEntry } from '../../shared/contract/analysis.ts';
import { withExamples } from './options.ts';
import { print, printJson, table } from './terminal.ts';

function section(flag: string, entries: MethodEntry[]): string {
  return table([
    [flag, 'for', ''],
    ...entries.map(({ name, modalities, summary }) => [`  ${name}`, modalities.join(', '), summary]),
  ]);
}

export function addMethodsCommand(program: Command): void {
  const command = program
    .command('methods')
    .description('list the methods, input sets and selectors')
    .option('--json', 'print them as JSON, with their parameters and sources')
    .action(async ({ json }: { json?: boolean }) => {
      const all = (await import('../../shared/catalogue.ts')).catalogue();
      if (json) return printJson(all);
      print(
        [
          section('--method', all.methods),
          section('--input-set', all.inputSets),
          section('--selector', all.selectors),
          'Findings are looked for only where all three are auto. A named method looks for none.',
        ].join('\n\n'),
      );
    });
  withExamples(command, 'pulsesift methods --json');
}
