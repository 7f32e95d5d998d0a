import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_LIMITS } from '../../shared/beats/findings.ts';
import type { ReadOptions } from '../../shared/contract/recording.ts';
import { isTimeZone } from '../../shared/time/zones.ts';

export function numberIn(least: number, most: number, whole = false): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${whole ? 'whole ' : ''}number from ${least} to ${most}.`);
  };
}

export function numbers(count: number, form: string): (text: string) => number[] {
  return (text) => {
    const values = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
    if (values.length === count && values.every(Number.isFinite)) return values;
    throw new InvalidArgumentError(`Give ${count} numbers as ${form}.`);
  };
}

export function withExamples(command: Command, ...examples: string[]): Command {
  return command.addHelpText(
    'after',
    `\nExample${examples.length > 1 ? 's' : ''}:\n${examples.map((example) => `  ${example}`).join('\n')}`,
  );
}

function timeZone(text: string): string {
  if (isTimeZone(text)) return text;
  throw new InvalidArgumentError('Give a name such as Europe/Berlin, or an offset such as +02:00.');
}

/** The options that settle what a file leaves open. */
export function addReadOptions(command: Command): Command {
  return command
    .optionsGroup('Reading:')
    .option('--fs <hz>', 'sampling rate of a table that has no times and states none', numberIn(0.001, 1e6))
    .option('--frame-rate <fps>', "the video's true frame rate, or that of a folder of frames", numberIn(0.1, 1e4))
    .option('--frame-times <file>', 'table with the time of each frame')
    .option('--encoding <name>', 'text encoding of a table, such as windows-1252')
    .addOption(new Option('--decimal <mark>', 'decimal mark of a table').choices(['.', ',']))
    .addOption(new Option('--time-unit <unit>', "unit of a table's time column").choices(['s', 'ms', 'us', 'ns']))
    .option('--time-zone <name>', "zone of local times, such as Europe/Berlin (default: this computer's)", timeZone);
}

/** The methods' parameters, for one analysis and for a study. */
export function addMethodOptions(command: Command): Command {
  const { pauseS, slowBpm, fastBpm } = DEFAULT_LIMITS;
  return command
    .option('--lags <n>', 'delayed copies of each input', numberIn(0, 100, true))
    .addOption(
      new Option('--contrast <name>', "FastICA's contrast").choices(['tanh', 'sub-gaussian', 'super-gaussian', 'skew']),
    )
    .addOption(new Option('--approach <name>', "FastICA's approach").choices(['symmetric', 'deflation']))
    .option('--fit-share <share>', 'share of the samples that the separation is fitted on', numberIn(0.01, 1))
    .option('--weights <R,G,B>', 'weights of the method "custom"', numbers(3, 'R,G,B'))
    .option('--markov-matrices <file>', 'matrices from `pulsesift study train-markov`')
    .option('--seed <n>', 'seed of every random choice', numberIn(0, 2 ** 31, true))
    .optionsGroup("Limits of the findings (default: an adult's):")
    .option('--pause <s>', `shortest time without a beat that is a pause (${pauseS})`, numberIn(1, 30))
    .option('--slow <bpm>', `rate under which the heart is slow (${slowBpm})`, numberIn(20, 200))
    .option('--fast <bpm>', `rate over which the heart is fast (${fastBpm})`, numberIn(60, 300));
}

export function readOptionsOf(flags: ReadOptions): ReadOptions {
  const { fs, frameRate, frameTimes, encoding, decimal, timeUnit, timeZone, align, referenceChannel } = flags;
  return { fs, frameRate, frameTimes, encoding, decimal, timeUnit, timeZone, align, referenceChannel };
}

export const timeOption = (): Option =>
  new Option(
    '--time <display>',
    "times in the PDF; clock time needs --identified (default: the app's setting)",
  ).choices(['elapsed', 'clock']);
