import { type Command, InvalidArgumentError, Option } from 'commander';
import { STUDY_QUESTIONS } from '../../shared/study/questions.ts';
import { addMethodOptions, numberIn, withExamples } from './options.ts';
import type { StudyFlags } from './run-study.ts';

const load = (): Promise<typeof import('./run-study.ts')> => import('./run-study.ts');
const list = (text: string): string[] =>
  text
    .toLowerCase()
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
const dimensions = (text: string): number[] => list(text).map(numberIn(1, 100, true));

function bands(text: string): string[] {
  if (list(text).every((band) => band === 'wide' || band === 'narrow')) return list(text);
  throw new InvalidArgumentError('Give wide, narrow or both.');
}

function shard(text: string): StudyFlags['shard'] {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text)?.map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give i/n, with i from 1 to n.');
}

function withOutput(command: Command): Command {
  return command
    .option('--out <dir>', 'folder for the results; a stopped study goes on from what is there', 'pulsesift-study')
    .option('--json', 'print the result as JSON');
}

function runnable(command: Command): Command {
  const questions = STUDY_QUESTIONS.filter(({ design }) => design.kind === command.name()).map(({ id }) => id);
  return withOutput(command)
    .addOption(
      new Option('--question <name>', 'start from one of `study questions`; other options change it').choices(
        questions,
      ),
    )
    .option('--shard <i/n>', 'work only the i-th of n shares, for `study merge` to join', shard)
    .option('--threads <n>', 'worker threads (default: one for each core)', numberIn(1, 256, true));
}

function cohortStudy(study: Command, kind: 'compare' | 'colours', description: string): Command {
  const command = study
    .command(kind)
    .description(description)
    .argument('<manifest>', 'CSV with the columns subject, files, reference, rois, group')
    .option('--window <s>', 'window length', numberIn(2, 300))
    .option('--step <s>', 'time from one window to the next', numberIn(0.1, 3600))
    .option('--from <s>', 'leave out the start of each recording', numberIn(0, 1e7))
    .option('--to <s>', 'use only the start of each recording', numberIn(2, 1e7))
    .option('--no-cache', 'neither read nor write the video cache');
  return runnable(command).action(async (manifest: string, flags: StudyFlags) =>
    (await load()).runStudy(kind, manifest, flags),
  );
}

export function addStudyCommand(program: Command): void {
  const study = withExamples(
    program.command('study').description("run the papers' experiments on a cohort"),
    'pulsesift study questions',
    'pulsesift study compare cohort.csv --question cohort',
    'pulsesift study compare cohort.csv --methods auto,pos,chrom',
  );

  const questions = study
    .command('questions')
    .description('list the questions that a study can start from')
    .option('--json', 'print them as JSON, with their designs')
    .action(async (flags: StudyFlags) => (await load()).listQuestions(flags));
  withExamples(questions, 'pulsesift study questions');

  const compare = cohortStudy(study, 'compare', 'compare methods, input sets, selectors and ROIs against the reference')
    .option('--methods <a,b>', 'from `pulsesift methods`, or saved weights (default: auto)', list)
    .option('--input-sets <a,b>', 'for the named camera methods', list)
    .option('--selectors <a,b>', 'for the separation methods', list)
    .option('--dimensions <1,2,5>', 'delay-embedding dimensions to sweep', dimensions)
    .addOption(new Option('--modality <name>', 'analyse only this modality').choices(['camera', 'ecg']))
    .option('--whole-frame', "let the grid's input sets search the whole frame, even with ROIs")
    .option('--no-whole-frame', 'keep them inside the ROIs (default)')
    .option('--each-roi', 'make each drawn ROI a condition of its own')
    .option('--no-each-roi', 'pool the ROIs (default)')
    .option('--smooth', "smooth every named camera method's rates with constrained ICA's Kalman filter")
    .option('--no-smooth', "smooth only constrained ICA's (default)")
    .optionsGroup("The methods' parameters:")
    .option('--markov-band <a,b>', "the Markov selectors' band-pass: wide, narrow or both", bands);
  withExamples(
    addMethodOptions(compare),
    'pulsesift study compare cohort.csv --question wedekind-2017 --out sets',
    'pulsesift study compare cohort.csv --methods auto,fastica --selectors rcode,periodtest --out seat',
  );

  const colours = cohortStudy(study, 'colours', 'search for the best red, green and blue weights')
    .alias('colors')
    .addOption(
      new Option('--grid <name>', 'where the directions lie (default: hemisphere)').choices(['hemisphere', 'cube']),
    )
    .option('--directions <n>', 'how many to try (default: 100000)', numberIn(100, 2e6, true))
    .option('--save-as <name>', 'save the best weights as a method of this name');
  withExamples(colours, 'pulsesift study colours cohort.csv --save-as ward-camera');

  const simulate = runnable(
    study.command('simulate').description("run the thesis's benchmark of separation on synthetic mixtures"),
  )
    .option('--experiments <a,b>', 'such as determined,underdetermined,batch (default: all)', list)
    .option(
      '--segments <n>',
      'from each of the six pulse records (default: 2; the thesis has 100)',
      numberIn(1, 1000, true),
    )
    .option('--resamples <n>', 'of the bootstrap behind Umax; 0 leaves it out (default: 10)', numberIn(0, 1000, true))
    .option('--seed <n>', 'seed of every random choice', numberIn(0, 10_000, true))
    .action(async (flags: StudyFlags) => (await load()).runStudy('simulate', null, flags));
  withExamples(simulate, 'pulsesift study simulate --experiments determined --out simulation');

  const merge = withOutput(
    study.command('merge').description("join the shards of a study into the single run's tables"),
  )
    .argument('[dir...]', "the shards' folders (default: --out)")
    .action(async (directories: string[], flags: StudyFlags) => (await load()).runMerge(directories, flags));
  withExamples(merge, 'pulsesift study merge shard-1 shard-2 --out seat');

  const train = study
    .command('train-markov')
    .description("train the Markov selectors' matrices on contact PPG")
    .argument('<file...>', 'signal files with a PPG channel')
    .addOption(new Option('--markov-band <name>', 'band-pass').choices(['wide', 'narrow']).default('wide'))
    .option('--out <file>', 'for --markov-matrices', 'markov.json')
    .action(async (files: string[], flags: { markovBand: 'wide' | 'narrow'; out: string }) =>
      (await load()).runTraining(files, flags.markovBand, flags.out),
    );
  withExamples(train, 'pulsesift study train-markov monitor.hea --out markov.json');
}
