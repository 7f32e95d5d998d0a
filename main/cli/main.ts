import { Command, CommanderError } from 'commander';
import { knownProblem, problemOf } from '../files/errors.ts';
import { productVersion } from '../paths.ts';
import { addAnalyzeCommand, addDemoCommand } from './analyze.ts';
import { addExportCommand } from './export.ts';
import { addImportCommand } from './import.ts';
import { addInspectCommand } from './inspect.ts';
import { addMethodsCommand } from './methods.ts';
import { withExamples } from './options.ts';
import { addServeCommand } from './serve.ts';
import { addStudyCommand } from './study.ts';
import { BAD_INPUT, print, problemText, tell } from './terminal.ts';
import { addVerifyCommand } from './verify.ts';

const OUR_FAULT = 1;

async function printVersion(): Promise<void> {
  const { path, notice } = (await import('../../native/load.ts')).loadKernels();
  print(`pulsesift ${productVersion} (kernels: ${path})`);
  if (notice) tell(notice);
}

function createProgram(): Command {
  const program = new Command('pulsesift')
    .description('Finds the heartbeat in face video and contactless ECG. Research software, not a medical device.')
    .option('-V, --version', 'print the version and the kernels in use')
    .exitOverride();
  for (const add of [
    addAnalyzeCommand,
    addInspectCommand,
    addMethodsCommand,
    addDemoCommand,
    addServeCommand,
    addImportCommand,
    addExportCommand,
    addVerifyCommand,
    addStudyCommand,
  ])
    add(program);
  return withExamples(program, 'pulsesift demo', 'pulsesift analyze face.avi --json');
}

async function main(args: string[]): Promise<void> {
  try {
    if (args[0] === '--version' || args[0] === '-V') await printVersion();
    else await createProgram().parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
      return;
    }
    const problem = knownProblem(error);
    tell(`pulsesift: ${problemText(problem ?? problemOf(error))}`);
    if (!problem && error instanceof Error) tell(error.stack ?? '');
    process.exitCode = problem ? BAD_INPUT : OUR_FAULT;
  }
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : OUR_FAULT));

void main(process.argv.slice(2));
