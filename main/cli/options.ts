import { type Command, InvalidArgumentError, Option } from 'commander';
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

export function readOptionsOf(flags: ReadOptions): ReadOptions {
  const { fs, frameRate, frameTimes, encoding, decimal, timeUnit, timeZone, align, referenceChannel } = flags;
  return { fs, frameRate, frameTimes, encoding, decimal, timeUnit, timeZone, align, referenceChannel };
}

export const timeOption = (): Option =>
  new Option(
    '--time <display>',
    "times in the PDF; clock time needs --identified (default: the app's setting)",
  ).choices(['elapsed', 'clock']);
