import { type Command, Option } from 'commander';
import { ALIGN_RULES } from '../../shared/contract/align-rules.ts';
import { addMethodOptions, addReadOptions, numberIn, numbers, timeOption, withExamples } from './options.ts';
import type { AnalyzeFlags } from './run-analysis.ts';

const LONGEST_S = 1e7;

function roiOption(text: string): string | number[] {
  return /^[\d\s,.+-]+$/.test(text) ? numbers(4, 'X,Y,W,H')(text) : text;
}

function addOutputOptions(command: Command): Command {
  return command
    .optionsGroup('Running and output:')
    .option('--threads <n>', 'worker threads (default: one for each core)', numberIn(1, 256, true))
    .option('--no-cache', 'neither read nor write the video cache')
    .option('--json', 'print the result as JSON');
}

export function addAnalyzeCommand(program: Command): void {
  const command = program
    .command('analyze')
    .alias('analyse')
    .description('find the heart rate in one recording')
    .argument('<file...>', 'a video or folder of frames, signal files, or both')
    .optionsGroup('Input:')
    .option(
      '--reference <file>',
      'reference ECG, PPG, rate, beats or RR intervals; it only scores the result. Repeat it for one in parts',
      (path, before: string[] = []) => [...before, path],
    )
    .option('--reference-channel <name>', 'the channel that is the reference, by name or number')
    .addOption(
      new Option(
        '--align <rule>',
        'by stated starts (default), all starting together, or like files end to end',
      ).choices(ALIGN_RULES),
    )
    .option('--reference-offset <s>', "seconds added to the reference's times", numberIn(-LONGEST_S, LONGEST_S))
    .option('--roi <X,Y,W,H|file>', 'face box in source pixels, or a ROI file', roiOption)
    .addOption(
      new Option('--roi-means <name>', "what the ROIs' means are taken from (cells)").choices(['cells', 'pixels']),
    )
    .addOption(new Option('--modality <name>', 'analyse only this modality').choices(['camera', 'ecg']))
    .option('--channels <A,B>', 'channels to analyse, by name', (text) => text.split(',').filter((name) => name.trim()))
    .optionsGroup('Method (see `pulsesift methods`):')
    .option('--method <name>', 'separation or colour method', 'auto')
    .option('--input-set <name>', 'camera signals to separate', 'auto')
    .option('--selector <name>', 'how the component is chosen', 'auto')
    .option('--window <s>', 'window length', numberIn(2, 300), 10)
    .option('--step <s>', 'time from one window to the next', numberIn(0.1, 3600), 10)
    .option('--from <s>', 'start of the first window', numberIn(0, LONGEST_S))
    .option('--to <s>', 'latest end of a window', numberIn(0.1, LONGEST_S))
    .addOption(new Option('--markov-band <name>', "the Markov selectors' band-pass").choices(['wide', 'narrow']));
  addOutputOptions(addReadOptions(addMethodOptions(command)))
    .option('--out <dir>', 'write report.pdf, windows.csv and result.json there')
    .option('--intervals', 'with --out, also write intervals.csv: each beat interval, and whether it counts')
    .option('--identified', 'include names, dates, paths and the face in the report')
    .addOption(timeOption())
    .option('--save', 'also add the recording and its analyses to the library, for review')
    .action(async (files: string[], flags: AnalyzeFlags) =>
      (await import('./run-analysis.ts')).runAnalysis(files, flags),
    );
  withExamples(
    command,
    'pulsesift analyze face.avi --roi 285,160,110,140 --reference BVP.csv',
    'pulsesift analyze seat.hea --method fastica --selector rcode --out results',
  );
}

export function addDemoCommand(program: Command): void {
  const command = program.command('demo').description('make a synthetic recording, analyse it and write a report');
  addOutputOptions(command)
    .option('--out <dir>', 'folder for the recording and its report', 'pulsesift-demo')
    .action(async (flags: AnalyzeFlags & { out: string }) => (await import('./run-analysis.ts')).runDemo(flags));
  withExamples(command, 'pulsesift demo --out demo');
}
