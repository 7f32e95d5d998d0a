import type { Command } from 'commander';
import type { ReadOptions } from '../../shared/contract/recording.ts';
import type { InspectResult } from '../batch/inspect.ts';
import { addReadOptions, readOptionsOf, withExamples } from './options.ts';
import { print, printJson, table, warn } from './terminal.ts';

const short = (value: number): string => String(Number(value.toPrecision(6)));

function inspectionText({ format, durationS, start, video, signals, annotatedBeats, gaps }: InspectResult): string {
  const lines = [`${format}, ${short(durationS)} s${start ? `, from ${start}` : ''}`];
  if (video)
    lines.push(
      `${video.width}×${video.height}, ${short(video.frameRate)} frames/s, ${video.bitDepth} bits, ${video.colours.join('')}`,
    );
  const rows = signals.map(({ name, role, fs, samples, unit, meanFinite }) => [
    name,
    role,
    short(fs),
    String(samples),
    unit,
    meanFinite === null ? '-' : short(meanFinite),
  ]);
  if (rows.length > 0) lines.push(table([['name', 'role', 'Hz', 'samples', 'unit', 'mean'], ...rows]));
  if (annotatedBeats > 0) lines.push(`${annotatedBeats} annotated beats`);
  return [...lines, ...gaps.map(({ start, end }) => `Gap from ${short(start)} to ${short(end)} s`)].join('\n');
}

export function addInspectCommand(program: Command): void {
  const command = program
    .command('inspect')
    .description('show what a file holds')
    .argument('<file>', 'a signal file, video or folder of frames')
    .option('--json', 'print it as JSON');
  addReadOptions(command).action(async (file: string, flags: ReadOptions & { json?: boolean }) => {
    const result = await (await import('../batch/inspect.ts')).inspect(file, readOptionsOf(flags));
    warn(result.warnings);
    if (flags.json) printJson(result);
    else print(inspectionText(result));
  });
  withExamples(command, 'pulsesift inspect 100.hea --json');
}
